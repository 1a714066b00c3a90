package partition_test

import (
	"fmt"
	"math"
	"math/bits"
	"slices"
	"testing"

	"github.com/meander/meander/hilbert"
	"github.com/meander/meander/internal/idmap"
	"github.com/meander/meander/internal/mpitest"
	"github.com/meander/meander/mpi"
	"github.com/meander/meander/partition"
	"github.com/meander/meander/partition/internal/methodtest"
)

// scaleSize is a square grid of cells, of which each rank holds a square tile. The ranks
// are a power of 4, and their tiles follow the curve.
type scaleSize struct {
	ranks, parts, tileSide int
}

// tile returns a rank's cells, in the parts of their tiles. They weigh 1 to 4, and a
// sixteenth more in every third part.
func (s scaleSize) tile(rank int, withGraph bool) partition.Input {
	curve, _ := hilbert.New(2, bits.Len(uint(s.ranks))/2)
	corner, side := make([]uint64, 2), int64(s.tileSide)<<curve.Level()
	_ = curve.Decode(corner, uint64(rank))
	in, part := partition.Input{Dim: 2}, int32(rank*s.parts/s.ranks)
	for i := range s.tileSide * s.tileSide {
		x, y := int64(int(corner[0])*s.tileSide+i/s.tileSide), int64(int(corner[1])*s.tileSide+i%s.tileSide)
		weight := float64(1+idmap.SplitMix(x*side+y)%4) * (1 + float64(part%3/2)/16)
		in.IDs, in.Coords = append(in.IDs, x*side+y), append(in.Coords, float64(x), float64(y))
		in.Weights, in.Current = append(in.Weights, weight), append(in.Current, part)
		if withGraph {
			in.Offsets = append(in.Offsets, int64(len(in.Neighbors)))
			for _, next := range [][2]int64{{x - 1, y}, {x, y - 1}, {x, y + 1}, {x + 1, y}} {
				if min(next[0], next[1]) >= 0 && max(next[0], next[1]) < side {
					in.Neighbors = append(in.Neighbors, next[0]*side+next[1])
				}
			}
		}
	}
	if withGraph {
		in.Offsets = append(in.Offsets, int64(len(in.Neighbors)))
	}
	return in
}

// scaleCall prepares a rank's input, and returns the call to measure.
type scaleCall func(c *mpi.Comm, s scaleSize) func() error

// partitionAtRandom has the points in random places. One on each rank has the given weight.
func partitionAtRandom(method partition.Method, heaviest float64) scaleCall {
	return func(c *mpi.Comm, s scaleSize) func() error {
		p := randomPoints(uint64(c.Rank()), s.tileSide*s.tileSide, 3).weighing(1)
		p.Weights[0] = heaviest
		return func() error {
			_, err := partition.Partition(c, p.Points, partition.Options{Parts: s.parts, Method: method})
			return err
		}
	}
}

// partitionUnequally has heavy points, and parts of three sizes.
func partitionUnequally(c *mpi.Comm, s scaleSize) func() error {
	p := randomPoints(uint64(c.Rank()), s.tileSide*s.tileSide, 3).weighing(1)
	p.Weights[0] = 30
	opt := partition.Options{Parts: s.parts, Sizes: slices.Repeat([]float64{2, 3, 4}, s.parts)[:s.parts]}
	return func() error {
		_, err := partition.Partition(c, p.Points, opt)
		return err
	}
}

func repartitionInPlace(c *mpi.Comm, s scaleSize) func() error {
	in := s.tile(c.Rank(), false)
	return func() error {
		points := partition.Points{Dim: 2, Coords: in.Coords, IDs: in.IDs, Weights: in.Weights}
		_, err := partition.Repartition(c, points, in.Current, partition.Options{Parts: s.parts})
		return err
	}
}

func balanceWithGraph(c *mpi.Comm, s scaleSize) func() error {
	in := s.tile(c.Rank(), true)
	return func() error {
		_, err := partition.BalanceOnce(c, in, partition.Options{Parts: s.parts})
		return err
	}
}

// balanceTwoWeights adds a weight that is a sixteenth greater in other parts than the first is.
func balanceTwoWeights(c *mpi.Comm, s scaleSize) func() error {
	in, both := s.tile(c.Rank(), true), []float64{}
	for i, weight := range in.Weights {
		both = append(both, weight, 1+float64(in.Current[i]%4/3)/16)
	}
	in.Weights = both
	return func() error {
		_, err := partition.BalanceOnce(c, in, partition.Options{Parts: s.parts, WeightCount: 2})
		return err
	}
}

// moveByPlan sends each item to a rank up to so many further on.
func moveByPlan(distance int) scaleCall {
	return func(c *mpi.Comm, s scaleSize) func() error {
		parts := make([]int32, s.tileSide*s.tileSide)
		for i := range parts {
			parts[i] = int32((uint64(c.Rank()) + idmap.SplitMix(int64(c.Rank()<<16+i))%uint64(distance+1)) % uint64(s.ranks))
		}
		return func() error {
			plan, err := partition.NewPlan(c, parts, s.ranks)
			if err != nil {
				return err
			}
			_, err = partition.Move(plan, parts, 1)
			return err
		}
	}
}

// With the parts fixed, four times the ranks may cost little more than twice as much.
func TestCostsGrowWithTheRootOfTheRanks(t *testing.T) {
	if testing.Short() {
		t.Skip("slow with the race detector")
	}
	for name, call := range map[string]scaleCall{
		"sort": partitionAtRandom(partition.Sort, 1), "select": partitionAtRandom(partition.Select, 1),
		"heavy": partitionAtRandom(partition.Sort, 100), "repartition": repartitionInPlace, "plan": moveByPlan(math.MaxInt32),
	} {
		small, large := measureCall(t, scaleSize{256, 16, 16}, call), measureCall(t, scaleSize{1024, 16, 16}, call)
		if large.rounds > 1.5*small.rounds || large.messages > 2.5*small.messages || large.bytes > 2*small.bytes || large.allocated > 2.5*small.allocated {
			t.Errorf("%s: %+v on 256 ranks, and %+v on 1,024", name, small, large)
		}
	}
}

// A round of moves sums the loads of only the parts that a rank is next to, and a trial of
// a balance tells no rank of the others' cuts.
func TestSearchesTakeAFewWordsAPart(t *testing.T) {
	if testing.Short() {
		t.Skip("slow with the race detector")
	}
	const parts = 1024
	most := map[string]int64{"graph": 20, "heavy points": 27}
	for name, call := range map[string]scaleCall{"graph": balanceWithGraph, "heavy points": partitionAtRandom(partition.Sort, 30)} {
		mpitest.Run(t, parts, func(c *mpi.Comm) error {
			err := call(c, scaleSize{parts, parts, 8})()
			if words := c.Traffic().BytesReceived / 8 / parts; words > most[name] {
				return fmt.Errorf("%s: it received %d words for each part", name, words)
			}
			return err
		})
	}
}

func TestPointsInPlaceTalkOnlyToNeighbours(t *testing.T) {
	if c := measureCall(t, scaleSize{256, 256, 4}, moveByPlan(1)); c.messages > 3 {
		t.Errorf("a rank sent %g messages for a count, the parts and the values", c.messages)
	}
}

// Beyond 64 ranks, exchanges take two hops and the sort has two levels.
func TestTwoHopsGiveThePartsOfOneRank(t *testing.T) {
	if testing.Short() {
		t.Skip("slow with the race detector")
	}
	const ranks = 70
	grid := methodtest.Grid(ranks, 30, 30, 24).Weighing(1, 2, 3, 4, 1)
	points := grid
	points.Offsets = nil
	solve := func(c *mpi.Comm, hand []int) (parts [][]int32, err error) {
		for _, in := range []partition.Input{partition.Input(points.Hand(hand)), partition.Input(grid.Hand(hand))} {
			for _, count := range []int{300, 290} {
				r, err := partition.BalanceOnce(c, in, partition.Options{Parts: count, Effort: partition.Strong})
				if err != nil {
					return nil, err
				}
				parts, in.Current = append(parts, r.Parts), r.Parts
			}
		}
		return parts, nil
	}
	want, err := solve(mpi.Self(), slices.Sorted(slices.Values(dealOut(grid.Count(), 1, 1)[0])))
	if err != nil {
		t.Fatal(err)
	}
	mpitest.Run(t, ranks, func(c *mpi.Comm) error {
		hand := dealOut(grid.Count(), ranks, 1)[c.Rank()]
		got, err := solve(c, hand)
		for call := 0; err == nil && call < len(want); call++ {
			if !slices.Equal(got[call], pickRows(want[call], hand, 1)) {
				return fmt.Errorf("call %d gives other parts than on one rank", call)
			}
		}
		return err
	})
}
