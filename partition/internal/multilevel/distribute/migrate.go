package distribute

import (
	"github.com/meander/meander/internal/agree"
	"github.com/meander/meander/internal/route"
	"github.com/meander/meander/internal/scratch"
	"github.com/meander/meander/partition/internal/graph"
)

// migrate sends off the rows whose blocks live elsewhere, and returns those that
// arrive and their blocks. Touching new memory is most of what this costs, so the
// rows that stay are not copied. It is collective.
func (a *Arrangement) migrate(r graph.Rows, blocks []int32, count int, total uint64) (here graph.Rows, _ []int32, err error) {
	c := a.env.Comm
	if c.Size() == 1 {
		return here, nil, nil
	}
	if err := a.findRoute(blocks, count, total); err != nil {
		return here, nil, err
	}
	if here.IDs, err = route.Send(a.route, r.IDs, 1); err != nil {
		return here, nil, err
	}
	if blocks, err = route.Send(a.route, blocks, 1); err != nil {
		return here, nil, err
	}
	if here.Offsets, here.Neighbors, err = route.SendRows(a.route, r.Offsets, r.Neighbors); err != nil {
		return here, nil, err
	}
	weighted, err := agree.Any(c, len(r.Weights) > 0)
	if weighted && err == nil {
		_, here.Weights, err = route.SendRows(a.route, r.Offsets, r.Weights)
	}
	return here, blocks, err
}

// findRoute sets the way to the homes of count blocks, which have total points, and notes
// the points that stay. It is collective.
func (a *Arrangement) findRoute(blocks []int32, count int, total uint64) error {
	c := a.env.Comm
	s, err := takeCensus(c, blocks, count)
	if err != nil {
		return err
	}
	ranks, err := s.homes(total)
	if err != nil {
		return err
	}
	a.staying = scratch.Make[int32](len(blocks))[:0]
	for i, rank := range ranks {
		if int(rank) == c.Rank() {
			ranks[i], a.staying = -1, append(a.staying, int32(i))
		}
	}
	a.route, err = route.New(c, ranks)
	return err
}
