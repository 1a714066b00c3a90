package sfc

import (
	"cmp"
	"slices"

	"github.com/meander/meander/internal/route"
	"github.com/meander/meander/mpi"
	"github.com/meander/meander/partition/internal/problem"
)

// describe reports on parts that were not made from cuts. It is collective.
func (m *Method) describe(c *curve, parts []int32) (outcome problem.Outcome, err error) {
	c.env.Clock.Enter("cuts")
	cuts, err := c.cutsBetween(parts)
	if cuts != nil {
		outcome.Locator = cuts
	}
	if err == nil && m.wantsPositions(c.p) {
		outcome.Positions, err = m.positions(c)
	}
	return outcome, err
}

// cutsBetween returns the cuts between parts that are ranges of the curve, and
// nil for any others. It is collective.
func (c *curve) cutsBetween(parts []int32) (*Cuts, error) {
	l, err := c.layoutOf(parts)
	if err != nil || l.overlap > 0 {
		return nil, err
	}
	return newCuts(c.frame, c.p.Parts(), l.labels, route.Picked(l.ends.Coords, l.firsts[1:], l.ends.Dim)), nil
}

// layout is how some parts lie along the curve.
type layout struct {
	// labels has those that are not empty in the order of their first points, and firsts has
	// the places of these among ends.
	labels, firsts []int32
	ends           *labelled
	// overlap is 1 if some part starts before the one before it ends, and -1 if each starts after.
	// Otherwise it is 0: some part starts at the very spot where another ends.
	overlap int
}

// layoutOf is collective.
func (c *curve) layoutOf(parts []int32) (*layout, error) {
	local := c.seen
	if local == nil {
		local = c.searchEnds(&labelled{*c.points, parts})
	}
	ends, err := c.gatherEnds(local.ends())
	if err != nil {
		return nil, err
	}
	stretches, compare := c.searchEnds(ends).stretches()
	slices.SortFunc(stretches, func(a, b stretch) int {
		if order := compare(a.first, b.first); order != 0 {
			return order
		}
		return cmp.Or(compare(a.last, b.last), cmp.Compare(a.part, b.part))
	})
	l := &layout{labels: make([]int32, len(stretches)), firsts: make([]int32, len(stretches)), ends: ends, overlap: -1}
	for j, s := range stretches {
		if l.labels[j], l.firsts[j] = s.part, s.first.point; j > 0 {
			l.overlap = max(l.overlap, compare(stretches[j-1].last, s.first))
		}
	}
	return l, nil
}

// gatherEnds returns points among which are the first and the last of each part that
// has any, from all ranks and on all. It is collective.
func (c *curve) gatherEnds(ends *labelled) (_ *labelled, err error) {
	const endsPerPart = 4 // up to which a part's candidates need not meet on one rank first
	count := []int{len(ends.parts)}
	if err = mpi.AllReduce(c.env.Comm, count, mpi.Sum); err == nil && count[0] > endsPerPart*c.p.Parts() {
		ends, err = c.meet(ends)
	}
	if err != nil {
		return nil, err
	}
	if ends.Coords, err = route.Joined(c.env.Comm, ends.Coords); err != nil {
		return nil, err
	}
	ends.parts, err = route.Joined(c.env.Comm, ends.parts)
	return ends, err
}

// meet sends each part's ends to one rank, and returns the ends of those that arrive. It
// is collective.
func (c *curve) meet(ends *labelled) (*labelled, error) {
	comm := c.env.Comm
	way, parts, err := route.Deliver(comm, route.Spread(ends.parts, c.p.Parts(), comm.Size()), ends.parts)
	if err != nil {
		return nil, err
	}
	coords, err := route.Send(way, ends.Coords, ends.Dim)
	if err != nil {
		return nil, err
	}
	return c.searchEnds(&labelled{problem.Points{Dim: ends.Dim, Coords: coords}, parts}).ends(), nil
}

// ends returns the first and the last of each part's points.
func (s *endSearch) ends() *labelled {
	stretches, _ := s.stretches()
	points, ends := s.points, make([]int32, 0, 2*len(stretches))
	for _, found := range stretches {
		ends = append(ends, found.first.point, found.last.point)
	}
	return &labelled{problem.Points{Dim: points.Dim, Coords: route.Picked(points.Coords, ends, points.Dim)}, route.Picked(points.parts, ends, 1)}
}
