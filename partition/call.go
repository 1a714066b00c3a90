package partition

import (
	"cmp"
	"slices"

	"github.com/meander/meander/internal/agree"
	"github.com/meander/meander/partition/internal/graph"
	"github.com/meander/meander/partition/internal/problem"
)

// call is one collective call whose arguments all ranks have accepted.
type call struct {
	env     problem.Env
	problem *problem.Problem
	opt     Options // with its defaults filled in
	methods *methods
	given   problem.Given
	// lazy reports that the problem's current parts began as the very ones to be set.
	lazy bool
}

// begin checks the arguments of a call on n local points. fault is what the caller
// has found wrong already. It is collective, and fails on all ranks or on none.
func (p *Partitioner) begin(name string, in Input, n int, opt Options, fault error) (c *call, err error) {
	if p.comm == nil {
		return nil, ErrClosed
	}
	p.clock.Phases = p.clock.Phases[:0]
	p.clock.Enter("check")
	opt = opt.withDefaults(p.comm.Size())
	c = &call{env: problem.Env{Comm: p.comm, Team: &p.team, Threads: opt.Threads, Clock: &p.clock}, opt: opt, methods: &p.methods}
	c.problem, c.given, err = problem.New(c.env, problem.Request{
		Input: problem.Input(in), Count: n,
		Parts: opt.Parts, Sizes: opt.Sizes, Tolerance: opt.Tolerance, WeightCount: opt.WeightCount,
		Bounds: problem.Box(opt.Bounds), Periods: opt.Periods,
		Settings: append([]agree.Setting{agree.Text("the function called", name)}, opt.settings()...),
		Err:      cmp.Or(fault, opt.Check()), Guess: p.methods.guess(in, opt, p.scale),
	})
	if err == nil {
		p.scale = c.problem.Weights[0].Scale()
	}
	if err == nil && c.problem.Edges != nil {
		// The graph is built at least once, with 32-bit indices and 64-bit weights.
		err = problem.Reserve(c.env, c.problem.Census, 24*int64(n)+4*int64(len(in.Neighbors)))
	}
	return c, err
}

// end must be deferred by all that begin a call. Until then it also keeps p, and
// with it the work space, from being collected.
func (p *Partitioner) end() {
	p.clock.Stop()
	p.team.Dismiss()
}

// runFromCurrent is run from the problem's current parts, if it has any. They may share
// memory with parts, and are set aside only once some are to change.
func (p *Partitioner) runFromCurrent(c *call, m problem.Improver, parts []int32) (Result, error) {
	if c.problem.Current != nil && c.problem.Edges == nil {
		if copy(parts, c.problem.Current) > 0 { // without points, parts may be nil
			c.problem.Current = parts
		}
		c.given.Room, c.lazy = p.current.Take, true
	}
	return c.run(m, c.problem.Current, parts)
}

// run sets parts by a method, and reports on them. The method improves on start,
// unless that is nil. That may share memory with parts only if there is a graph, or
// if it can be detached. It is collective.
func (c *call) run(m problem.Improver, start, parts []int32) (Result, error) {
	work := parts
	if c.problem.Edges != nil { // faults in a graph come to light late, and must leave parts alone
		work = slices.Clone(parts)
	}
	if !c.lazy { // the check may have seen other parts than start
		c.given = problem.Given{}
	}
	outcome, err := c.solve(m, start, work)
	if err != nil {
		return Result{}, err
	}
	if c.lazy {
		if outcome.Given == nil { // their loads are then counted anew
			c.given.Preserve(c.problem)
		}
		start = c.problem.Current
	}
	c.env.Clock.Enter("report")
	result, err := c.report(outcome, work)
	if err == nil && start != nil && c.problem.Total > 0 {
		err = c.measureMovement(&result, start, outcome)
	}
	if err != nil {
		return Result{}, err
	}
	if result.Parts = parts; c.problem.Edges != nil {
		copy(parts, work)
	}
	return result, nil
}

func (c *call) solve(m problem.Improver, start, parts []int32) (problem.Outcome, error) {
	if c.problem.Total == 0 {
		return problem.Outcome{}, nil
	}
	if !c.lazy {
		return problem.Solve(c.env, m, c.problem, start, parts)
	}
	return problem.ImproveInPlace(c.env, m, c.problem, parts, &c.given)
}

// report completes what a method has said of its parts. It is collective.
func (c *call) report(o problem.Outcome, parts []int32) (r Result, err error) {
	p := c.problem
	r = Result{Parts: parts, Positions: o.Positions, Disconnected: o.Disconnected}
	if o.Locator != nil {
		r.Cuts = &Cuts{o.Locator}
	}
	if r.Balance, r.Unmet, err = c.measureBalance(parts, o.Loads); err != nil {
		return r, err
	}
	r.Unavoidable = o.Unavoidable || len(r.Unmet) > 0
	if c.opt.Positions && r.Positions == nil && p.Points != nil {
		if r.Positions, err = c.methods.curveFor(c.opt).Order(c.env, p); err != nil {
			return r, err
		}
	}
	if p.Edges == nil {
		return r, nil
	}
	if o.EdgeCut != nil {
		r.EdgeCut = *o.EdgeCut
	} else if r.EdgeCut, err = graph.EdgeCut(c.env, p, parts); err != nil {
		return r, err
	}
	if c.opt.NeighborParts {
		r.NeighborParts, err = problem.AtFarEnds(c.env, p, parts)
	}
	return r, err
}
