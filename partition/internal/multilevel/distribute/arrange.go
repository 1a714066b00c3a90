package distribute

import (
	"math"
	"slices"

	"github.com/meander/meander/internal/kernel/fixed"
	"github.com/meander/meander/internal/kernel/radix"
	"github.com/meander/meander/internal/route"
	"github.com/meander/meander/internal/scratch"

	"github.com/meander/meander/partition/internal/graph"
	"github.com/meander/meander/partition/internal/problem"
)

// Arrangement is a graph whose vertices lie in order of block, and then of id,
// with every block whole on one rank. A block is a part, or a compact portion
// of a large one. So the vertices' numbers depend only on the input as a set,
// neighbours are mostly on the same rank and near in memory, and serial work
// inside a block gives the same answer on any number of ranks.
type Arrangement struct {
	*graph.Graph
	// Blocks are where each of this rank's blocks starts, and where the last ends.
	Blocks []int32

	env     problem.Env
	route   *route.Route // of the points that leave their rank; nil on a single rank
	points  int          // the number that the caller has
	staying []int32      // those of them that stay; nil for all
	// own and arrived are the vertices of the points that stay, and that come here.
	own, arrived []int32
}

// Arrange builds the graph of points that lie in count parts, dividing those of
// more than largest points into blocks. It is collective, and returns
// [graph.ErrInconsistent] on all ranks or on none.
func Arrange(env problem.Env, r graph.Rows, scale fixed.Scale, parts []int32, count int, largest int64) (*Arrangement, error) {
	c := env.Comm
	all, err := r.Check(env)
	if err != nil {
		return nil, err
	}
	blocks, count, err := chooseBlocks(c, r, all, parts, count, largest)
	if err != nil {
		return nil, err
	}
	a := &Arrangement{env: env, points: len(parts)}
	arrived, arrivedBlocks, err := a.migrate(r, blocks, count, all.Count)
	if err != nil {
		return nil, err
	}
	own, others := graph.Source{Rows: r, Picked: a.staying}, graph.Source{Rows: arrived}
	if a.staying != nil {
		blocks = route.Picked(blocks, a.staying, 1)
	}
	a.place(own, others, blocks, arrivedBlocks)
	own.Places, others.Places = a.own, a.arrived
	a.Graph, err = graph.Assemble(env, all, scale, own, others)
	return a, err
}

// layBlocks fills Blocks, from those of the rank's points. It returns the lowest of these, and
// the first vertex of each from that on.
func (a *Arrangement) layBlocks(lists ...[]int32) (lowest int32, firsts []int32) {
	lowest, highest := int32(math.MaxInt32), int32(-1)
	for _, blocks := range lists {
		if len(blocks) > 0 {
			lowest, highest = min(lowest, slices.Min(blocks)), max(highest, slices.Max(blocks))
		}
	}
	sizes := make([]int32, max(int(highest)-int(lowest)+1, 0))
	for _, blocks := range lists {
		for _, block := range blocks {
			sizes[block-lowest]++
		}
	}
	firsts = route.Starts(sizes)
	a.Blocks = slices.Compact(slices.Clone(firsts))
	return lowest, firsts
}

// place hands out each block's vertices in order of id. It takes the blocks of the picked rows.
func (a *Arrangement) place(own, arrived graph.Source, ownBlocks, arrivedBlocks []int32) {
	lowest, next := a.layBlocks(ownBlocks, arrivedBlocks)
	take := func(block int32) int32 {
		next[block-lowest]++
		return next[block-lowest] - 1
	}
	a.own, a.arrived = scratch.Make[int32](own.Count()), scratch.Make[int32](arrived.Count())
	ownOrder, arrivedOrder := ascending(own), ascending(arrived)
	j := 0
	takeArrivedUpTo := func(id int64) {
		for ; j < len(a.arrived) && arrived.IDs[graph.At(arrivedOrder, j)] <= id; j++ {
			row := graph.At(arrivedOrder, j)
			a.arrived[row] = take(arrivedBlocks[row])
		}
	}
	for i := range a.own {
		pick := graph.At(ownOrder, i)
		takeArrivedUpTo(own.IDs[graph.At(own.Picked, int(pick))])
		a.own[pick] = take(ownBlocks[pick])
	}
	takeArrivedUpTo(math.MaxInt64)
}

// ascending returns the order of the picked rows by id, or nil if they are in it.
func ascending(s graph.Source) []int32 {
	if slices.IsSorted(s.IDs) {
		return nil
	}
	pairs := scratch.Make[radix.Pair](s.Count())
	for i := range pairs {
		pairs[i].Key = uint64(s.IDs[graph.At(s.Picked, i)]) ^ 1<<63
	}
	return new(radix.Sorter).Order(pairs)
}

// Forward takes a value for each of the caller's points, and returns one for each
// owned vertex. values may be nil, on all ranks alike. It is collective.
func Forward[T any](a *Arrangement, values []T) ([]T, error) {
	if values == nil {
		return nil, nil
	}
	placed := scratch.Make[T](a.N)
	a.env.Spread(len(a.own), func(start, end int) {
		for i, v := range a.own[start:end] {
			placed[v] = values[graph.At(a.staying, start+i)]
		}
	})
	if a.route == nil {
		return placed, nil
	}
	arrived, err := route.Send(a.route, values, 1)
	if err != nil {
		return nil, err
	}
	route.Scatter(placed, arrived, a.arrived, 1)
	return placed, nil
}

// Backward undoes [Forward]. It is collective.
func Backward[T any](a *Arrangement, placed []T) ([]T, error) {
	values := scratch.Make[T](a.points)
	a.env.Spread(len(a.own), func(start, end int) {
		for i, v := range a.own[start:end] {
			values[graph.At(a.staying, start+i)] = placed[v]
		}
	})
	if a.route == nil {
		return values, nil
	}
	answers := make([]T, len(a.arrived))
	route.Gather(answers, placed, a.arrived, 1)
	return values, route.Answer(a.route, values, answers, 1)
}
