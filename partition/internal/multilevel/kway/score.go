package kway

import (
	"cmp"

	"github.com/meander/meander/mpi"
	"github.com/meander/meander/partition/internal/problem"
)

// Score ranks partitions by its fields, in order. Lower is better.
type Score struct {
	Emptied int     // the parts that need a vertex and have none
	Worst   float64 // the greatest fraction by which a load passes its limit, summed over the weights
	Excess  int64   // the mass above the limits
	Overcut int64   // the cut above the ceiling
	Cost    int64   // the cut, the migration cost and the price of light parts
}

// Better reports whether a comes before b.
func (a Score) Better(b Score) bool {
	return cmp.Or(
		cmp.Compare(a.Emptied, b.Emptied), cmp.Compare(a.Worst, b.Worst), cmp.Compare(a.Excess, b.Excess),
		cmp.Compare(a.Overcut, b.Overcut), cmp.Compare(a.Cost, b.Cost),
	) < 0
}

// Outranks is better for finished partitions. If both pass the limits by the
// same ratio, it does not matter in how many parts.
func (a Score) Outranks(b Score) bool {
	a.Excess, b.Excess = min(a.Excess, 1), min(b.Excess, 1)
	return a.Better(b)
}

// shortfallPrice is what it costs for a part to be under its floor: for each
// hundredth of a mean part, so many hundredths of a mean part's cut. That is more
// than a part saves by shrinking, but no reason to cut what was not cut at all.
const shortfallPrice = 16

// rate brings Cut, Migration, Score and the flags up to date. It is collective.
func (s *State) rate() error {
	t, err := s.standingWithin(s.Limits)
	s.Cut, s.Migration, s.Score = t.cut, t.migration, t.score(s.Goal)
	s.Overloaded, s.Underloaded = t.over > 0, t.shortfall > 0
	return err
}

// ScoreWithin rates the committed partition by other limits. It is collective.
func (s *State) ScoreWithin(limits []int64) (Score, error) {
	t, err := s.standingWithin(limits)
	return t.score(s.Goal), err
}

// standing is how all parts stand to their bounds.
type standing struct {
	cut, migration  int64
	emptied, excess int64
	over            int64 // the bins above their limits whose parts have a vertex to spare
	shortfall       int64 // the weight by which the parts are under their floors
	worst           float64
}

func (t standing) score(g *Goal) Score {
	cost := t.cut + t.migration + int64(float64(t.cut)*min(shortfallPrice*float64(t.shortfall)/float64(g.Totals[0]), 4))
	return Score{Emptied: int(t.emptied), Worst: t.worst, Excess: t.excess, Overcut: max(0, t.cut-g.Ceiling), Cost: cost}
}

// standingWithin is collective.
func (s *State) standingWithin(limits []int64) (standing, error) {
	t, worst := s.standingOfKept(limits)
	sums := []int64{t.cut, t.migration, t.emptied, t.excess, t.over, t.shortfall}
	err := s.Ledger.Overall(sums, mpi.Sum)
	if err == nil && sums[3] > 0 {
		err = s.Ledger.Overall(problem.View[int64](worst), mpi.Max) // none is negative, so their bits are in order
	}
	t = standing{sums[0], sums[1], sums[2], sums[3], sums[4], sums[5], 0}
	for _, fraction := range worst {
		t.worst += fraction
	}
	return t, err
}

// standingOfKept gives the worst fraction of each weight apart.
func (s *State) standingOfKept(limits []int64) (t standing, worst []float64) {
	g, first, end := s.Goal, s.Ledger.First, s.Ledger.End
	t, worst = standing{cut: s.sums[len(s.sums)-2], migration: s.sums[len(s.sums)-1]}, make([]float64, g.Width)
	for part := first; part < end; part++ {
		if t.emptied += Bit(s.Emptied(int32(part))); s.Floors != nil {
			t.shortfall += max(0, s.Floors[part]-s.Loads[part])
		}
	}
	for weight := range g.Width {
		for part := first; part < end; part++ {
			if bin := part*g.Width + weight; s.Loads[bin] > limits[bin] {
				worst[weight] = max(worst[weight], overload(s.Loads[bin], limits[bin])-1)
				t.excess += max(1, g.Mass(weight, s.Loads[bin]-limits[bin]))
				t.over += Bit(s.Counts[part] > 1)
			}
		}
	}
	return t, worst
}

// Emptied reports whether a part is empty and should not be.
func (s *State) Emptied(part int32) bool { return s.Counts[part] == 0 && s.Goal.Needed[part] }

// history is the way back to the best partition seen on a level.
type history struct {
	Best Score
	kept bool        // nothing has been committed since
	undo []placement // where vertices were, in the order in which they left
}

type placement struct{ vertex, part int32 }

// Keep makes the committed partition the one to go back to.
func (s *State) Keep() { s.Best, s.undo, s.kept = s.Score, s.undo[:0], true }

// KeepIfBetter is Keep for a partition that beats the best so far.
func (s *State) KeepIfBetter() {
	if s.Score.Better(s.Best) {
		s.Keep()
	}
}

// Revert goes back to the partition that was last kept. It is collective.
func (s *State) Revert() error {
	if s.kept {
		return nil
	}
	for i := len(s.undo) - 1; i >= 0; i-- {
		s.Move(s.undo[i].vertex, s.undo[i].part)
	}
	err := s.Commit()
	s.undo, s.kept = s.undo[:0], true
	return err
}
