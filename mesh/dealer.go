package mesh

import (
	"cmp"
	"fmt"
	"math/bits"

	"github.com/meander/meander/internal/scratch"
	"github.com/meander/meander/mpi"
	"github.com/meander/meander/partition"
)

// stripes is a number of ranks, among which it shares out the positions 0, 1,
// 2, … without knowing how many will come. The ranks take stripes in turn.
// These widen as the file goes on, but to no more than an eighth of what a
// rank has already, so small meshes spread evenly and large ones travel in few
// messages.
type stripes int64

// width returns the width of the stripes of a rank that has that many cells.
func (stripes) width(held int64) int64 {
	return min(int64(1)<<bits.Len64(uint64(held/16)), BlockSize)
}

// at returns the rank of a position, and how many positions from it on are in
// the same stripe.
func (s stripes) at(position int64) (rank, length int) {
	width := s.width(position / int64(s))
	return int(position / width % int64(s)), int(width - position%width)
}

// index returns how many earlier positions have the same rank.
func (s stripes) index(position int64) int64 {
	width := s.width(position / int64(s))
	return position/width/int64(s)*width + position%width
}

// positions returns the first n positions of a rank.
func (s stripes) positions(rank, n int) []int64 {
	positions := scratch.Make[int64](n)[:0]
	for len(positions) < n {
		held := int64(len(positions))
		width := s.width(held)
		for i := range min(width, int64(n)-held) {
			positions = append(positions, held*int64(s)+int64(rank)*width+i)
		}
	}
	return positions
}

// dealer is the Sink on the root. It checks no more than keeps a faulty reader
// from crashing a rank.
type dealer struct {
	comm *mpi.Comm
	own  *share
	dim  int
	// What has been dealt so far.
	nodeBlocks     int
	cells, weights int64
	// The cell that the last edge starts from, and the highest that any touches.
	edgeStart, edgeReach int64
}

// deal runs a reader, and tells the other ranks when it has ended.
func deal(c *mpi.Comm, own *share, read func(Sink) (Summary, error)) (Summary, error) {
	d := &dealer{comm: c, own: own, edgeReach: -1}
	summary, err := read(d)
	for rank := range c.Size() {
		err = cmp.Or(err, d.hand(rank, &parcel{last: true}))
	}
	summary.Weighted = summary.Weighted || d.weights > 0
	switch {
	case err != nil:
	case summary.Weighted && d.weights != d.cells:
		err = fmt.Errorf("%w: %d weights for %d cells", partition.ErrLength, d.weights, d.cells)
	case d.edgeReach >= d.cells:
		err = fmt.Errorf("%w: an edge ends at cell %d of %d", partition.ErrGraph, d.edgeReach, d.cells)
	}
	return summary, err
}

func (d *dealer) hand(rank int, p *parcel) error {
	p.dim = d.dim
	if rank == root {
		d.own.take(p)
		return nil
	}
	return p.send(d.comm, rank)
}

// split cuts n items, from position first on, into stripes, and hands out the
// parcel that piece makes of each.
func (d *dealer) split(first int64, n int, piece func(from, to int) *parcel) error {
	for from := 0; from < n; {
		rank, length := d.own.stripes.at(first + int64(from))
		to := min(from+length, n)
		if err := d.hand(rank, piece(from, to)); err != nil {
			return err
		}
		from = to
	}
	return nil
}

func (d *dealer) Nodes(b *NodeBlock) error {
	if err := checkNodes(b.Tags, b.Coords); err != nil {
		return err
	}
	d.nodeBlocks++
	return d.hand(d.nodeBlocks%d.comm.Size(), &parcel{nodes: *b})
}

func (d *dealer) Cells(b *CellBlock) error {
	if b.Dim > d.dim {
		d.dim, d.cells = b.Dim, 0
	}
	err := checkCells(d.dim, d.cells, b.Shapes, b.Offsets, len(b.Corners), b.Faces)
	if err == nil && len(b.NodeCounts) > 0 {
		err = checkItems("node counts", b.NodeCounts, b.Len(), 1)
	}
	if err != nil {
		return err
	}
	first, faces := d.cells, b.Faces
	d.cells += int64(b.Len())
	return d.split(first, b.Len(), func(from, to int) *parcel {
		piece := CellBlock{
			Shapes:     b.Shapes[from:to],
			Offsets:    b.Offsets[from : to+1],
			Corners:    b.Corners[b.Offsets[from]:b.Offsets[to]],
			NodeCounts: optionalRange(b.NodeCounts, from, to),
		}
		piece.Faces, faces = splitFaces(faces, piece.Shapes)
		return &parcel{cells: piece}
	})
}

// splitFaces cuts faces after the descriptions of the polyhedra among shapes.
func splitFaces(faces []int32, shapes []Shape) (head, tail []int32) {
	end := 0
	for i := 0; i < len(shapes) && end < len(faces); i++ {
		if shapes[i] == Polyhedron {
			count := faces[end]
			end++
			for range count {
				end += 1 + int(faces[end])
			}
		}
	}
	return faces[:end], faces[end:]
}

func (d *dealer) Weights(b *WeightBlock) error {
	first := d.weights
	if err := checkWeights(first, b.Values); err != nil {
		return err
	}
	d.weights += int64(len(b.Values))
	return d.split(first, len(b.Values), func(from, to int) *parcel { return &parcel{weights: b.Values[from:to]} })
}

func (d *dealer) Edges(b *EdgeBlock) error {
	if err := d.checkEdges(b); err != nil {
		return err
	}
	for from, to := 0, 0; from < len(b.From); from = to {
		rank, length := d.own.stripes.at(b.From[from])
		for to < len(b.From) && b.From[to]-b.From[from] < int64(length) {
			to++
		}
		piece := EdgeBlock{From: b.From[from:to], To: b.To[from:to], Weights: optionalRange(b.Weights, from, to)}
		if err := d.hand(rank, &parcel{edges: piece}); err != nil {
			return err
		}
	}
	return nil
}

func (d *dealer) checkEdges(b *EdgeBlock) error {
	if len(b.To) != len(b.From) || (len(b.Weights) > 0 && len(b.Weights) != len(b.From)) {
		return fmt.Errorf("%w: edges have %d starts, %d ends and %d weights",
			partition.ErrLength, len(b.From), len(b.To), len(b.Weights))
	}
	for i, from := range b.From {
		if from < d.edgeStart || b.To[i] < 0 {
			return fmt.Errorf("%w: the edge from %d to %d is out of order", partition.ErrGraph, from, b.To[i])
		}
		d.edgeStart, d.edgeReach = from, max(d.edgeReach, from, b.To[i])
	}
	return nil
}

func optionalRange[T any](values []T, from, to int) []T {
	if len(values) == 0 {
		return nil
	}
	return values[from:to]
}
