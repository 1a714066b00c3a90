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
	if settled(p, loads, p.Tolerance) {
		c := newCurve(env, p, f)
		c.seen, _ = given.Onlooker.(*endSearch)
		outcome, err := m.keep(c, parts, loads)
		if given.Room != nil && outcome.Locator != nil {
			m.settledIn = f
		}
		return m.describing(c, outcome), err
	}
	given.Detach(p)
	f, v, err := m.examine(env, p, current{parts, loads, given}, f)
	if err != nil {
		return problem.Outcome{}, err
	}
	c := newCurve(env, p, f)
	outcome, err := m.repartition(c, v, parts, loads)
	outcome.Given, outcome.Reshaped = loads, !v.nearlyRanges()
	return m.describing(c, outcome), err
}

// Expect returns what looks for the cuts while a call's input is checked, if the last call
// left ranges as they were. Most calls that follow such a one do the same, on the same curve.
func (m *Method) Expect(in problem.Input, parts int) problem.Onlooker {
	f := m.settledIn
	if m.settledIn = nil; f == nil || f.dim() != in.Dim {
		return nil
	}
	return &endSearch{points: &labelled{problem.Points{Dim: in.Dim, Coords: in.Coords}, in.Current}, frame: f, parts: parts}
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
// on the input alone, since the two give different cuts. It is collective.
func (m *Method) repartition(c *curve, v *survey, parts []int32, loads []problem.Load) (problem.Outcome, error) {
	total := problem.Sum(loads).Weight
	if margin, fine := fineMargin(c.p, total); fine && v.nearlyRanges() {
		return m.repartitionFine(newLocator(c, v, parts), &fineAxis{p: c.p, total: total, margin: margin}, loads)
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

// repartitionFine chooses the cuts from the parts' places alone, and then sorts only
// the points near them if it can. It is collective.
func (m *Method) repartitionFine(l *locator, a *fineAxis, loads []problem.Load) (outcome problem.Outcome, err error) {
	c, parts := l.curve, l.parts
	var h *histogram.Histogram
	if m.selects(c) {
		h, err = m.takeHistogram(l.input(), c.p, parts)
	} else {
		l.scan()
	}
	if err != nil {
		return outcome, err
	}
	c.env.Clock.Enter("cuts")
	if a.places, err = l.places(loads); err != nil {
		return outcome, err
	}
	r, g, err := shiftFine(a)
	if err != nil {
		return outcome, err
	}
	if h != nil {
		if outcome, done, err := m.selectParts(c, h, r, g); done || err != nil {
			return outcome, err
		}
	}
	sorted, err := m.sortOver(c, parts)
	if err != nil {
		return outcome, err
	}
	if err := r.cutSorted(c.env, sorted, g); err != nil {
		return outcome, err
	}
	return m.apply(c, sorted, r, parts)
}

func (m *Method) keep(c *curve, parts []int32, loads []problem.Load) (problem.Outcome, error) {
	outcome, err := m.describe(c, parts)
	outcome.Loads, outcome.Given, outcome.Kept = loads, loads, true
	return outcome, err
}
