package methodtest

import (
	"cmp"
	"math/rand/v2"
	"slices"

	"github.com/meander/meander/internal/mpitest"
	"github.com/meander/meander/internal/parallel"
	"github.com/meander/meander/internal/route"
	"github.com/meander/meander/mpi"
	"github.com/meander/meander/partition/internal/problem"
)

// Case is a whole input, before it is dealt to ranks. It always has coordinates,
// ids and weights.
type Case struct {
	problem.Input
	Parts int
	Sizes []float64
	// Tolerance and Threads may be 0, for 1.03 and 1.
	Tolerance float64
	Threads   int
}

// Grid returns the cells of a grid and their dual graph, the last axis running fastest.
func Grid(parts int, sides ...int) Case {
	n := 1
	for _, side := range sides {
		n *= side
	}
	c := numbered(n, parts, len(sides))
	c.Offsets = []int64{0}
	for i := range n {
		stride := n
		for _, side := range sides {
			stride /= side
			x := i / stride % side
			if c.Coords = append(c.Coords, float64(x)); x > 0 {
				c.Neighbors = append(c.Neighbors, c.IDs[i-stride])
			}
			if x < side-1 {
				c.Neighbors = append(c.Neighbors, c.IDs[i+stride])
			}
		}
		c.Offsets = append(c.Offsets, int64(len(c.Neighbors)))
	}
	return c
}

// Random returns n points in the unit cube, without a graph.
func Random(seed uint64, n, dim, parts int) Case {
	c, rng := numbered(n, parts, dim), rand.New(rand.NewPCG(seed, 0))
	c.Coords = make([]float64, n*dim)
	for i := range c.Coords {
		c.Coords[i] = rng.Float64()
	}
	return c
}

// numbered gives n points weights of 1, and ids that need 64 bits and a sign.
func numbered(n, parts, dim int) Case {
	c := Case{Input: problem.Input{Dim: dim, Weights: slices.Repeat([]float64{1}, n)}, Parts: parts}
	for i := range n {
		c.IDs = append(c.IDs, idOf(i))
	}
	return c
}

func idOf(i int) int64     { return int64(i-9) << 33 }
func indexOf(id int64) int { return int(id>>33) + 9 }

// Count returns the number of points.
func (c Case) Count() int { return len(c.IDs) }

// Point returns the coordinates of a point.
func (c Case) Point(i int) []float64 { return c.Coords[i*c.Dim:][:c.Dim] }

// Weighing returns the case with these weights, repeated.
func (c Case) Weighing(weights ...float64) Case {
	c.Weights = slices.Repeat(weights, c.Count()/len(weights)+1)[:c.Count()]
	return c
}

// Moved returns the case with every point changed in place by move.
func (c Case) Moved(move func(x []float64)) Case {
	c.Coords = slices.Clone(c.Coords)
	for i := range c.Count() {
		move(c.Point(i))
	}
	return c
}

// deal shuffles the points over the ranks, and leaves the first of three or more empty.
func (c Case) deal(ranks int) [][]int {
	rng, hands := rand.New(rand.NewPCG(1, uint64(ranks))), make([][]int, ranks)
	for _, i := range rng.Perm(c.Count()) {
		rank := rng.IntN(ranks)
		if ranks > 2 {
			rank = max(rank, 1)
		}
		hands[rank] = append(hands[rank], i)
	}
	return hands
}

func pick[T any](values []T, hand []int, width int) []T {
	if values == nil {
		return nil
	}
	return route.Picked(values, hand, width)
}

// Hand returns the input of a rank that holds these points.
func (c Case) Hand(hand []int) problem.Input {
	columns := len(c.Weights) / c.Count()
	in := problem.Input{
		IDs: pick(c.IDs, hand, 1), Weights: pick(c.Weights, hand, columns), Dim: c.Dim, Coords: pick(c.Coords, hand, c.Dim),
		Current: pick(c.Current, hand, 1), MoveSizes: pick(c.MoveSizes, hand, 1), Groups: pick(c.Groups, hand, 1), Fixed: pick(c.Fixed, hand, 1),
	}
	if c.Offsets != nil {
		in.Offsets, in.Neighbors = route.GatherRows(c.Offsets, c.Neighbors, hand)
	}
	if c.EdgeWeights != nil {
		_, in.EdgeWeights = route.GatherRows(c.Offsets, c.EdgeWeights, hand)
	}
	return in
}

// OnRanks deals the case to in-process ranks, and runs body on each. hand lists
// the points of the case that the rank holds.
func (c Case) OnRanks(t mpitest.T, ranks int, body func(env problem.Env, p *problem.Problem, hand []int) error) {
	t.Helper()
	hands := c.deal(ranks)
	mpitest.Run(t, ranks, func(comm *mpi.Comm) error {
		env, hand := problem.Env{Comm: comm, Team: new(parallel.Team), Threads: max(c.Threads, 1)}, hands[comm.Rank()]
		defer env.Team.Dismiss()
		p, _, err := problem.New(env, problem.Request{
			Input: c.Hand(hand), Count: len(hand), Parts: c.Parts, Sizes: c.Sizes,
			Tolerance: cmp.Or(c.Tolerance, 1.03), WeightCount: len(c.Weights) / c.Count(),
		})
		if err != nil {
			return err
		}
		return body(env, p, hand)
	})
}
