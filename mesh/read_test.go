package mesh_test

import (
	"cmp"
	"errors"
	"fmt"
	"io/fs"
	"slices"
	"testing"

	"github.com/meander/meander/internal/mpitest"
	"github.com/meander/meander/mesh"
	"github.com/meander/meander/mpi"
	"github.com/meander/meander/partition"
)

// block returns the cells as a reader would, each with one high-order node.
func (w model) block(first int) *mesh.CellBlock {
	cells, _ := w.input()
	b := &mesh.CellBlock{Dim: w[0].shape.Dim(), First: int64(first), Offsets: []int32{0}}
	b.Shapes, b.Corners, b.Faces = cells.Shapes, cells.Corners, cells.Faces
	for i, c := range w {
		b.Offsets, b.NodeCounts = append(b.Offsets, int32(cells.Offsets[i+1])), append(b.NodeCounts, int32(len(c.corners)+1))
	}
	return b
}

// read plays a reader that sends vertices to be dropped, then the cells, and
// only then the nodes, one of which no cell has.
func (w model) read(sink mesh.Sink) (mesh.Summary, error) {
	const blockSize = 50
	errs := []error{sink.Cells(soup(0, 0, 30, 5).block(0))}
	for first := 0; first < len(w); first += blockSize {
		errs = append(errs, sink.Cells(w[first:min(first+blockSize, len(w))].block(first)))
	}
	for ids := range slices.Chunk(append(w.nodeIDs(), 1<<62), blockSize) {
		errs = append(errs, sink.Nodes(&mesh.NodeBlock{Tags: ids, Coords: placesOf(ids)}))
	}
	cells, _ := w.input()
	errs = append(errs, sink.Weights(&mesh.WeightBlock{Values: cells.Weights}))
	return mesh.Summary{Format: "model", Cells: int64(len(w)), Weighted: true}, errors.Join(errs...)
}

func TestReadDealsOutEveryCellOnce(t *testing.T) {
	onAllRanks(t, func(c *mpi.Comm, w model) error {
		if len(w) == 0 {
			return nil
		}
		w = slices.Clone(w)
		for i := range w {
			w[i].id = int64(i)
		}
		m, summary, err := mesh.Read(c, w.read)
		if err != nil {
			return err
		}
		own := at(w, m.CellIDs())
		var counts []float64
		for _, x := range own {
			counts = append(counts, float64(len(x.corners)+1))
		}
		all, _, err := mpi.AllGatherV(c, m.CellIDs())
		if most := len(w)/c.Size()*9/8 + 1; len(own) > most {
			return fmt.Errorf("a rank has %d cells, more than %d", len(own), most)
		}
		return errors.Join(err, model(own).matches(m), equal("node counts", m.NodeCounts(), counts),
			equal("all cells", slices.Sorted(slices.Values(all)), w.ids()),
			equal("summary", []any{summary.Format, summary.Cells, m.Dim()}, []any{"model", m.TotalCells(), w[0].shape.Dim()}))
	})
}

// points plays the reader of n points, with edges between successive ones if
// it is a graph. An edge weighs the sum of its ends.
func points(n int64, graph bool) func(mesh.Sink) (mesh.Summary, error) {
	var w model
	var edges mesh.EdgeBlock
	for id := range n {
		w = append(w, cell{id: id, shape: mesh.Vertex, corners: []int64{id}})
		for _, to := range []int64{id - 1, id + 1} {
			if graph && to >= 0 && to < n {
				edges.From, edges.To = append(edges.From, id), append(edges.To, to)
				edges.Weights = append(edges.Weights, float64(id+to))
			}
		}
	}
	return func(sink mesh.Sink) (mesh.Summary, error) {
		return mesh.Summary{Graph: graph}, cmp.Or(sink.Edges(&edges), sink.Cells(w.block(0)),
			sink.Nodes(&mesh.NodeBlock{Tags: w.ids(), Coords: placesOf(w.ids())}))
	}
}

func TestGraphKeepsItsEdgesWhenItMoves(t *testing.T) {
	const n = 200
	for _, ranks := range []int{1, 2, 3, 7} {
		mpitest.Run(t, ranks, func(c *mpi.Comm) error {
			m, _, err := mesh.Read(c, points(n, true))
			if err != nil {
				return err
			}
			var parts []int32
			for _, id := range m.CellIDs() {
				parts = append(parts, int32(id*int64(ranks)/n))
			}
			mg, err := m.Migrate(parts, 0)
			if err != nil {
				return err
			}
			g, err := mg.Mesh.Ghosts(mesh.ByFace)
			if err != nil {
				return err
			}
			low, high := slices.Min(mg.Mesh.CellIDs()), slices.Max(mg.Mesh.CellIDs())
			return errors.Join(checkChain(m, 0, n-1), checkChain(mg.Mesh, 0, n-1), checkChain(g.Mesh(), max(low-1, 0), min(high+1, n-1)))
		})
	}
}

// checkChain checks the graph of the points from low to high.
func checkChain(m *mesh.Mesh, low, high int64) error {
	a, err := m.Neighbors()
	want := partition.Graph{Offsets: []int64{0}}
	for _, id := range m.CellIDs() {
		for _, to := range []int64{id - 1, id + 1} {
			if to >= low && to <= high {
				want.Neighbors, want.EdgeWeights = append(want.Neighbors, to), append(want.EdgeWeights, float64(id+to))
			}
		}
		want.Offsets = append(want.Offsets, int64(len(want.Neighbors)))
	}
	return errors.Join(err, equal("total", []int64{m.TotalCells()}, []int64{high - low + 1}),
		equal("offsets", a.Graph.Offsets, want.Offsets), equal("neighbours", a.Graph.Neighbors, want.Neighbors),
		equal("edge weights", a.Graph.EdgeWeights, want.EdgeWeights))
}

func TestPointsHaveNoNeighbors(t *testing.T) {
	mpitest.Run(t, 3, func(c *mpi.Comm) error {
		m, _, err := mesh.Read(c, points(20, false))
		if err != nil {
			return err
		}
		a, err1 := m.Neighbors()
		g, err2 := m.Ghosts(mesh.ByFace)
		if err := cmp.Or(err1, err2); err != nil {
			return err
		}
		return errors.Join(equal("points", m.Centroids(), placesOf(m.CellIDs())),
			equal("neighbours", []any{m.HasNeighbors(), a.Graph.Offsets == nil, g.Len()}, []any{false, true, 0}))
	})
}

func TestReadErrorsAreCollective(t *testing.T) {
	node := &mesh.NodeBlock{Tags: []int64{3}, Coords: placeOf(3)}
	tests := []struct {
		spoil func(mesh.Sink) error
		cause error
		text  string
	}{
		{func(mesh.Sink) error { return fmt.Errorf("more.msh: %w", fs.ErrNotExist) }, fs.ErrNotExist, "more.msh"},
		{func(s mesh.Sink) error { return s.Nodes(node) }, mesh.ErrNode, "node 3 is given twice"},
		{func(s mesh.Sink) error { return s.Cells(model{{corners: []int64{-1 << 63}}}.block(90)) }, mesh.ErrNode, "not given"},
		{func(s mesh.Sink) error { return s.Cells(model{{corners: []int64{1, 2}}}.block(90)) }, mesh.ErrCell, "cell 90"},
		{func(s mesh.Sink) error { return s.Weights(&mesh.WeightBlock{Values: []float64{1}}) }, partition.ErrLength, "1 weights"},
		{func(s mesh.Sink) error { return s.Edges(&mesh.EdgeBlock{From: []int64{90}, To: []int64{0}}) }, partition.ErrGraph, "cell 90"},
		{func(s mesh.Sink) error { return s.Edges(&mesh.EdgeBlock{From: []int64{1}, To: []int64{0}}) }, partition.ErrGraph, "order"},
	}
	mpitest.Both(t, 3, func(c *mpi.Comm) error {
		var errs []error
		for _, test := range tests {
			_, _, err := mesh.Read(c, func(sink mesh.Sink) (mesh.Summary, error) {
				summary, err := points(90, true)(sink)
				return summary, cmp.Or(err, test.spoil(sink))
			})
			errs = append(errs, fails(err, test.cause, test.text))
		}
		_, _, err := mesh.Read(c, points(90, true))
		return errors.Join(append(errs, err)...)
	})
}
