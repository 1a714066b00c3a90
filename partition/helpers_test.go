package partition_test

import (
	"fmt"
	"math/rand/v2"
	"reflect"
	"slices"

	"github.com/meander/meander/internal/mpitest"
	_ "github.com/meander/meander/internal/testenv"
	"github.com/meander/meander/mpi"
	"github.com/meander/meander/partition"
)

// problem is a whole input, before it is dealt to ranks.
type problem struct {
	partition.Points
	opt     partition.Options
	current []int32 // if set, the call is Repartition
}

func (p problem) size() int { return len(p.Coords) / p.Dim }

func (p problem) point(i int) []float64 { return p.Coords[i*p.Dim:][:p.Dim] }

func (p problem) with(opt partition.Options) problem {
	p.opt = opt
	return p
}

func (p problem) weighing(weights ...float64) problem {
	p.Weights = slices.Repeat(weights, p.size()/len(weights)+1)[:p.size()]
	return p
}

// latticePoints returns the points of a grid, the last axis running fastest.
func latticePoints(sides ...int) problem {
	p, n := problem{Points: partition.Points{Dim: len(sides)}}, 1
	for _, side := range sides {
		n *= side
	}
	for i := range n {
		stride := n
		for _, side := range sides {
			stride /= side
			p.Coords = append(p.Coords, float64(i/stride%side))
		}
	}
	return p
}

// randomPoints returns n points in the unit cube.
func randomPoints(seed uint64, n, dim int) problem {
	rng := rand.New(rand.NewPCG(seed, 0))
	p := problem{Points: partition.Points{Dim: dim, Coords: make([]float64, n*dim)}}
	for i := range p.Coords {
		p.Coords[i] = rng.Float64()
	}
	return p
}

// dealOut shuffles n points over ranks, unevenly and leaving some ranks empty.
func dealOut(n, ranks int, seed uint64) [][]int {
	rng := rand.New(rand.NewPCG(seed, uint64(ranks)))
	order, hands := rng.Perm(n), make([][]int, ranks)
	for _, rank := range rng.Perm(ranks)[1:] {
		take := rng.IntN(len(order)+1) * min(rng.IntN(4), 1)
		hands[rank], order = order[:take], order[take:]
	}
	empty := slices.IndexFunc(hands, func(hand []int) bool { return len(hand) == 0 })
	hands[empty] = order
	return hands
}

func pickRows[T any](values []T, rows []int, width int) (picked []T) {
	for _, i := range rows {
		if values != nil {
			picked = append(picked, values[i*width:][:width]...)
		}
	}
	return picked
}

// pick returns a rank's hand of the points.
func (p problem) pick(hand []int) partition.Points {
	mine := partition.Points{
		Dim: p.Dim, Coords: pickRows(p.Coords, hand, p.Dim), IDs: pickRows(p.IDs, hand, 1),
		Weights: pickRows(p.Weights, hand, 1), Groups: pickRows(p.Groups, hand, 1),
	}
	for _, i := range hand[len(mine.IDs):] {
		mine.IDs = append(mine.IDs, int64(i))
	}
	return mine
}

// call runs the problem on a rank's hand of the points.
func (p problem) call(c *mpi.Comm, hand []int) (partition.Result, error) {
	if p.current != nil {
		return partition.Repartition(c, p.pick(hand), pickRows(p.current, hand, 1), p.opt)
	}
	return partition.Partition(c, p.pick(hand), p.opt)
}

// solveOn runs the problem on dealt points, and returns the result for all of them.
func (p problem) solveOn(t mpitest.T, hands [][]int) partition.Result {
	t.Helper()
	results := make([]partition.Result, len(hands))
	mpitest.Run(t, len(hands), func(c *mpi.Comm) (err error) {
		results[c.Rank()], err = p.call(c, hands[c.Rank()])
		return err
	})
	parts, positions := make([]int32, p.size()), make([]int64, p.size())
	for rank := range results {
		r := &results[rank]
		for j, i := range hands[rank] {
			if parts[i] = r.Parts[j]; p.opt.Positions {
				positions[i] = r.Positions[j]
			}
		}
		r.Parts, r.Positions = parts, positions
		if err := sameResult(*r, results[0]); err != nil {
			t.Fatalf("rank %d and rank 0: %v", rank, err)
		}
	}
	return results[0]
}

// solve checks that both methods give one result on several numbers of ranks,
// and returns it.
func (p problem) solve(t mpitest.T) partition.Result {
	t.Helper()
	want := p.solveOn(t, dealOut(p.size(), 1, 0))
	for i, ranks := range []int{1, 2, 3, 5} {
		p.opt.Method = []partition.Method{partition.Select, partition.Sort}[i%2]
		if err := sameResult(p.solveOn(t, dealOut(p.size(), ranks, 1)), want); err != nil {
			t.Fatalf("method %d on %d ranks, and the sort on one: %v", p.opt.Method, ranks, err)
		}
	}
	return want
}

func sameResult(a, b partition.Result) error {
	savedA, _ := a.Cuts.MarshalBinary()
	savedB, _ := b.Cuts.MarshalBinary()
	a.Cuts, b.Cuts = nil, nil
	switch {
	case !reflect.DeepEqual(a, b):
		return fmt.Errorf("the results differ:\n%.2000s\n%.2000s", fmt.Sprint(a), fmt.Sprint(b))
	case !slices.Equal(savedA, savedB):
		return fmt.Errorf("the cuts differ:\n%.400x\n%.400x", savedA, savedB)
	}
	return nil
}

// partCounts returns the number of points in each part.
func partCounts(r partition.Result) []int {
	counts := make([]int, len(r.Loads))
	for _, part := range r.Parts {
		counts[part]++
	}
	return counts
}

func ascending(counts []int) []int {
	return slices.Sorted(slices.Values(counts))
}

func inParts(k int) partition.Options { return partition.Options{Parts: k} }
