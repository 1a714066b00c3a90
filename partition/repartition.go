package partition

import (
	"cmp"
	"math"
	"slices"

	"github.com/meander/meander/mpi"
)

// Repartition restores balance and moves little. current is each point's part
// now, from any source: a new point takes its parent's. A part at or beyond
// opt.Parts is one that is being closed.
//
// If every part is within the tolerance, nothing moves. Otherwise the parts
// become ranges of the curve, within the tolerance or as near as ranges allow,
// with the cuts and the labels that leave the most weight in place. That needs
// the whole order, so opt.Method makes no difference. It is collective.
func Repartition(c *mpi.Comm, points Points, current []int32, opt Options) (Result, error) {
	return once(c, func(p *Partitioner) (Result, error) {
		return p.Repartition(points, slices.Clone(current), opt)
	})
}

// Repartition is the function [Repartition], but replaces the current parts by
// the new ones, and returns that slice in the result. Bad input leaves parts as
// it was. It is collective.
func (p *Partitioner) Repartition(points Points, parts []int32, opt Options) (Result, error) {
	defer p.end()
	c, err := p.open("Repartition", points, opt,
		cmp.Or(checkLength("parts", len(parts), points.count()), checkParts(parts, math.MaxInt)))
	if err != nil {
		return Result{}, err
	}
	if c.total == 0 {
		return c.emptyResult(parts), nil
	}
	before := slices.Clone(parts)
	loads, err := c.loads(&c.weights, before)
	if err != nil {
		return Result{}, err
	}
	if !c.within(loads, c.opt.Tolerance) {
		if err := c.refit(before); err != nil {
			return Result{}, err
		}
	}
	var result Result
	if c.present["groups"] {
		result, err = c.inGroups(points.Groups, before, parts, (*cloud).rebalance)
	} else {
		result, err = c.rebalance(parts)
	}
	if err != nil {
		return Result{}, err
	}
	result.Moved, err = c.movement(&c.weights, before, parts, loads)
	return result, err
}

// within reports whether the result of loads meets an imbalance, with no point
// in a part that should be empty.
func (c *call) within(loads []tally, imbalance float64) bool {
	for part, limit := range c.targets.limits(sumOf(loads).weight, imbalance) {
		if loads[part].weight > limit || c.targets[part] == 0 && loads[part].count > 0 {
			return false
		}
	}
	return loads[c.opt.Parts].count == 0
}

// rebalance replaces parts by balanced ones near them. It is collective.
func (c *cloud) rebalance(parts []int32) (Result, error) {
	loads, err := c.loads(&c.weights, parts)
	if err != nil {
		return Result{}, err
	}
	if c.within(loads, c.opt.Tolerance) {
		return c.describe(parts)
	}
	r, err := c.newRebalancing(parts, loads)
	if err != nil {
		return Result{}, err
	}
	l, err := r.leastMoving()
	if err != nil {
		return Result{}, err
	}
	starved := l.fills(c.total) && slices.ContainsFunc(l.labels, func(part int32) bool { return loads[part].count == 0 })
	if starved || !c.within(loads, l.floor*slack) {
		return r.apply(l, parts)
	}
	// Ranges would be no better than what is there.
	result, err := c.describe(parts)
	result.Unavoidable = true
	return result, err
}
