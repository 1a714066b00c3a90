package partition

import (
	"sort"

	"github.com/meander/meander/internal/parallel"
	"github.com/meander/meander/internal/prefetch"
	"github.com/meander/meander/mpi"
)

// firstOfPart marks, above any part number, the first point of a range.
const firstOfPart = 1 << 30

// assign sets the part of each local point, for ranges that end at the given
// positions. It returns the coordinates of each part's first point. It is
// collective.
func (s *sorted) assign(parts, labels []int32, positions []int64) ([]float64, error) {
	values := s.space.labels.Take(s.length)
	parallel.Chunks(s.threads(len(s.order)), len(s.order), func(_, start, end int) {
		s.label(values[s.leaving:], labels, positions, start, end)
	})
	if err := backward(s.shuffle, values); err != nil {
		return nil, err
	}
	firsts := make([]float64, s.opt.Parts*s.dim)
	parallel.Chunks(s.threads(s.local), s.local, func(_, start, end int) {
		for start, end := range blocks(start, end) {
			prefetch.Rows(values, 1, s.slots[start:end], prefetch.CacheLine)
			if takeParts(parts[start:end], s.slots[start:end], values) {
				s.noteFirsts(firsts, parts[:end], start)
			}
		}
	})
	// One rank knows each point, and a sum of bits tells the others.
	return firsts, mpi.AllReduce(s.call.comm, reinterpret[uint64](firsts), mpi.Sum)
}

// label sets the values of the held points from start to end in the order.
func (s *sorted) label(values, labels []int32, positions []int64, start, end int) {
	first := s.chain.First
	j := sort.Search(len(labels), func(j int) bool { return positions[j+1] > first+int64(start) })
	for ; start < end; j++ {
		points := s.order[start:min(s.chain.Local(positions[j+1]), end)]
		for _, held := range points {
			values[held] = labels[j]
		}
		if len(points) > 0 && positions[j] == first+int64(start) {
			values[points[0]] |= firstOfPart
		}
		start += len(points)
	}
}

// takeParts copies values to parts, and reports whether any is marked. Inlined,
// it would keep its variables on the stack.
//
//go:noinline
func takeParts(parts, slots, values []int32) bool {
	parts = parts[:len(slots)]
	var all int32
	for i, slot := range slots {
		part := values[slot]
		parts[i], all = part, all|part
	}
	return all&firstOfPart != 0
}

// noteFirsts clears the marks in parts[start:], and records those points.
func (s *sorted) noteFirsts(firsts []float64, parts []int32, start int) {
	for i := start; i < len(parts); i++ {
		if parts[i]&firstOfPart != 0 {
			parts[i] &^= firstOfPart
			copy(firsts[int(parts[i])*s.dim:], s.point(i))
		}
	}
}
