package partition

import (
	"math"
	"slices"

	"github.com/meander/meander/internal/kernel/fixed"
	"github.com/meander/meander/partition/internal/bisection"
	"github.com/meander/meander/partition/internal/groups"
	"github.com/meander/meander/partition/internal/hierarchy"
	"github.com/meander/meander/partition/internal/kmeans"
	"github.com/meander/meander/partition/internal/locator"
	"github.com/meander/meander/partition/internal/multilevel"
	"github.com/meander/meander/partition/internal/problem"
	"github.com/meander/meander/partition/internal/proximity"
	"github.com/meander/meander/partition/internal/sfc"
)

// methods are all the methods, each with its work space. This is the one file
// that names them.
type methods struct {
	curve, order             sfc.Method
	bisection                bisection.Method
	multilevel, betweenNodes multilevel.Method
}

func (m *methods) release() {
	for _, method := range []problem.Method{&m.curve, &m.order, &m.bisection, &m.multilevel, &m.betweenNodes} {
		method.Release()
	}
}

// choose returns the method for a call's input. With automatic, it also chooses
// what the options leave open.
func (m *methods) choose(c *call, automatic bool) problem.Improver {
	p, opt := c.problem, c.opt
	if automatic {
		opt.Method = Select
	}
	levels := opt.levels()
	opt.Positions = opt.Positions && levels == nil
	chosen := m.flat(p, opt, automatic, configure(&m.multilevel, opt, automatic))
	if levels != nil {
		between := configure(&m.betweenNodes, opt, automatic)
		if between.PriceFactor = priceBetweenNodes; between.AutoCost {
			// That price follows the cut, which is smaller between a few nodes.
			between.PriceFactor *= math.Sqrt(float64(p.Parts()) / float64(slices.Max(levels[0])+1))
		}
		chosen = hierarchy.Method{
			Levels: levels, Between: m.flat(p, opt, automatic, between), Within: chosen,
			KeepBounds: p.Edges == nil && (opt.Algorithm == RCB || opt.Algorithm == Hilbert && opt.Frame == Aligned),
		}
	}
	if p.Groups != nil {
		chosen = groups.Method{Inner: chosen}
	}
	if p.Points != nil && slices.ContainsFunc(p.Points.Periods, func(period float64) bool { return period > 0 }) {
		chosen = locator.Periodic{Inner: chosen}
	}
	return chosen
}

// guess returns what the last call, with its scale of the weights, suggests of one that
// has current parts. Only the curve can use that: other methods count their own loads.
func (m *methods) guess(in Input, opt Options, scale fixed.Scale) *problem.Guess {
	if len(in.Current) == 0 || len(in.Offsets) > 0 || len(in.Groups) > 0 || opt.Algorithm != Hilbert {
		return nil
	}
	return &problem.Guess{Scale: scale, Onlooker: m.curve.Expect(problem.Input(in), opt.Parts)}
}

// These multiply the price of moving: to another node, and where the graph is only a
// guess, by which the caller's parts should not be judged.
const priceBetweenNodes, priceOfKeeping = 2, 16

// flat returns the method that knows no groups and no hierarchy.
func (m *methods) flat(p *problem.Problem, opt Options, automatic bool, onGraph *multilevel.Method) problem.Improver {
	switch constrained := len(p.Weights) > 1 || p.Fixed != nil; {
	case p.Edges == nil && constrained:
		return m.byProximity(onGraph)
	case p.Edges == nil && automatic && opt.Algorithm == Hilbert:
		onGraph.PriceFactor *= priceOfKeeping
		return proximity.Keeper{Improver: m.geometric(opt), Otherwise: m.byProximity(onGraph)}
	case p.Edges == nil:
		return m.geometric(opt)
	case p.Points == nil || constrained:
		return onGraph
	}
	return seeded{seed: m.geometric(opt), Improver: onGraph}
}

func (m *methods) byProximity(onGraph *multilevel.Method) proximity.Method {
	return proximity.Method{OnGraph: onGraph, Order: m.order.Order}
}

// geometric returns the method for opt.Algorithm.
func (m *methods) geometric(opt Options) problem.Improver {
	m.bisection.Inertial, m.bisection.Rectilinear = opt.Algorithm != RCB, opt.Rectilinear && opt.Algorithm == RCB
	switch opt.Algorithm {
	case RCB, RIB:
		return &m.bisection
	case KMeans:
		return kmeans.Method{Curve: m.curveFor(opt).Order, Fallback: &m.bisection}
	}
	return m.curveFor(opt)
}

func (m *methods) curveFor(opt Options) *sfc.Method {
	m.curve.Select, m.curve.Inertial, m.curve.Positions = opt.Method == Select, opt.Frame == Inertial, opt.Positions
	return &m.curve
}

func configure(m *multilevel.Method, opt Options, automatic bool) *multilevel.Method {
	m.Strong, m.Connected = opt.Effort == Strong, opt.Connected
	m.MoveCost, m.AutoCost, m.PriceFactor = opt.MoveCost, automatic && opt.MoveCost == 0, 1
	return m
}

// seeded is an improver that takes its first parts from another method.
type seeded struct {
	problem.Improver
	seed problem.Method
}

func (s seeded) Partition(env problem.Env, p *problem.Problem, parts []int32) (problem.Outcome, error) {
	seed, err := s.seed.Partition(env, p, parts)
	if err != nil {
		return problem.Outcome{}, err
	}
	outcome, err := s.Improve(env, p, parts)
	outcome.Positions = seed.Positions
	return outcome, err
}
