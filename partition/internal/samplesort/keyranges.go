package samplesort

import (
	"math/bits"
	"sync/atomic"

	"github.com/meander/meander/internal/kernel/bincount"
	"github.com/meander/meander/internal/kernel/prefetch"
	"github.com/meander/meander/internal/parallel"
	"github.com/meander/meander/internal/route"
	"github.com/meander/meander/mpi"
	"github.com/meander/meander/partition/internal/problem"
)

// cellsPerRange leaves a small share of the points in cells that hold a cut.
const cellsPerRange = 128

// keyRanges are the ranges that have points, known by the keys at which they
// start. With them a rank finds its own points' parts, and none are sent back.
type keyRanges struct {
	starts []uint64
	labels []int32
}

// keyRanges are of no use if points with equal keys lie on two ranks. It is collective.
func (s *Sorted) keyRanges(labels []int32, positions []int64) (*keyRanges, error) {
	// One rank knows each key, and a sum tells the others.
	keys := make([]uint64, len(labels))
	for j, position := range positions[:len(labels)] {
		if i := s.Chain.Local(position); i < len(s.order) && position >= s.Chain.First {
			keys[j] = s.Key(i)
		}
	}
	if err := mpi.AllReduce(s.all, keys, mpi.Sum); err != nil {
		return nil, err
	}
	r := &keyRanges{starts: keys[:0], labels: make([]int32, 0, len(labels))}
	for j, label := range labels {
		if positions[j] < positions[j+1] {
			r.starts, r.labels = append(r.starts, keys[j]), append(r.labels, label)
		}
	}
	return r, nil
}

// cellTable maps the leading bits of a point's index, its cell, to a part. A cell in which
// ranges start has the complement of an index in cut instead.
type cellTable struct {
	*keyRanges
	fineBits int // of an index, below its cell
	entries  []int32
	cut      []run // of the ranges
}

func (s *Sorted) newCellTable(r *keyRanges) *cellTable {
	tree := s.split.tree
	t, cells := &cellTable{keyRanges: r, fineBits: tree.FineBits()}, tree.Bins()
	for most := min(cellsPerRange*len(r.starts), len(s.keys)); t.fineBits > 0 && 2*cells <= most; {
		t.fineBits, cells = t.fineBits-1, 2*cells
	}
	indices := make([]int32, len(r.starts))
	tree.Classify(indices, r.starts)
	t.entries, t.cut = s.space.cells.Take(cells), make([]run, 0, len(indices))
	for j, next := 0, 0; j < len(indices); j = next {
		cell, end := int(indices[j]>>t.fineBits), cells
		for next = j + 1; next < len(indices) && int(indices[next]>>t.fineBits) == cell; {
			next++
		}
		if next < len(indices) {
			end = int(indices[next] >> t.fineBits)
		}
		t.entries[cell], t.cut = ^int32(len(t.cut)), append(t.cut, run{j, next})
		route.Fill(t.entries[cell+1:end], r.labels[next-1])
	}
	return t
}

// lookUpParts is Assign by the indices and keys that the sort left with the local points.
func (s *Sorted) lookUpParts(parts, firsts []int32, r *keyRanges) {
	t := s.newCellTable(r)
	s.in.Env.Team.Share(s.in.Env.ThreadsFor(len(s.keys)), len(s.keys), problem.PointsPerThread, func(_ int, pieces parallel.Pieces) {
		room, other := make([]int32, problem.BlockSize), make([]int32, problem.BlockSize)
		var waiting []int32 // for their keys to come from memory
		for start, end := range problem.BlocksOf(pieces) {
			nearCuts := bincount.Relabel(parts[start:end], s.indices[start:end], t.fineBits, t.entries, start, room)
			prefetch.Rows(s.keys, 1, nearCuts, 0)
			s.searchParts(parts, firsts, t, waiting)
			waiting, room, other = nearCuts, other, room
		}
		s.searchParts(parts, firsts, t, waiting)
	})
}

// searchParts finds the parts of points in cells that hold a cut.
func (s *Sorted) searchParts(parts, firsts []int32, t *cellTable, points []int32) {
	for _, i := range points {
		key, among := s.keys[i], t.cut[^parts[i]]
		j := lastUpTo(t.starts, among, key)
		parts[i] = t.labels[j]
		// Tied points may come here in crowds, and on several threads. Any of them will do.
		if first := &firsts[parts[i]]; t.starts[j] == key && atomic.LoadInt32(first) < 0 {
			atomic.StoreInt32(first, i)
		}
	}
}

// lastUpTo returns the index of the last of some ascending keys that is not above
// key, or else the index before them. No branch depends on key.
func lastUpTo(keys []uint64, among run, key uint64) int {
	last := among.start - 1
	for n := among.end - last; n > 1; n -= n / 2 {
		_, above := bits.Sub64(key, keys[last+n/2], 0)
		last += n / 2 & int(above-1)
	}
	return last
}
