package sfc

import (
	"github.com/meander/meander/partition/internal/histogram"
	"github.com/meander/meander/partition/internal/problem"
	"github.com/meander/meander/partition/internal/remap"
)

// repartitionFine chooses the cuts from the parts' places alone, and then sorts only
// the points near them if it can. h is nil, or the histogram. It is collective.
func (m *Method) repartitionFine(c *curve, v *survey, h *histogram.Histogram, now current, a *fineAxis) (outcome problem.Outcome, err error) {
	if !m.selects(c) {
		h = nil
	}
	if a.places, h, err = m.locate(c, v, h, now); err != nil {
		return outcome, err
	}
	r, g, err := shiftFine(a)
	if err != nil {
		return outcome, err
	}
	if h != nil && h.Reusable(selectionBins(c.env, c.p)) {
		m.last.weights = c.weights.For(nil)
	}
	if outcome, err = m.cut(c, h, r, g, now.parts); err == nil && v.exact {
		outcome.Moved = r.movedFrom(v.order, now.loads)
	}
	return outcome, err
}

// locate returns the parts' places, and the histogram if selection can serve. It takes that,
// unless it is given it. It is collective.
func (m *Method) locate(c *curve, v *survey, h *histogram.Histogram, now current) (_ []remap.Range, _ *histogram.Histogram, err error) {
	var l *locator
	in := c.input()
	if !v.exact {
		l = newLocator(c, v, now.parts)
		in = l.input()
	}
	if h == nil && m.selects(c) {
		h, err = m.takeHistogram(in, c.p, now.parts)
	} else if l != nil {
		l.scan()
	}
	if c.env.Clock.Enter("cuts"); l == nil || err != nil {
		return placesInOrder(v.order, make([]int64, len(v.order)), now.loads), h, err
	}
	places, err := l.places(now.loads)
	return places, h, err
}

// cut sets r's cuts and the parts, by selection if there is a histogram and that succeeds, and
// otherwise by the sort. It is collective.
func (m *Method) cut(c *curve, h *histogram.Histogram, r *ranges, g goal, parts []int32) (problem.Outcome, error) {
	if h != nil {
		if outcome, done, err := m.selectParts(c, h, r, g, parts); done || err != nil {
			return outcome, err
		}
	}
	sorted, err := m.sortOver(c, parts)
	if err != nil {
		return problem.Outcome{}, err
	}
	if err := r.cutSorted(c.env, sorted, g); err != nil {
		return problem.Outcome{}, err
	}
	return m.apply(c, sorted, r, parts)
}
