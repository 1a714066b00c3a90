package partition_test

import (
	"errors"
	"fmt"
	"math"
	"math/rand/v2"
	"slices"
	"testing"

	"github.com/meander/meander/internal/mpitest"
	"github.com/meander/meander/mpi"
	"github.com/meander/meander/partition"
)

// surprises each change an input in a way that a guess from the call before must not miss.
var surprises = map[string]func(p *problem){
	"nothing":      func(*problem) {},
	"other points": func(p *problem) { p.Coords[3*77], p.Coords[3*78] = p.Coords[3*78], p.Coords[3*77] },
	"a wider box":  func(p *problem) { p.Coords[3*9] = 1.001 },
	"ranges in another box": func(p *problem) {
		p.opt.Bounds = partition.Box{Min: []float64{-1, 0, 0}, Max: []float64{1, 2, 2}}
		result, _ := partition.Partition(mpi.Self(), p.Points, p.opt)
		p.current = result.Parts
	},
	"a turned frame":   func(p *problem) { p.opt.Frame = partition.Inertial },
	"a heavier point":  func(p *problem) { p.Weights[5] = 9.1 },
	"equal weights":    func(p *problem) { *p = p.weighing(1.7) },
	"no weights":       func(p *problem) { p.Weights = nil },
	"an imbalance":     func(p *problem) { p.Weights = pickRows([]float64{1.9, 1, 1, 1, 1, 1}, ints(p.current), 1) },
	"a closed part":    func(p *problem) { p.current[len(p.current)/2] = 6 },
	"fewer parts":      func(p *problem) { p.opt.Parts = 5 },
	"more parts":       func(p *problem) { p.opt.Parts = 7 },
	"other labels":     func(p *problem) { p.current = pickRows([]int32{3, 1, 0, 5, 4, 2}, ints(p.current), 1) },
	"a stray":          func(p *problem) { p.current[0] = 5 - p.current[0] },
	"fewer dimensions": func(p *problem) { p.Dim, p.Coords = 2, p.Coords[:2*p.size()] },
	"bisection":        func(p *problem) { p.opt.Algorithm = partition.RCB },
	"a NaN":            func(p *problem) { p.Coords[3*1000+1] = math.NaN() },
	"an infinity":      func(p *problem) { p.Coords[3*1000+1] = math.Inf(-1) },
	"a bad weight":     func(p *problem) { p.Weights[2000] = math.NaN() },
	"a negative part":  func(p *problem) { p.current[3000] = -1 },
}

func ints(parts []int32) (values []int) {
	for _, part := range parts {
		values = append(values, int(part))
	}
	return values
}

func TestACallAfterOneThatMovedNothingIsAsAFirstCall(t *testing.T) {
	settled, rng := randomPoints(3, 40_000, 3).with(partition.Options{Parts: 6, Threads: 2}), rand.New(rand.NewPCG(1, 2))
	for range settled.size() {
		settled.Weights = append(settled.Weights, 1+rng.Float64())
	}
	settled.current = settled.solveOn(t, dealOut(settled.size(), 1, 0)).Parts
	inPlace := make([][]int, 3) // the last rank is empty
	for part := range int32(6) {
		for i, own := range settled.current {
			if own == part {
				inPlace[part/3] = append(inPlace[part/3], i)
			}
		}
	}
	for name, surprise := range surprises {
		next := settled
		next.Coords, next.Weights, next.current = slices.Clone(next.Coords), slices.Clone(next.Weights), slices.Clone(next.current)
		surprise(&next)
		for _, hands := range [][][]int{inPlace, dealOut(settled.size(), 2, 1)} {
			t.Run(name, func(t *testing.T) {
				mpitest.Run(t, len(hands), func(c *mpi.Comm) error { return compareWithAFirstCall(c, settled, next, hands[c.Rank()]) })
			})
		}
	}
}

func compareWithAFirstCall(c *mpi.Comm, settled, next problem, hand []int) error {
	p, err := partition.New(c)
	if err != nil {
		return err
	}
	repartition := func(in problem) (partition.Result, error) {
		return p.Repartition(in.pick(hand), pickRows(in.current, hand, 1), in.opt)
	}
	if before, err := repartition(settled); err != nil || before.Moved.Points > 0 || before.Cuts == nil {
		return fmt.Errorf("the settled parts are not kept as ranges: %w", err)
	}
	got, gotErr := repartition(next)
	want, wantErr := next.call(c, hand)
	if fmt.Sprint(gotErr) != fmt.Sprint(wantErr) {
		return fmt.Errorf("the error is %w, and in a first call %w", gotErr, wantErr)
	}
	return errors.Join(sameResult(got, want), p.Close())
}

// Parts in long runs are remembered as those, and others are copied.
func TestMovementFromPartsInRunsIsAsFromShuffledOnes(t *testing.T) {
	p := randomPoints(4, 50_000, 3).with(partition.Options{Parts: 12, Threads: 2})
	ranges := p.solveOn(t, dealOut(p.size(), 1, 0)).Parts
	p.opt.Algorithm = partition.RCB
	boxes := p.solveOn(t, dealOut(p.size(), 1, 0)).Parts
	for i := range p.size() {
		p.Weights = append(p.Weights, 1+p.point(i)[0]/3)
	}
	for _, current := range [][]int32{ranges, boxes} {
		shuffled := dealOut(p.size(), 1, 0)[0]
		inRuns := slices.Clone(shuffled)
		slices.SortStableFunc(inRuns, func(i, j int) int { return int(current[i] - current[j]) })
		inRuns[7], inRuns[20_000] = inRuns[20_000], inRuns[7]
		for _, p.opt.Algorithm = range []partition.Algorithm{partition.Hilbert, partition.RCB} {
			got, want := balanceInOrder(t, p, current, inRuns), balanceInOrder(t, p, current, shuffled)
			moved, size := 0, 0.0
			for i, part := range got.Parts {
				if part != current[i] {
					moved, size = moved+1, size+float64(i%3)
				}
			}
			if err := sameResult(got, want); err != nil || moved == 0 || got.Moved.Points != int64(moved) || got.MovedSize != size {
				t.Errorf("%d points of size %g move, and %+v of size %g is reported: %v", moved, size, got.Moved, got.MovedSize, err)
			}
		}
	}
}

// balanceInOrder gives the points to Balance in some order, and returns the parts in their own.
func balanceInOrder(t *testing.T, p problem, current []int32, order []int) partition.Result {
	points := p.pick(order)
	in := partition.Input{Dim: p.Dim, Coords: points.Coords, IDs: points.IDs, Weights: points.Weights, Current: pickRows(current, order, 1)}
	for _, i := range order {
		in.MoveSizes = append(in.MoveSizes, float64(i%3))
	}
	result, err := partition.BalanceOnce(mpi.Self(), in, p.opt)
	if err != nil {
		t.Fatal(err)
	}
	for j, part := range slices.Clone(result.Parts) {
		result.Parts[order[j]] = part
	}
	return result
}
