package sfc

import (
	"errors"
	"slices"

	"github.com/meander/meander/internal/route"
	"github.com/meander/meander/partition/internal/chain"
	"github.com/meander/meander/partition/internal/histogram"
	"github.com/meander/meander/partition/internal/problem"
	"github.com/meander/meander/partition/internal/samplesort"
)

const (
	// binsPerPart leaves a small share of the points in bins that hold a cut.
	binsPerPart = 32
	// pointsPerCut is how many points near a cut are cheaper to sort than to
	// narrow down by another round.
	pointsPerCut = 16
	// pointsPerBin is the fewest points of one rank that justify a bin.
	pointsPerBin = 8
	// pointsPerFineBin is the same for the points of all ranks in later rounds.
	pointsPerFineBin = 3
	// minSelectBins keeps the bins small where the parts are few.
	minSelectBins = 1024
	// fewParts have histograms so small that any rank can hold them.
	fewParts = 256
	// maxActiveShare is the inverse of the largest share of the points that is worth sorting apart.
	maxActiveShare = 3
)

// selects reports whether selection can serve. Every rank holds its histograms
// whole, so the parts must be few beside a rank's points.
func (m *Method) selects(c *curve) bool {
	parts := len(c.p.Targets.Open())
	nearCuts := int64(pointsPerCut * parts)
	return !m.wantsPositions(c.p) && c.p.Total > nearCuts && (parts <= fewParts || c.p.Share(c.env) > nearCuts)
}

// trySelection is a partition by selectParts, unless that would probably give up.
// It is collective.
func (m *Method) trySelection(c *curve, parts []int32) (outcome problem.Outcome, done bool, err error) {
	reach, promising, err := c.forecast()
	if !promising || err != nil {
		return outcome, false, err
	}
	return m.selectBest(c, reach, parts)
}

func (m *Method) selectBest(c *curve, reach int64, parts []int32) (outcome problem.Outcome, done bool, err error) {
	h, err := m.takeHistogram(c.input(), c.p, parts)
	if err != nil {
		return outcome, false, err
	}
	total := problem.Sum(h.Global).Weight
	r := newRanges(c.p, c.p.Targets.Open(), total)
	return m.selectParts(c, h, r, goal{wanted: r.ideal(total), reach: reach}, parts)
}

// selectionBins returns the size of selection's histograms.
func selectionBins(env problem.Env, p *problem.Problem) int {
	parts := len(p.Targets.Open())
	// A histogram larger than a rank's points would cost more than it saves.
	return max(min(binsPerPart*parts, int(p.Share(env)/pointsPerBin)), histogram.MinFanOut*parts, minSelectBins)
}

// takeHistogram is selection's first pass. It keeps the points' indices in parts.
// It is collective.
func (m *Method) takeHistogram(in histogram.Input, p *problem.Problem, parts []int32) (*histogram.Histogram, error) {
	if err := problem.Reserve(in.Env, p.Census, int64(p.Local)); err != nil {
		return nil, err
	}
	in.Env.Clock.Enter("histogram")
	bins := selectionBins(in.Env, p)
	in.Rough = true
	return m.selection.Take(in, bins/4, bins, parts, nil)
}

// selectParts finds the same parts as the sort, and they may be the histogram's
// indices. Rounds of refinement label all points but a few near each cut, and only
// those are sorted.
//
// It gives up, with the parts in any state, if the cuts do not lie within the goal's
// reach: the search for others needs the whole order. It is collective.
func (m *Method) selectParts(c *curve, h *histogram.Histogram, r *ranges, g goal, parts []int32) (outcome problem.Outcome, done bool, err error) {
	c.env.Clock.Enter("select")
	bins := selectionBins(c.env, c.p)
	rounds, binLabels := h.Classify(r.byRange(g))
	rounds.Activate(h, binLabels, parts)
	// The points within reach of a cut stay, however fine the bins.
	for near := int64(pointsPerCut * len(r.labels)); rounds.Pending() > near+2*g.withinReach(rounds.Undecided); {
		// Rulers round their bins down, by up to a half.
		if err := rounds.Round(min(bins+bins/2, int(rounds.Pending()/pointsPerFineBin)), r.byRange(g)); err != nil {
			return outcome, false, err
		}
	}
	if g.reach > 0 && rounds.Pending() > c.p.Total/maxActiveShare {
		return outcome, false, nil
	}
	firsts, err := m.finish(c, rounds, r, g, parts)
	if err != nil || firsts == nil {
		return outcome, false, err
	}
	return c.outcome(r, firsts), true, nil
}

// byRange labels the intervals that lie wholly between two cuts. It leaves
// undecided those within reach of one, and those that may hold the point at a cut
// or the one after it.
func (r *ranges) byRange(g goal) histogram.Classifier {
	inner, passed, owed := g.wanted[1:len(r.labels)], 0, false
	return func(v *histogram.Interval) (int32, int64) {
		end := v.Before.Weight + v.Size.Weight
		wasOwed, wasPassed := owed, passed
		for passed < len(inner) && inner[passed]-g.reach <= end {
			passed++
		}
		holdsCut := passed > wasPassed
		owed = holdsCut && 2*(end-inner[passed-1]) < r.weights.Heaviest
		if holdsCut || wasOwed || passed > 0 && v.Before.Weight < inner[passed-1]+g.reach {
			return histogram.Undecided, 0
		}
		return r.labels[passed], g.wanted[passed+1] - g.reach
	}
}

// withinReach counts the points of the intervals that lie wholly within reach of a cut.
func (g goal) withinReach(intervals []histogram.Interval) (count int64) {
	inner := g.wanted[1 : len(g.wanted)-1]
	for _, v := range intervals {
		for len(inner) > 0 && inner[0]+g.reach < v.Before.Weight+v.Size.Weight {
			inner = inner[1:]
		}
		if g.reach > 0 && (v.Size.Count == 1 || len(inner) > 0 && inner[0]-g.reach <= v.Before.Weight) {
			count += v.Size.Count
		}
	}
	return count
}

// finish sorts the undecided points and sets r's cuts. If it finds those it labels
// the points, and returns the first of each part. It is collective.
func (m *Method) finish(c *curve, rounds *histogram.Refinement, r *ranges, g goal, parts []int32) (firsts []float64, err error) {
	points, weights := rounds.Active()
	p, err := m.nearCuts.take(c.env, c.p, points)
	if err != nil {
		return nil, err
	}
	p.Weights = []*problem.Weights{c.weights.With(weights)}
	env := c.env
	env.Clock = nil
	few := newCurve(env, p, c.frame)
	sorted, err := m.sorter.Sort(few.input())
	if err != nil {
		return nil, err
	}
	intervals := rounds.Joined()
	among, err := r.nearestAmong(sorted, intervals, g)
	if err == nil && !r.meets(g) {
		among, err = r.settleAmong(c, sorted, intervals, g)
	}
	if err != nil || among == nil {
		return nil, err
	}
	fewParts := m.nearCuts.parts.Take(len(points))
	firsts, err = few.assign(sorted, r.labels, among, fewParts)
	route.Scatter(parts, fewParts, points, 1)
	return firsts, err
}

// nearestAmong sets r's cuts to the nearest ones, given the sorted points of some
// intervals. It returns their positions among those. It is collective.
func (r *ranges) nearestAmong(sorted *samplesort.Sorted, intervals []histogram.Interval, g goal) (among []int64, err error) {
	skipped, wanted := skippedBefore(g.wanted, intervals, r.count), slices.Clone(g.wanted)
	for j := range wanted {
		wanted[j] -= skipped[j].Weight
	}
	if r.cuts, err = sorted.Nearest(wanted); err != nil {
		return nil, err
	}
	among = slices.Clone(r.cuts.Position)
	for j, load := range skipped {
		r.cuts.Position[j] += load.Count
		r.cuts.Weight[j] += load.Weight
	}
	return among, nil
}

// settleAmong is nearestAmong for valid cuts. It returns nil, and leaves r's lower bound in
// any state, if it cannot tell them.
func (r *ranges) settleAmong(c *curve, sorted *samplesort.Sorted, intervals []histogram.Interval, g goal) ([]int64, error) {
	if g.reach == 0 {
		return nil, nil
	}
	if err := sorted.BreakTies(); err != nil {
		return nil, err
	}
	total := g.wanted[len(r.labels)]
	known := make([]chain.Stretch, len(intervals))
	for i, v := range intervals {
		known[i] = chain.Stretch{First: v.Before.Count, Before: v.Before.Weight, Count: v.Size.Count}
	}
	outline, err := sorted.Chain.Outline(known, r.count, total)
	if err == nil && g.limits == nil {
		err = r.raiseLowerBound(total, r.probeOfOutline(c.env, outline, c.p.Local, total))
	}
	if errors.Is(err, chain.ErrHidden) {
		return nil, nil
	} else if err != nil {
		return nil, err
	}
	cuts, among, found := outline.Settle(g.wanted, r.limitsOf(g))
	if found {
		r.cuts = cuts
	}
	return among, nil
}

// skippedBefore returns the labelled points that lie before each of the wanted cuts.
func skippedBefore(wanted []int64, undecided []histogram.Interval, count int64) []problem.Load {
	last := len(wanted) - 1
	skipped, j := make([]problem.Load, len(wanted)), 1
	var kept problem.Load
	for _, v := range undecided {
		for ; j < last && wanted[j] <= v.Before.Weight+v.Size.Weight; j++ {
			skipped[j] = v.Before.Minus(kept)
		}
		kept = kept.Plus(v.Size)
	}
	skipped[last] = problem.Load{Count: count, Weight: wanted[last]}.Minus(kept)
	return skipped
}
