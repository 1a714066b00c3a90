package graph

import (
	"cmp"
	"math/bits"
	"slices"

	"github.com/meander/meander/internal/radix"
	"github.com/meander/meander/internal/route"
	"github.com/meander/meander/mpi"
)

// Arrangement is a graph whose vertices lie in order of block, and then of id,
// with every block whole on one rank. A block is a part, or a compact portion
// of a large one. So the vertices' numbers depend only on the input as a set,
// neighbours are mostly on the same rank and near in memory, and serial work
// inside a block gives the same answer on any number of ranks.
type Arrangement struct {
	*Graph
	// Blocks is the block of each owned vertex.
	Blocks []int32

	route  *route.Route // nil on a single rank, where nothing travels
	places []int32      // the vertex of each point that arrived
}

// Arrange builds the graph of points that lie in count parts, dividing those of
// more than largest points into blocks. It is collective, and returns
// [ErrInconsistent] on all ranks or on none.
func Arrange(c *mpi.Comm, r Rows, scale Scale, parts []int32, count int, largest int64) (*Arrangement, error) {
	if ok, err := r.mutual(c); !ok || err != nil {
		return nil, cmp.Or(err, ErrInconsistent)
	}
	blocks, sizes, err := chooseBlocks(c, r, parts, count, largest)
	if err != nil {
		return nil, err
	}
	a := new(Arrangement)
	if c.Size() > 1 {
		if r, blocks, err = a.migrate(c, r, blocks, sizes); err != nil {
			return nil, err
		}
	}
	a.place(r.IDs, blocks, len(sizes))
	a.Graph, err = assemble(c, r, a.places, scale)
	return a, err
}

// migrate sends each block to the rank whose even share of the points holds
// its middle, and returns the rows that arrive and their blocks.
func (a *Arrangement) migrate(c *mpi.Comm, r Rows, blocks []int32, sizes []int64) (Rows, []int32, error) {
	starts, homes := route.Starts(sizes), make([]int32, len(sizes))
	for b, size := range sizes {
		hi, lo := bits.Mul64(uint64(starts[b]+size/2), uint64(c.Size()))
		home, _ := bits.Div64(hi, lo, uint64(starts[len(sizes)])+1)
		homes[b] = int32(home)
	}
	ranks := make([]int32, len(blocks))
	route.Gather(ranks, homes, blocks, 1)

	var (
		here Rows
		err  error
	)
	if a.route, blocks, err = Deliver(c, ranks, blocks); err != nil {
		return here, nil, err
	}
	if here.IDs, err = route.Send(a.route, r.IDs, 1); err != nil {
		return here, nil, err
	}
	if here.Offsets, here.Neighbors, err = route.SendRows(a.route, r.Offsets, r.Neighbors); err != nil {
		return here, nil, err
	}
	weighted, err := onAnyRank(c, len(r.Weights) > 0)
	if weighted && err == nil {
		_, here.Weights, err = route.SendRows(a.route, r.Offsets, r.Weights)
	}
	return here, blocks, err
}

// place orders the points by block and then by id.
func (a *Arrangement) place(ids []int64, blocks []int32, count int) {
	next := make([]int32, count)
	for _, b := range blocks {
		next[b]++
	}
	a.Blocks = make([]int32, 0, len(ids))
	for b, size := range next {
		next[b] = int32(len(a.Blocks))
		for range size {
			a.Blocks = append(a.Blocks, int32(b))
		}
	}
	a.places = make([]int32, len(ids))
	order := ascending(ids)
	for i := range ids {
		if order != nil {
			i = int(order[i].Value)
		}
		a.places[i] = next[blocks[i]]
		next[blocks[i]]++
	}
}

// ascending returns the order that sorts ids, or nil if they are sorted.
func ascending(ids []int64) []radix.Pair {
	if slices.IsSorted(ids) {
		return nil
	}
	order := make([]radix.Pair, len(ids))
	for i, id := range ids {
		order[i] = radix.Pair{Key: uint64(id) ^ 1<<63, Value: uint64(i)}
	}
	radix.Sort(order, make([]radix.Pair, len(ids)))
	return order
}

// Carry takes a value for each of the caller's points, and returns one for each
// owned vertex. It is collective.
func Carry[T any](a *Arrangement, values []T) (_ []T, err error) {
	if a.route != nil {
		if values, err = route.Send(a.route, values, 1); err != nil {
			return nil, err
		}
	}
	placed := make([]T, a.N)
	route.Scatter(placed, values, a.places, 1)
	return placed, nil
}

// CarryBack undoes [Carry]. It is collective.
func CarryBack[T any](a *Arrangement, placed []T) ([]T, error) {
	arrived := make([]T, a.N)
	route.Gather(arrived, placed, a.places, 1)
	if a.route == nil {
		return arrived, nil
	}
	values := make([]T, a.route.Items())
	return values, route.Answer(a.route, values, arrived, 1)
}
