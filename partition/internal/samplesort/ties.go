package samplesort

import (
	"slices"

	"github.com/meander/meander/internal/agree"
	"github.com/meander/meander/internal/kernel/prefetch"
	"github.com/meander/meander/internal/kernel/radix"
	"github.com/meander/meander/internal/route"
	"github.com/meander/meander/partition/internal/chain"
)

// tieBreak is some runs of equal keys that have been put in order, and the way back to their points.
type tieBreak struct {
	runs []run // ascending
	way  *route.Route
	// items has, for each place in the runs, the item of the route that now stands there.
	items []int32
	// points has the local point behind each arrival.
	points []int32
}

// BreakTies puts all points with equal keys in their true order. It is collective.
func (s *Sorted) BreakTies() error {
	var runs []run
	for _, leaf := range s.tiedLeaves {
		runs = appendTies(runs, s.order[leaf.start:leaf.end], s.held, leaf.start)
	}
	s.tiedLeaves = nil
	return s.breakTies(runs)
}

// Nearest returns the cuts nearest to the wanted weights. It breaks only the ties
// that matter to them. It is collective.
func (s *Sorted) Nearest(wanted []int64) (chain.Cuts, error) {
	if err := s.breakTies(s.tiesNear(wanted[:len(wanted)-1])); err != nil {
		return chain.Cuts{}, err
	}
	return s.Chain.Nearest(wanted)
}

// tiesNear returns the runs whose inner order could change the cuts nearest to
// some ascending weights, or the first point after one.
func (s *Sorted) tiesNear(wanted []int64) (runs []run) {
	if len(s.tiedLeaves) == 0 {
		return nil
	}
	heaviest, n, done := s.in.Weights.Heaviest, len(s.order), 0
	earlier, _ := slices.BinarySearch(wanted, s.Chain.Before-heaviest)
	for _, weight := range wanted[earlier:] {
		weight -= s.Chain.Before
		if weight > s.Sums[n] {
			break
		}
		start, _ := slices.BinarySearch(s.Sums[1:], weight)
		end, _ := slices.BinarySearch(s.Sums[:n], weight+heaviest+1)
		if start = max(start, done); start < end {
			near := s.withEqualKeys(run{start, end})
			runs, done = appendTies(runs, s.order[near.start:near.end], s.held, near.start), near.end
		}
	}
	return runs
}

// withEqualKeys widens a run of the order until it divides no equal keys.
func (s *Sorted) withEqualKeys(r run) run {
	for key := s.Key(r.start); r.start > 0 && s.Key(r.start-1) == key; {
		r.start--
	}
	for key := s.Key(r.end - 1); r.end < len(s.order) && s.Key(r.end) == key; {
		r.end++
	}
	return r
}

// appendTies appends the runs of equal keys in a piece of an order that starts at offset.
func appendTies(ties []run, order []int32, held []radix.Pair, offset int) []run {
	for start, end := 0, 1; start < len(order); start, end = end, end+1 {
		for end < len(order) && held[order[end]].Key == held[order[start]].Key {
			end++
		}
		if end > start+1 {
			ties = append(ties, run{offset + start, offset + end})
		}
	}
	return ties
}

// breakTies puts some ascending runs of equal keys in their true order, for which
// it asks the points' own ranks. It is collective.
func (s *Sorted) breakTies(runs []run) (err error) {
	b := tieBreak{runs: slices.DeleteFunc(runs, s.isBroken)}
	tied, count := make([]run, len(b.runs)), 0 // the runs, among the items
	for i, r := range b.runs {
		tied[i] = run{count, count + r.end - r.start}
		count = tied[i].end
	}
	if anywhere, err := agree.Any(s.in.Env.Comm, count > 0); !anywhere || err != nil {
		return err
	}
	held := make([]int32, 0, count)
	for _, r := range b.runs {
		held = append(held, s.order[r.start:r.end]...)
	}
	if b.way, b.points, err = s.origins(held); err != nil {
		return err
	}
	if b.items, err = s.orderByTails(b.way, b.points, tied); err != nil {
		return err
	}
	s.reorder(b, held)
	s.broken = append(s.broken, b)
	return nil
}

func (s *Sorted) isBroken(r run) bool {
	return slices.ContainsFunc(s.broken, func(b tieBreak) bool {
		_, found := slices.BinarySearchFunc(b.runs, r, func(a, b run) int { return a.start - b.start })
		return found
	})
}

// reorder carries out a tie break, given the held point of each item.
func (s *Sorted) reorder(b tieBreak, held []int32) {
	items := b.items
	for _, r := range b.runs {
		order := s.order[r.start:r.end]
		route.Gather(order, held, items[:len(order)], 1)
		prefetch.Rows(s.held, 1, order, 0)
		radix.SumValues(s.Sums[r.start+1:], order, s.held, s.Sums[r.start])
		items = items[len(order):]
	}
}
