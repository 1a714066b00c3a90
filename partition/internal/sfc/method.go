package sfc

import (
	"github.com/meander/meander/internal/scratch"
	"github.com/meander/meander/mpi"
	"github.com/meander/meander/partition/internal/histogram"
	"github.com/meander/meander/partition/internal/problem"
	"github.com/meander/meander/partition/internal/samplesort"
)

// Method balances the first weight along the curve.
type Method struct {
	// Select finds a partition's cuts from histograms where that serves, in place of
	// a full sort. Improve always does.
	Select bool
	// Inertial lays the curve along the points' principal axes.
	Inertial bool
	// Positions asks for each point's place on the curve.
	Positions bool

	sorter            samplesort.Sorter
	selection         histogram.Workspace
	sampled, nearCuts subset
	surveyor          localSurveyor
	last              precedent
	indices           scratch.Buffer[int32] // of a preview
}

// Release gives the work space back.
func (m *Method) Release() {
	m.sorter.Release()
	m.selection.Release()
	m.sampled.release()
	m.nearCuts.release()
	m.surveyor.release()
	m.indices.Release()
	m.last = precedent{}
}

// Partition cuts the curve into ranges, in the order of their parts.
func (m *Method) Partition(env problem.Env, p *problem.Problem, parts []int32) (problem.Outcome, error) {
	m.last = precedent{}
	f, err := m.fitFrame(env, sourceOf(p))
	if err != nil {
		return problem.Outcome{}, err
	}
	c := newCurve(env, p, f)
	outcome, err := m.partition(c, parts)
	return m.describing(c, outcome), err
}

func (m *Method) partition(c *curve, parts []int32) (problem.Outcome, error) {
	if m.Select && m.selects(c) {
		if outcome, done, err := m.trySelection(c, parts); done || err != nil {
			return outcome, err
		}
	}
	sorted, err := m.sortOver(c, parts)
	if err != nil {
		return problem.Outcome{}, err
	}
	r := newRanges(c.p, c.p.Targets.Open(), sorted.Chain.Weight)
	if err := r.cutSorted(c.env, sorted, goal{wanted: r.ideal(sorted.Chain.Weight)}); err != nil {
		return problem.Outcome{}, err
	}
	return m.apply(c, sorted, r, parts)
}

// sortOver sorts for apply, where what parts hold is no longer needed. It is collective.
func (m *Method) sortOver(c *curve, parts []int32) (*samplesort.Sorted, error) {
	if m.wantsPositions(c.p) { // they are read after the parts are set
		parts = nil
	}
	return m.sorter.SortOver(c.input(), parts)
}

// Order returns each local point's place on the curve. It is collective.
func (m *Method) Order(env problem.Env, p *problem.Problem) ([]int64, error) {
	f, err := m.fitFrame(env, p)
	if err != nil {
		return nil, err
	}
	return m.positions(newCurve(env, p, f))
}

func (m *Method) positions(c *curve) ([]int64, error) {
	sorted, err := m.sorter.Sort(c.input())
	if err != nil {
		return nil, err
	}
	return sorted.Positions()
}

// sourceOf returns the caller's own points, over which the curve is laid even if
// groups stand for them.
func sourceOf(p *problem.Problem) *problem.Problem {
	if p.Source != nil {
		return p.Source
	}
	return p
}

func (m *Method) wantsPositions(p *problem.Problem) bool {
	return m.Positions && p.Source == nil
}

// fitFrame lays the curve's cube over the points. It is collective.
func (m *Method) fitFrame(env problem.Env, p *problem.Problem) (*frame, error) {
	f := alignedFrame(p.Points.Bounds)
	if !m.Inertial || f.curveDim() == 1 {
		return f, nil
	}
	env.Clock.Enter("frame")
	return f.turned(env, p.Points)
}

// describing lets an outcome be told for other points on the same curve.
func (m *Method) describing(c *curve, outcome problem.Outcome) problem.Outcome {
	outcome.Describe = func(source *problem.Problem, parts []int32) (problem.Outcome, error) {
		return m.describe(newCurve(c.env, source, c.frame), parts)
	}
	return outcome
}

// apply sets parts from ranges, and reports on them. It is collective.
func (m *Method) apply(c *curve, sorted *samplesort.Sorted, r *ranges, parts []int32) (problem.Outcome, error) {
	firsts, err := c.assign(sorted, r.labels, r.cuts.Position, parts)
	if err != nil {
		return problem.Outcome{}, err
	}
	outcome := c.outcome(r, firsts)
	if m.wantsPositions(c.p) {
		outcome.Positions, err = sorted.Positions()
	}
	return outcome, err
}

// assign sets parts for ranges that end at the given positions. It returns the
// coordinates of each part's first point. It is collective.
func (c *curve) assign(sorted *samplesort.Sorted, labels []int32, positions []int64, parts []int32) ([]float64, error) {
	firsts, err := sorted.Assign(parts, labels, positions, c.p.Parts())
	if err != nil {
		return nil, err
	}
	coords := make([]float64, len(firsts)*c.points.Dim)
	for part, i := range firsts {
		if i >= 0 {
			copy(coords[part*c.points.Dim:], c.points.At(int(i)))
		}
	}
	// One rank knows each point, and a sum of bits tells the others.
	return coords, mpi.AllReduce(c.env.Comm, problem.View[uint64](coords), mpi.Sum)
}

// outcome reports on ranges, given the coordinates of each part's first point.
func (c *curve) outcome(r *ranges, firstByPart []float64) problem.Outcome {
	p, dim := c.p, c.points.Dim
	loads, used, firsts := make([]problem.Load, p.Parts()), make([]int32, 0, len(r.labels)), make([]float64, 0, len(firstByPart))
	for j, load := range r.loads() {
		part := r.labels[j]
		if loads[part] = load; load.Count > 0 {
			used, firsts = append(used, part), append(firsts, firstByPart[int(part)*dim:][:dim]...)
		}
	}
	return problem.Outcome{
		Loads:       loads,
		Unavoidable: r.lowerBound >= p.Tolerance && p.Targets.Excess(loads, p.Tolerance) > 0,
		Locator:     newCuts(c.frame, p.Parts(), used, firsts[dim:]),
	}
}
