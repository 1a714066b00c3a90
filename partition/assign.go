package partition

import (
	"sort"

	"github.com/meander/meander/mpi"
)

// assign sets the part of each local point, for ranges that end at the given
// positions. It returns the coordinates of each part's first point. It is
// collective.
func (s *sorted) assign(parts, labels []int32, positions []int64) ([]float64, error) {
	ranges, err := s.keyRanges(labels, positions)
	if err != nil {
		return nil, err
	}
	firsts := make([]float64, s.opt.Parts*s.dim)
	if ranges != nil {
		s.lookUpParts(parts, firsts, ranges)
	} else if err := s.sendPartsHome(parts, firsts, labels, positions); err != nil {
		return nil, err
	}
	// One rank knows each point, and a sum of bits tells the others.
	return firsts, mpi.AllReduce(s.comm, reinterpret[uint64](firsts), mpi.Sum)
}

// firstOfPart marks, above any part number, the first point of a range.
const firstOfPart = 1 << 30

// sendPartsHome is assign where keys are not enough. The parts go back along the
// route of the all-to-all. It is collective.
func (s *sorted) sendPartsHome(parts []int32, firsts []float64, labels []int32, positions []int64) error {
	values := s.space.labels.Take(s.length)
	s.team.Chunks(s.threads(len(s.order)), len(s.order), func(_, start, end int) {
		s.label(values[s.leaving:], labels, positions, start, end)
	})
	if err := backward(s.shuffle, values); err != nil {
		return err
	}
	slots := s.slots()
	s.team.Chunks(s.threads(s.local), s.local, func(_, start, end int) {
		for i := start; i < end; i++ {
			if parts[i] = values[slots[i]]; parts[i]&firstOfPart != 0 {
				parts[i] &^= firstOfPart
				copy(firsts[int(parts[i])*s.dim:], s.point(i))
			}
		}
	})
	return nil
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
