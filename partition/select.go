package partition

import (
	"slices"

	"github.com/meander/meander/internal/route"
)

const (
	// binsPerPart leaves a small share of the points in bins that hold a cut.
	binsPerPart = 32
	// pointsPerCut is how many points near a cut are cheaper to sort than to
	// narrow down by another round.
	pointsPerCut = 16
	// pointsPerBin is the fewest points of one rank that justify a bin.
	pointsPerBin = 8
	// minSelectBins keeps the bins small where the parts are few.
	minSelectBins = 1024
)

// trySelection is selectParts, unless that would probably give up.
func (c *cloud) trySelection(parts []int32) (result Result, done bool, err error) {
	if c.total <= int64(pointsPerCut*len(c.sizedParts())) {
		return Result{}, false, nil
	}
	if likely, err := c.searchLikely(); likely || err != nil {
		return Result{}, false, err
	}
	return c.selectParts(parts)
}

// selectParts finds the same parts as the sort. Histogram rounds label all
// points but a few near each cut, and only those are sorted.
//
// It gives up, with parts in any state, if the nearest cuts may not be the best:
// the search for those needs the whole order. It is collective.
func (c *cloud) selectParts(parts []int32) (result Result, done bool, err error) {
	labels := c.sizedParts()
	fewEnough := int64(pointsPerCut * len(labels))
	// A histogram larger than a rank's points would cost more than it saves.
	size := min(binsPerPart*len(labels), int(c.total/int64(c.comm.Size())/pointsPerBin))
	size = max(size, minFanOut*len(labels), minSelectBins)
	h, err := c.histogram(size/4, size, parts, nil)
	if err != nil {
		return Result{}, false, err
	}
	total := sumOf(h.global).weight
	l := c.newLayout(labels, total)
	ideal := l.ideal(total)
	n, verdicts := c.narrow(h, c.rangeJudge(labels, ideal))
	n.enlist(h, verdicts, parts)
	for n.pending() > fewEnough {
		// Rulers round their bins down, by up to a half.
		if err := n.round(min(size+size/2, int(n.pending())), c.rangeJudge(labels, ideal)); err != nil {
			return Result{}, false, err
		}
	}
	firsts, err := n.finish(l, ideal)
	if err != nil || firsts == nil {
		return Result{}, false, err
	}
	return c.result(l, parts, firsts), true, nil
}

// rangeJudge labels the spans that lie wholly between two cuts. It leaves
// undecided those that may hold the point at a cut, or the one after it.
func (c *cloud) rangeJudge(labels []int32, ideal []int64) judge {
	inner, passed, owed := ideal[1:len(labels)], 0, false
	return func(s *span) int32 {
		end := s.before.weight + s.size.weight
		wasOwed, wasPassed := owed, passed
		for passed < len(inner) && inner[passed] <= end {
			passed++
		}
		holdsCut := passed > wasPassed
		owed = holdsCut && 2*(end-inner[passed-1]) < c.weights.heaviest
		if holdsCut || wasOwed {
			return undecided
		}
		return labels[passed]
	}
}

// finish sorts the undecided points and sets l's cuts. If those are the best it
// labels the points, and returns the first of each part. It is collective.
func (n *narrowing) finish(l *layout, ideal []int64) (firsts []float64, err error) {
	few, points, err := n.remainder()
	if err != nil {
		return nil, err
	}
	s, err := few.sort()
	if err != nil {
		return nil, err
	}
	skipped, wanted := n.skipped(ideal), slices.Clone(ideal)
	for j := range wanted {
		wanted[j] -= skipped[j].weight
	}
	if l.cuts, err = s.nearest(wanted); err != nil {
		return nil, err
	}
	among := slices.Clone(l.cuts.Position)
	for j, t := range skipped {
		l.cuts.Position[j] += t.count
		l.cuts.Weight[j] += t.weight
	}
	if !n.evidentlyBest(l) {
		return nil, nil
	}
	parts := make([]int32, len(points))
	firsts, err = s.assign(parts, l.labels, among)
	route.Scatter(n.labels, parts, points, 1)
	return firsts, err
}

// remainder returns the undecided points as a cloud, and their indices in the
// whole. They keep their rank order, and so their order on the curve.
func (n *narrowing) remainder() (*cloud, []int32, error) {
	members := slices.Concat(n.members...)
	count := len(members)
	points := make([]int32, count)
	w := weights{exact: make([]int64, count), lightest: n.weights.lightest, heaviest: n.weights.heaviest}
	for i, m := range members {
		points[i], w.exact[i] = m.point, m.weight
	}
	coords := make([]float64, count*n.dim)
	n.team.Chunks(n.threadsForScattered(count), count, func(_, start, end int) {
		n.gather(coords[start*n.dim:], points[start:end])
	})
	id := func(i int) int64 { return n.id(int(points[i])) } // few are ever read
	few, err := n.derive(coords, id, w)
	return few, points, err
}

// skipped returns the labelled points that lie before each of the ideal cuts.
func (n *narrowing) skipped(ideal []int64) []tally {
	last := len(ideal) - 1
	skipped, j := make([]tally, len(ideal)), 1
	var kept tally
	for _, s := range n.spans {
		for ; j < last && ideal[j] <= s.before.weight+s.size.weight; j++ {
			skipped[j] = s.before.minus(kept)
		}
		kept = kept.plus(s.size)
	}
	skipped[last] = tally{n.total, ideal[last]}.minus(kept)
	return skipped
}
