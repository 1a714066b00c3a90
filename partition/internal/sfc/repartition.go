package sfc

import (
	"github.com/meander/meander/partition/internal/histogram"
	"github.com/meander/meander/partition/internal/problem"
)

// Improve leaves parts as they are if they are within the tolerance and none is
// empty. Otherwise they become ranges of the curve, with the cuts and the labels
// that leave the most weight in place.
func (m *Method) Improve(env problem.Env, p *problem.Problem, parts []int32) (problem.Outcome, error) {
	return m.ImproveLazily(env, p, parts, new(problem.Given))
}

// ImproveLazily is Improve, and spares the copy of parts that stay.
func (m *Method) ImproveLazily(env problem.Env, p *problem.Problem, parts []int32, given *problem.Given) (problem.Outcome, error) {
	env.Clock.Enter("loads")
	loads, err := given.Loads(env, p, parts)
	if err != nil {
		return problem.Outcome{}, err
	}
	f, err := m.frameOfSource(env, p)
	if err != nil {
		return problem.Outcome{}, err
	}
	c, lazy := newCurve(env, p, f), given.Room != nil
	if v := c.previewOf(given); v != nil {
		c.seen = v.ends
	}
	m.last = precedent{}
	outcome, err := m.improve(c, current{parts, loads, given})
	if !lazy { // it would not be shown the next call's preview
		m.last = precedent{}
	}
	return m.describing(c, outcome), err
}

// improve may change c's frame. It is collective.
func (m *Method) improve(c *curve, now current) (outcome problem.Outcome, err error) {
	if settled(c.p, now.loads, c.p.Tolerance) {
		if outcome, err = m.keep(c, now.parts, now.loads); outcome.Locator != nil {
			m.last.frame = c.frame
		}
		return outcome, err
	}
	now.given.Detach(c.p)
	seen, h, err := m.recall(c, now.given)
	var v *survey
	if seen && err == nil {
		v, err = c.surveyOfRanges(now)
	}
	fitted := c.frame
	if v == nil && err == nil {
		c.frame, v, err = m.examine(c.env, c.p, now, fitted)
	}
	if err != nil {
		return outcome, err
	}
	if c.frame != fitted {
		c.seen, h = nil, nil
	} else if v.strayShare == 0 {
		m.last.frame = fitted
	}
	outcome, err = m.repartition(c, v, h, now)
	outcome.Given, outcome.Reshaped = now.loads, !v.nearlyRanges()
	return outcome, err
}

// settled reports whether parts with these loads may stay as they are.
func settled(p *problem.Problem, loads []problem.Load, imbalance float64) bool {
	return p.Targets.Within(loads, imbalance) && !p.Targets.Starved(loads)
}

// recovers reports whether the frame in which the parts were cut may differ from f,
// and can be looked for.
func (m *Method) recovers(p *problem.Problem, f *frame) bool {
	return !m.Inertial && !sourceOf(p).Points.FixedBounds && f.curveDim() > 1
}

// frameOfSource is fitFrame. Where groups stand for points whose parts are to
// change, it looks for the frame in which those were cut. It is collective.
func (m *Method) frameOfSource(env problem.Env, p *problem.Problem) (*frame, error) {
	f, err := m.fitFrame(env, sourceOf(p))
	if err != nil || !m.recovers(p, f) || p.Source == nil || p.Source.Current == nil {
		return f, err
	}
	p = p.Source
	loads, err := p.Weights[0].Loads(env, p.Current, p.Parts())
	if err != nil || settled(p, loads, p.Tolerance) {
		return f, err
	}
	s, err := m.takeSample(env, p, current{p.Current, loads, new(problem.Given)})
	if err != nil {
		return nil, err
	}
	return recoverFrame(env, s, f)
}

// examine surveys the parts, in the frame near f in which they were cut. It is collective.
func (m *Method) examine(env problem.Env, p *problem.Problem, now current, f *frame) (*frame, *survey, error) {
	env.Clock.Enter("survey")
	s, err := m.takeSample(env, p, now)
	if err != nil {
		return nil, nil, err
	}
	v, err := m.surveyOf(env, s, f)
	if err != nil || v.strayShare == 0 || !m.recovers(p, f) || p.Source != nil && p.Source.Current != nil {
		return f, v, err
	}
	recovered, err := recoverFrame(env, s, f)
	if err != nil || recovered == f {
		return f, v, err
	}
	env.Clock.Enter("survey")
	v, err = m.surveyOf(env, s, recovered)
	return recovered, v, err
}

// repartition replaces unbalanced parts by ranges. Which search it takes depends
// on the input alone, since the two give different cuts. h is nil, or the histogram.
// It is collective.
func (m *Method) repartition(c *curve, v *survey, h *histogram.Histogram, now current) (problem.Outcome, error) {
	parts, loads, total := now.parts, now.loads, problem.Sum(now.loads).Weight
	if margin, fine := fineMargin(c.p, total); fine && v.nearlyRanges() {
		return m.repartitionFine(c, v, h, now, &fineAxis{p: c.p, total: total, margin: margin})
	}
	sorted, err := m.sorter.Sort(c.input())
	if err != nil {
		return problem.Outcome{}, err
	}
	r, err := shiftSorted(c.env, c.p, sorted, v, parts, loads)
	if err != nil {
		return problem.Outcome{}, err
	}
	if !settled(c.p, loads, r.lowerBound*slack) {
		return m.apply(c, sorted, r, parts)
	}
	// Ranges would be no better than what is there.
	outcome, err := m.keep(c, parts, loads)
	outcome.Unavoidable = true
	return outcome, err
}

func (m *Method) keep(c *curve, parts []int32, loads []problem.Load) (problem.Outcome, error) {
	outcome, err := m.describe(c, parts)
	outcome.Loads, outcome.Given, outcome.Kept = loads, loads, true
	return outcome, err
}
