package multilevel

import (
	"github.com/meander/meander/internal/idmap"
	"github.com/meander/meander/internal/scratch"
	"github.com/meander/meander/partition/internal/multilevel/kway"
)

// search runs the cycle, and as many more as the effort allows. Each finds another
// partition, and then improves the better of the two on levels that keep both
// their borders, after Sanders and Schulz, "Distributed evolutionary graph
// partitioning" (2012). It is collective.
func (c *cycle) search() (*kway.State, error) {
	best, err := c.run()
	for i := 0; i < c.effort.cycles && err == nil; i++ {
		best, err = c.combine(best, uint64(2*i+1))
	}
	return best, err
}

// combine is one step of search, and takes two seeds from the given one on.
func (c *cycle) combine(best *kway.State, seed uint64) (_ *kway.State, err error) {
	other, classes := best, c.finest.Current
	if c.goal.Price == 0 {
		if other, err = c.again(seed, nil, nil).run(); err != nil {
			return nil, err
		}
		if best, other, err = c.ranked(best, other); err != nil {
			return nil, err
		}
		classes = nil
	}
	n := c.finest.Graph.N
	combined, err := c.again(seed+1, best.Parts[:n], overlay(n, best.Parts, other.Parts, classes)).run()
	if err == nil {
		best, _, err = c.ranked(combined, best)
	}
	return best, err
}

// ranked keeps the order of two states, unless the second outranks the first. It is collective.
func (c *cycle) ranked(a, b *kway.State) (better, worse *kway.State, err error) {
	first, err := a.ScoreWithin(c.goal.Limits)
	if err != nil {
		return nil, nil, err
	}
	second, err := b.ScoreWithin(c.goal.Limits)
	if second.Outranks(first) {
		return b, a, err
	}
	return a, b, err
}

// again returns another cycle on the same graph, from start unless that is nil.
func (c *cycle) again(seed uint64, start, classes []int32) *cycle {
	next, finest := *c, *c.finest
	finest.Start, finest.Classes, finest.Coarser = start, classes, nil
	next.finest, next.seed, next.afresh, next.pricePerCut, next.inherited = &finest, seed*0x9e3779b97f4a7c15, nil, 0, start != nil
	next.frugal = false
	return &next
}

// overlay returns classes that keep vertices apart if any of the labellings does.
// Those that are nil are left out.
func overlay(n int, labellings ...[]int32) []int32 {
	classes := scratch.Make[int32](n)
	for _, labels := range labellings {
		var pairs idmap.Numbering
		for v := 0; v < n && labels != nil; v++ {
			classes[v] = pairs.Add(int64(classes[v])<<32 | int64(uint32(labels[v])))
		}
	}
	return classes
}
