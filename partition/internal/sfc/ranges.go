package sfc

import (
	"slices"

	"github.com/meander/meander/partition/internal/chain"
	"github.com/meander/meander/partition/internal/problem"
	"github.com/meander/meander/partition/internal/samplesort"
)

// slack is how far above the best imbalance a result may lie. It is just
// under the promised 0.1%, which leaves room for rounding.
const slack = 1.000999

// ranges are a chains-on-chains partition of the order (Pınar and Aykanat, 2004).
type ranges struct {
	labels  []int32         // each range's part; parts of size 0 have no range
	targets problem.Targets // each range's
	cuts    chain.Cuts
	// lowerBound is an imbalance that no ranges for these labels can better.
	lowerBound float64

	weights *problem.Weights
	count   int64 // of the points
}

// newRanges starts ranges without cuts, for points of the given total weight.
func newRanges(p *problem.Problem, labels []int32, total int64) *ranges {
	w := p.Weights[0]
	r := &ranges{labels: labels, targets: p.Targets.Reordered(labels), weights: w, count: p.Total}
	r.lowerBound = max(1, float64(w.Heaviest)/float64(total)/slices.Max(r.targets.Fractions))
	if r.filled() {
		r.lowerBound = max(r.lowerBound, float64(w.Lightest)/float64(total)/slices.Min(r.targets.Fractions))
	}
	return r
}

// filled reports whether the points are so many that no range may be empty.
func (r *ranges) filled() bool {
	return r.count >= int64(len(r.labels))
}

// ideal returns the weight before each cut at which all loads meet their targets.
func (r *ranges) ideal(total int64) []int64 {
	wanted, sum := make([]int64, len(r.labels)+1), 0.0
	for j, target := range r.targets.Fractions {
		sum += target
		wanted[j+1] = min(max(int64(sum*float64(total)), 1), total)
	}
	wanted[len(r.labels)] = total
	return wanted
}

// loads returns what each range holds.
func (r *ranges) loads() []problem.Load {
	cuts := r.cuts
	loads := make([]problem.Load, len(cuts.Position)-1)
	for j := range loads {
		loads[j] = problem.Load{Count: cuts.Position[j+1] - cuts.Position[j], Weight: cuts.Weight[j+1] - cuts.Weight[j]}
	}
	return loads
}

// movedFrom returns what r takes out of its part, if those were ranges in the given order
// and with the given loads.
func (r *ranges) movedFrom(order []int32, loads []problem.Load) *problem.Load {
	starts, moved := make([]problem.Load, len(loads)), problem.Load{}
	for _, part := range order {
		starts[part], moved = moved, moved.Plus(loads[part])
	}
	at := r.cuts
	for j, part := range r.labels {
		start, end := starts[part], starts[part].Plus(loads[part])
		moved = moved.Minus(problem.Load{
			Count:  max(min(end.Count, at.Position[j+1])-max(start.Count, at.Position[j]), 0),
			Weight: max(min(end.Weight, at.Weight[j+1])-max(start.Weight, at.Weight[j]), 0),
		})
	}
	return &moved
}

// evidentlyBest reports whether cuts nearest to the ideal ones need no search
// to show that they keep the promise of balance.
func (r *ranges) evidentlyBest() bool {
	if r.filled() && r.cuts.HasEmptyPart() {
		return false
	}
	if r.weights.Equal() && r.targets.Equal() {
		perPart := (r.count + int64(len(r.labels)) - 1) / int64(len(r.labels))
		r.lowerBound = max(r.lowerBound, float64(perPart)/float64(r.count)/r.targets.Fractions[0])
	}
	return r.targets.Imbalance(r.loads()) <= r.lowerBound*slack
}

// goal is where ranges should be cut.
type goal struct {
	// wanted is the weight before each cut.
	wanted []int64
	// limits are known to fit. If they are nil, the goal is the best balance.
	limits []int64
	// reach is how far from its wanted weight a cut is likely to lie. It affects
	// only the time of a call.
	reach int64
}

// meets reports whether r's cuts, the nearest to a goal's, need no search.
func (r *ranges) meets(g goal) bool {
	if g.limits == nil {
		return r.evidentlyBest()
	}
	for j, limit := range g.limits {
		if r.cuts.Weight[j+1]-r.cuts.Weight[j] > limit {
			return false
		}
	}
	return !r.cuts.HasEmptyPart()
}

// limitsOf returns a goal's limits, or else those that r's lower bound allows.
func (r *ranges) limitsOf(g goal) []int64 {
	if g.limits != nil {
		return g.limits
	}
	return r.targets.Limits(g.wanted[len(r.labels)], r.lowerBound*slack)
}

// cutSorted sets r's cuts to valid ones near a goal's. It is collective.
func (r *ranges) cutSorted(env problem.Env, sorted *samplesort.Sorted, g goal) (err error) {
	env.Clock.Enter("cuts")
	if r.cuts, err = sorted.Nearest(g.wanted); err != nil || r.meets(g) {
		return err
	}
	if err := sorted.BreakTies(); err != nil {
		return err
	}
	search, err := sorted.Chain.ForSearch(r.targets.Fractions)
	if err == nil && g.limits == nil {
		err = r.raiseLowerBound(search.Weight, r.probeOf(search))
	}
	if err == nil {
		r.cuts, err = search.SettleFrom(r.cuts, g.wanted, r.limitsOf(g))
	}
	return err
}
