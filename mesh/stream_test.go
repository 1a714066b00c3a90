package mesh_test

import (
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

func appendTo[T any](all *[]T) func([]T) error {
	return func(block []T) error {
		*all = append(*all, block...)
		return nil
	}
}

func inPieces[T any](values []T, size int) func(func([]T) error) error {
	return func(emit func([]T) error) error {
		for piece := range slices.Chunk(values, size) {
			if err := emit(piece); err != nil {
				return err
			}
		}
		return nil
	}
}

// onRoot returns values on rank 0, and nothing elsewhere.
func onRoot[T any](c *mpi.Comm, values []T) []T {
	if c.Rank() != 0 {
		return nil
	}
	return values
}

func TestStreamsFollowTheIDs(t *testing.T) {
	onAllRanks(t, func(c *mpi.Comm, w model) error {
		m, err := w.distribute(c)
		if err != nil {
			return err
		}
		var ids []int64
		var coords []float64
		var corners, wantCorners [][]int64
		own, _ := w.share(c.Rank(), c.Size()).input()
		err1 := mesh.Collect(m, m.CellIDs(), 1, appendTo(&ids))
		err2 := mesh.CollectNodes(m, m.Coords(), 3, appendTo(&coords))
		err3 := mesh.CollectVarying(m, own.Offsets, own.Corners, func(offsets, values []int64) error {
			for i := range offsets[1:] {
				corners = append(corners, slices.Clone(values[offsets[i]:offsets[i+1]]))
			}
			return nil
		})
		for _, x := range w {
			wantCorners = append(wantCorners, x.corners)
		}
		dealt, err4 := mesh.Deal(m, 3, inPieces(placesOf(w.ids()), 7))
		positions, total, err5 := m.NodePositions()
		return errors.Join(err1, err2, err3, err4, err5,
			equal("ids", ids, onRoot(c, w.ids())), equal("coordinates", coords, onRoot(c, placesOf(w.nodeIDs()))),
			equal("corners", corners, onRoot(c, wantCorners)), equal("dealt", dealt, placesOf(m.CellIDs())),
			equal("positions", at(w.nodeIDs()[:total], positions), m.NodeIDs()))
	})
}

func TestLongStreamsComeInBlocks(t *testing.T) {
	if testing.Short() {
		t.Skip("needs a mesh of some size")
	}
	const n = 400_000
	read, ids := points(n, false), make([]int64, n)
	for i := range ids {
		ids[i] = int64(i)
	}
	for _, ranks := range []int{1, 3} {
		mpitest.Run(t, ranks, func(c *mpi.Comm) error {
			m, _, err := mesh.Read(c, read)
			if err != nil {
				return err
			}
			dealt, err1 := mesh.Deal(m, 1, inPieces(ids, 9999))
			positions, _, err2 := m.NodePositions()
			var all []int64
			err3 := mesh.Collect(m, dealt, 1, func(block []int64) error {
				if len(block) > 1<<17 {
					return fmt.Errorf("a block has %d cells", len(block))
				}
				return appendTo(&all)(block)
			})
			return errors.Join(err1, err2, err3, equal("dealt", dealt, m.CellIDs()), equal("points", m.Centroids(), placesOf(dealt)),
				equal("positions", positions, m.NodeIDs()), equal("collected", all, onRoot(c, ids)))
		})
	}
}

func TestStreamErrorsAreCollective(t *testing.T) {
	mpitest.Both(t, 3, func(c *mpi.Comm) error {
		m, _, err := chain(c)
		if err != nil {
			return err
		}
		denied := fmt.Errorf("out.part: %w", fs.ErrPermission)
		_, few := mesh.Deal(m, 1, inPieces(make([]int, 2), 1))
		_, many := mesh.Deal(m, 1, inPieces(make([]int, 5), 2))
		_, early := mesh.Deal(m, 1, func(func([]int) error) error { return denied })
		_, late := mesh.Deal(m, 1, func(emit func([]int) error) error { return errors.Join(emit(make([]int, 3)), denied) })
		return errors.Join(
			fails(few, partition.ErrLength, "2 values where 3"), fails(many, partition.ErrLength, "5 values where 3"),
			fails(early, fs.ErrPermission, "out.part"), fails(late, fs.ErrPermission, "out.part"),
			fails(mesh.Collect(m, m.CellIDs(), 1, func([]int64) error { return denied }), fs.ErrPermission, "out.part"),
			fails(mesh.Collect(m, make([]int, 1+c.Rank()/2), 1, appendTo(new([]int))), partition.ErrLength, "rank 2"))
	})
}
