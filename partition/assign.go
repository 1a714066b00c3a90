package partition

import (
	"math"
	"sort"

	"github.com/meander/meander/internal/parallel"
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
	// One rank knows each point, and a sum of bits tells the others.
	bits := make([]uint64, s.opt.Parts*s.dim)
	parallel.Chunks(s.threads(s.local), s.local, func(_, start, end int) {
		for i := start; i < end; i++ {
			i += takeParts(parts[i:end], s.slots[i:end], values)
			if i < end {
				parts[i] &^= firstOfPart
				for axis, x := range s.point(i) {
					bits[int(parts[i])*s.dim+axis] = math.Float64bits(x)
				}
			}
		}
	})
	err := mpi.AllReduce(s.call.comm, bits, mpi.Sum)
	return reinterpret[float64](bits), err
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

// takeParts copies values to parts up to and including the first marked one.
// It returns that one's index, or the length.
func takeParts(parts, slots, values []int32) int {
	parts = parts[:len(slots)]
	for i, slot := range slots {
		part := values[slot]
		parts[i] = part
		if part >= firstOfPart {
			return i
		}
	}
	return len(slots)
}
