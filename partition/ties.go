package partition

import (
	"slices"
	"sort"

	"github.com/meander/meander/internal/route"
	"github.com/meander/meander/mpi"
)

func everyRun(run) bool { return true }

// nearCuts picks the runs whose inner order could change the cuts nearest to
// the wanted weights, or the first point after one.
func (s *sorted) nearCuts(wanted []int64) func(run) bool {
	wanted = wanted[1 : len(wanted)-1]
	return func(r run) bool {
		start, end := s.chain.Before+s.sums[r.start], s.chain.Before+s.sums[r.end]
		next, _ := slices.BinarySearch(wanted, start-s.weights.heaviest)
		return next < len(wanted) && wanted[next] <= end
	}
}

// breakTies puts the picked runs of equal keys in their true order, for which
// it asks the points' own ranks. It is collective.
func (s *sorted) breakTies(pick func(run) bool) error {
	var picked []run
	var held []int32
	s.ties = slices.DeleteFunc(s.ties, func(r run) bool {
		if !pick(r) {
			return false
		}
		picked, held = append(picked, r), append(held, s.order[r.start:r.end]...)
		return true
	})
	anywhere := []int64{int64(len(held))}
	if err := mpi.AllReduce(s.comm, anywhere, mpi.Max); err != nil || anywhere[0] == 0 {
		return err
	}
	tails, err := s.fetchTails(held)
	if err != nil {
		return err
	}
	for _, r := range picked {
		s.reorder(r, tails)
		tails = tails[(r.end-r.start)*s.tailWords():]
	}
	return nil
}

// fetchTails returns the words after the key for each of some held points.
func (s *sorted) fetchTails(held []int32) ([]uint64, error) {
	segments := s.segments()
	homes, offsets := make([]int32, len(held)), make([]int32, len(held))
	for i, index := range held {
		seg := segments[sort.Search(len(segments), func(j int) bool { return segments[j].end > int(index) })]
		homes[i], offsets[i] = int32(seg.rank), index-int32(seg.start)
	}
	r, err := route.New(s.comm, homes)
	if err != nil {
		return nil, err
	}
	asked, err := route.Send(r, offsets, 1)
	if err != nil {
		return nil, err
	}
	tails := make([]uint64, len(held)*s.tailWords())
	return tails, route.Answer(r, tails, s.tailsFor(r.Sources(), asked), s.tailWords())
}

// tailsFor answers requests, each for the point at an offset among those that
// this rank sent to another.
func (s *sorted) tailsFor(ranks, offsets []int32) []uint64 {
	if len(ranks) == 0 {
		return nil
	}
	pointIn := s.space.labels.Take(s.local)
	for i, slot := range s.slots() {
		pointIn[slot] = int32(i)
	}
	starts, d := s.starts(s.sent, 0, s.leaving), s.frame.deepener()
	tails := make([]uint64, 0, len(ranks)*s.tailWords())
	for i, rank := range ranks {
		tails = s.appendTail(tails, d, int(pointIn[starts[rank]+int(offsets[i])]))
	}
	return tails
}

// reorder sorts a run by the tails of its points, which lead tails.
func (s *sorted) reorder(r run, tails []uint64) {
	type tied struct {
		index, held int32
		weight      int64
	}
	points, width := make([]tied, r.end-r.start), s.tailWords()
	for i := range points {
		at := r.start + i
		points[i] = tied{int32(i), s.order[at], s.sums[at+1] - s.sums[at]}
	}
	slices.SortFunc(points, func(a, b tied) int {
		return slices.Compare(tails[int(a.index)*width:][:width], tails[int(b.index)*width:][:width])
	})
	for i, p := range points {
		at := r.start + i
		s.order[at], s.sums[at+1] = p.held, s.sums[at]+p.weight
	}
}
