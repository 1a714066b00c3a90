package multilevel

import (
	"cmp"
	"slices"

	"github.com/meander/meander/partition/internal/graph"
	"github.com/meander/meander/partition/internal/multilevel/kway"
	"github.com/meander/meander/partition/internal/problem"
)

// Method is the multilevel method. Its problems have edges, and no groups.
type Method struct {
	// Strong spends more time for a smaller cut.
	Strong bool
	// Connected asks for every part to be in one piece.
	Connected bool
	// MoveCost is the price, in edge weight, of moving one unit of size.
	MoveCost float64
	// AutoCost lets the method choose that price.
	AutoCost bool
	// PriceFactor multiplies the price, whoever chose it. 0 means 1.
	PriceFactor float64

	// largestBlock, unless it is 0, lets a test see on a small graph what happens on a huge one.
	largestBlock int64
}

// Partition divides the graph from nothing.
func (m *Method) Partition(env problem.Env, p *problem.Problem, parts []int32) (problem.Outcome, error) {
	fresh := *p
	fresh.Current, fresh.MoveSizes = nil, nil
	return m.solve(env, &fresh, nil, parts)
}

// Improve replaces parts by balanced ones with a small cut.
func (m *Method) Improve(env problem.Env, p *problem.Problem, parts []int32) (problem.Outcome, error) {
	return m.solve(env, p, append([]int32{}, parts...), parts)
}

// Release does nothing: the method keeps no work space between calls.
func (m *Method) Release() {}

// solve sets parts, from start unless that is nil.
func (m *Method) solve(env problem.Env, p *problem.Problem, start, parts []int32) (out problem.Outcome, err error) {
	r, err := newRun(env, m, p, start)
	if err != nil {
		return out, err
	}
	best, err := r.solve(start)
	if err != nil {
		return out, err
	}
	env.Clock.Enter("report")
	if out, err = r.describe(best); err != nil {
		return out, err
	}
	copy(parts, best.parts)
	if start == nil || !r.distorted() {
		return out, nil
	}
	given, better, err := r.betterAsGiven(start, out)
	if better {
		copy(parts, start)
		return given, err
	}
	return out, err
}

// describe reports on a solution in the caller's terms. It is collective.
func (r *run) describe(s solution) (out problem.Outcome, err error) {
	p := r.p
	for i, w := range slices.Backward(p.Weights) {
		loads, err := w.Loads(r.env, s.parts, p.Parts())
		if err != nil {
			return out, err
		}
		if out.Unavoidable = out.Unavoidable || p.Targets.Excess(loads, p.Tolerance) > 0; i == 0 {
			out.Loads = loads[:p.Parts()]
		}
	}
	var cut float64
	if s.state != nil && r.edges.Exact {
		cut = r.edges.Scale.Float(s.state.Cut / 2)
	} else if cut, err = graph.EdgeCut(r.env, p, s.parts); err != nil {
		return out, err
	}
	if out.EdgeCut = &cut; r.Connected && s.state != nil {
		out.Disconnected, err = whyDisconnected(s.state)
	}
	return out, err
}

// distorted reports whether the stages saw other weights than the caller's.
func (r *run) distorted() bool {
	return r.edges.Squeezed || slices.ContainsFunc(r.columns, func(c column) bool { return c.capped })
}

// betterAsGiven reports whether, by the caller's own weights, a start that is a
// fit answer has a better balance than the result, or meets the tolerance with a
// smaller cut. It is collective.
func (r *run) betterAsGiven(start []int32, result problem.Outcome) (given problem.Outcome, better bool, err error) {
	p := r.p
	if p.Fixed != nil || r.Connected || len(p.Weights) > 1 {
		return given, false, nil
	}
	loads, err := p.Weights[0].Loads(r.env, start, p.Parts())
	if err != nil || p.Targets.Starved(loads) || !p.Targets.Within(loads, 0x1p300) {
		return given, false, err
	}
	if given, err = r.describe(solution{parts: start}); err != nil {
		return given, false, err
	}
	if given.Unavoidable {
		return given, p.Targets.Imbalance(given.Loads) < p.Targets.Imbalance(result.Loads), nil
	}
	return given, result.Unavoidable || *given.EdgeCut < *result.EdgeCut, nil
}

// price returns what a unit of the finest level's move sizes costs on the scale of
// the edges, as the caller has set it.
func (r *run) price(totalSize int64) float64 {
	total := r.edges.Integer(r.MoveCost * r.p.MoveSizes.Float(totalSize))
	if !(total > 0) { // 0 × ∞ too
		return 0
	}
	return min(total*cmp.Or(r.PriceFactor, 1), kway.MostMigration) / float64(totalSize)
}
