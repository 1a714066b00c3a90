package hierarchy

import (
	"cmp"

	"github.com/meander/meander/partition/internal/problem"
)

// Method divides level by level.
type Method struct {
	Levels Levels
	// Between divides points among nodes, and Within among the parts of one.
	Between, Within problem.Improver
	// KeepBounds makes each node's points keep the box that the nodes were cut in.
	// Ranges of one curve are then cut from that same curve, and boxes fill their node's.
	KeepBounds bool
}

// Release gives the inner methods' work space back.
func (m Method) Release() {
	m.Between.Release()
	m.Within.Release()
}

// Partition divides the points from nothing.
func (m Method) Partition(env problem.Env, p *problem.Problem, parts []int32) (problem.Outcome, error) {
	return m.solve(env, p, nil, parts)
}

// Improve first balances the nodes, and then each node's parts.
func (m Method) Improve(env problem.Env, p *problem.Problem, parts []int32) (problem.Outcome, error) {
	return m.solve(env, p, append([]int32{}, parts...), parts)
}

// solve sets parts. start is optional, as the arrays of a problem are.
func (m Method) solve(env problem.Env, p *problem.Problem, start, parts []int32) (problem.Outcome, error) {
	if len(m.Levels) == 0 {
		return problem.Solve(env, m.Within, p, start, parts)
	}
	nodes := newNodes(m.Levels[0])
	if len(nodes.parts) == 1 || len(nodes.parts) == p.Parts() {
		m.Levels = m.Levels[1:]
		return m.solve(env, p, start, parts)
	}
	top, err := m.nodeProblem(env, p, nodes, start)
	if err != nil {
		return problem.Outcome{}, err
	}
	nodeOf := make([]int32, p.Local)
	between, err := problem.Solve(env, m.Between, top, nodes.nodesOf(start), nodeOf)
	if err != nil {
		return problem.Outcome{}, err
	}
	d := &division{method: m, env: env, nodes: nodes, nodeOf: nodeOf, start: start, between: between}
	outcome, err := d.run(p, top, parts)
	if err != nil {
		return problem.Outcome{}, err
	}
	return m.complete(env, p, parts, outcome)
}

// nodeProblem returns the problem whose parts are the nodes. It is collective.
func (m Method) nodeProblem(env problem.Env, p *problem.Problem, nodes *nodes, start []int32) (*problem.Problem, error) {
	top := *p
	top.Targets, top.Source = p.Targets.Merged(nodes.of, len(nodes.parts)), nil
	top.Current, top.Fixed = nodes.nodesOf(p.Current), nodes.nodesOf(p.Fixed)
	// Each level gets an even share of the slack.
	top.Tolerance = 1 + (p.Tolerance-1)/float64(len(m.Levels)+1)
	if start == nil {
		return &top, nil
	}
	// Parts within the tolerance are no reason to move anything between nodes.
	if settled, err := p.Settled(env, start); !settled {
		return &top, err
	}
	for _, w := range p.Weights {
		loads, err := w.Loads(env, nodes.nodesOf(start), top.Parts())
		if err != nil {
			return nil, err
		}
		top.Tolerance = max(top.Tolerance, top.Targets.Imbalance(loads[:top.Parts()]))
	}
	return &top, nil
}

// complete checks the promises. A node's points may be too few or too heavy for
// its parts, and then balance comes before the hierarchy. It is collective.
func (m Method) complete(env problem.Env, p *problem.Problem, parts []int32, outcome problem.Outcome) (problem.Outcome, error) {
	if settled, err := p.Settled(env, parts); settled || err != nil {
		return outcome, err
	}
	flat := *p
	flat.Current, flat.MoveSizes, flat.Source = append([]int32{}, parts...), cmp.Or(p.MoveSizes, p.Weights[0]), nil
	outcome, err := m.Within.Improve(env, &flat, parts)
	outcome.Describe, outcome.Given, outcome.Moved, outcome.Kept = nil, nil, nil, false
	return outcome, err
}
