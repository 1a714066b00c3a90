package multilevel

import (
	"cmp"
	"slices"

	"github.com/meander/meander/internal/agree"
	"github.com/meander/meander/internal/scratch"
	"github.com/meander/meander/mpi"
	"github.com/meander/meander/partition/internal/graph"
	"github.com/meander/meander/partition/internal/multilevel/coarsen"
	"github.com/meander/meander/partition/internal/multilevel/distribute"
	"github.com/meander/meander/partition/internal/multilevel/kway"
	"github.com/meander/meander/partition/internal/problem"
)

const (
	// largestBlock is the size above which a part is not brought to one rank whole.
	largestBlock = 1 << 18
	// No part should end under floor times its target. Where moving has a price,
	// filling parts is not worth as much.
	floor, pricedFloor = 0.905, 0.5
)

// run is one call: the problem in the terms of the stages.
type run struct {
	*Method
	env     problem.Env
	p       *problem.Problem
	edges   graph.Scaled
	columns []column
	goal    *kway.Goal
	// sizes are the points' move sizes, if they have current parts.
	sizes     []int64
	totalSize int64
}

// solution is parts for the caller's points, and the state that they come from.
type solution struct {
	parts []int32
	state *kway.State
}

// newRun is collective. start may be nil.
func newRun(env problem.Env, m *Method, p *problem.Problem, start []int32) (r *run, err error) {
	env.Clock.Enter("distribute")
	// The levels take a few times the memory of the graph.
	if err := problem.Reserve(env, p.Census, int64(p.Local)*int64(32+16*len(p.Weights))+16*int64(len(p.Edges.Neighbors))); err != nil {
		return nil, err
	}
	r = &run{Method: m, env: env, p: p, columns: make([]column, len(p.Weights))}
	if r.edges, err = graph.RowsOf(p).Scale(env.Comm, p.Edges.Weights != nil); err != nil {
		return nil, err
	}
	for i, w := range p.Weights {
		if r.columns[i], err = newColumn(env, p, w); err != nil {
			return nil, err
		}
	}
	if r.goal, err = newGoal(env, p, r.columns, start); err != nil {
		return nil, err
	}
	if p.Current != nil {
		r.sizes = scratch.Make[int64](p.Local)
		p.MoveSizes.Fill(r.sizes, 0)
		total := []int64{0}
		for _, size := range r.sizes {
			total[0] += size
		}
		err = mpi.AllReduce(env.Comm, total, mpi.Sum)
		r.totalSize, r.goal.Price = total[0], r.price(total[0])
	}
	if len(p.Weights) == 1 {
		if r.goal.Floor = floor; r.priced() {
			r.goal.Floor = pricedFloor
		}
	}
	return r, err
}

// priced reports whether moving costs anything.
func (r *run) priced() bool { return r.goal.Price > 0 || r.AutoCost && r.totalSize > 0 }

// solve improves on start, or partitions from nothing if that is nil. It is collective.
func (r *run) solve(start []int32) (s solution, err error) {
	r.env.Clock.Enter("distribute")
	blocks, count := r.blocks(start)
	largest := cmp.Or(r.largestBlock, largestBlock)
	a, err := distribute.Arrange(r.env, r.edges.Rows, r.edges.Scale, blocks, count, largest)
	if err != nil {
		return s, graph.RowsOf(r.p).Explain(r.env, err)
	}
	finest, err := r.finest(a, start)
	if err != nil {
		return s, err
	}
	goal := *r.goal
	c := cycle{env: r.env, goal: &goal, effort: r.effort(), connected: r.Connected, finest: finest, largestBlock: largest}
	if start == nil {
		goal.Price = 0
	} else {
		c.afresh = func() ([]int32, error) {
			fresh, err := r.solve(nil)
			if err != nil {
				return nil, err
			}
			return distribute.Forward(a, fresh.parts)
		}
		if r.AutoCost && r.totalSize > 0 {
			c.pricePerCut = cmp.Or(r.PriceFactor, 1) / float64(r.totalSize)
		}
	}
	if s.state, err = c.search(); err != nil {
		return s, err
	}
	r.env.Clock.Enter("distribute")
	s.parts, err = distribute.Backward(a, s.state.Parts)
	return s, err
}

// blocks labels the points that are to lie together: those of one part. Closed
// parts beyond the last get labels of their own, as far as those go.
func (r *run) blocks(start []int32) (labels []int32, count int) {
	labels, k := scratch.Make[int32](r.p.Local), int32(r.p.Parts())
	if start == nil {
		return labels, 1
	}
	for i, part := range start {
		if labels[i] = part; part >= k {
			labels[i] = k + part%k
		}
	}
	for i, part := range r.p.Fixed {
		if part >= 0 {
			labels[i] = part
		}
	}
	return labels, 2 * int(k)
}

// finest returns the level of the points themselves. It is collective.
func (r *run) finest(a *distribute.Arrangement, start []int32) (l *coarsen.Level, err error) {
	columns := make([][]int64, len(r.columns))
	for i, c := range r.columns {
		columns[i] = c.values
	}
	if l, err = levelOf(a, r.goal, columns); err != nil {
		return nil, err
	}
	if l.Fixed, err = distribute.Forward(a, r.p.Fixed); err != nil || start == nil {
		return l, err
	}
	if l.Start, err = distribute.Forward(a, start); err != nil {
		return nil, err
	}
	for v, part := range l.Start {
		if !l.Free(int32(v)) {
			l.Start[v] = l.Fixed[v]
		} else if !r.goal.Open(part) {
			l.Start[v] = -1
		}
	}
	if l.Current, err = distribute.Forward(a, r.p.Current); err != nil {
		return nil, err
	}
	if l.MoveSizes, err = distribute.Forward(a, r.sizes); err != nil || !r.priced() {
		return l, err
	}
	// A cluster must have one home, for its price to be known.
	if differ, err := agree.Any(r.env.Comm, !slices.Equal(l.Start, l.Current)); err != nil || differ {
		l.Classes = l.Current
		return l, err
	}
	return l, nil
}

// levelOf returns an arrangement as a level, given each weight of its points. It is collective.
func levelOf(a *distribute.Arrangement, goal *kway.Goal, columns [][]int64) (*coarsen.Level, error) {
	l := &coarsen.Level{Graph: a.Graph, Width: len(columns), Blocks: a.Blocks}
	if l.Width > 1 {
		l.Weights = scratch.Make[int64](a.N * l.Width)
	}
	for i, column := range columns {
		values, err := distribute.Forward(a, column)
		if err != nil {
			return nil, err
		}
		if l.Width == 1 {
			l.Weights = values
			break
		}
		for v, value := range values {
			l.Weights[v*l.Width+i] = value
		}
	}
	l.Masses = goal.Masses(l.Weights)
	return l, nil
}
