package partition

import (
	"github.com/meander/meander/mpi"
)

// Partition cuts the Hilbert order of all ranks' points into ranges of equal
// weight, or of the sizes in opt. It is collective. For repeated calls, a
// [Partitioner] is faster.
func Partition(c *mpi.Comm, points Points, opt Options) (Result, error) {
	return once(c, func(p *Partitioner) (Result, error) {
		return p.Partition(points, make([]int32, points.count()), opt)
	})
}

// Partition is the function [Partition], but writes to the caller's parts, one
// for each point, and returns that slice in the result. Bad input leaves parts
// as it was. It is collective.
func (p *Partitioner) Partition(points Points, parts []int32, opt Options) (Result, error) {
	defer p.end()
	c, err := p.open("Partition", points, opt, checkLength("parts", len(parts), points.count()))
	switch {
	case err != nil:
		return Result{}, err
	case c.total == 0:
		return c.emptyResult(parts), nil
	case c.present["groups"]:
		return c.inGroups(points.Groups, nil, parts, (*cloud).partition)
	}
	return c.partition(parts)
}

func (c *cloud) emptyResult(parts []int32) Result {
	return Result{Parts: parts, Balance: c.balance(&c.weights, make([]tally, c.opt.Parts))}
}

func (c *cloud) partition(parts []int32) (Result, error) {
	if c.opt.Method == Select && !c.opt.Positions {
		if result, done, err := c.trySelection(parts); done || err != nil {
			return result, err
		}
	}
	s, err := c.sort()
	if err != nil {
		return Result{}, err
	}
	l, err := s.bestLayout(c.sizedParts())
	if err != nil {
		return Result{}, err
	}
	return s.apply(l, parts)
}

// apply sets parts from a layout, and reports on it. It is collective.
func (s *sorted) apply(l *layout, parts []int32) (Result, error) {
	firsts, err := s.assign(parts, l.labels, l.cuts.Position)
	if err != nil {
		return Result{}, err
	}
	result := s.result(l, parts, firsts)
	if s.opt.Positions {
		result.Positions, err = s.positions()
	}
	return result, err
}
