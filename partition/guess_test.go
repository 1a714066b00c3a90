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

// undrawnID has a hash in the top tenth.
const undrawnID = 52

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
	"ranges in a box nearby": func(p *problem) {
		result, _ := partition.Partition(mpi.Self(), p.Points, partition.Options{Parts: 6, Bounds: partition.Box{Min: []float64{-0.03, 0, 0}, Max: []float64{1, 1, 1}}})
		p.current = result.Parts
		*p = shiftWeight(*p, 2)
	},
	"a turned frame":    func(p *problem) { p.opt.Frame = partition.Inertial },
	"a heavier point":   func(p *problem) { p.Weights[5] = 9.1 },
	"equal weights":     func(p *problem) { *p = p.weighing(1.7) },
	"no weights":        func(p *problem) { p.Weights = nil },
	"an imbalance":      func(p *problem) { p.Weights = pickRows([]float64{1.9, 1, 1, 1, 1, 1}, ints(p.current), 1) },
	"a closed part":     func(p *problem) { p.current[len(p.current)/2] = 6 },
	"fewer parts":       func(p *problem) { p.opt.Parts = 5 },
	"more parts":        func(p *problem) { p.opt.Parts = 7 },
	"other labels":      func(p *problem) { p.current = pickRows([]int32{3, 1, 0, 5, 4, 2}, ints(p.current), 1) },
	"a stray":           func(p *problem) { p.current[0] = 5 - p.current[0] },
	"fewer dimensions":  func(p *problem) { p.Dim, p.Coords = 2, p.Coords[:2*p.size()] },
	"bisection":         func(p *problem) { p.opt.Algorithm = partition.RCB },
	"a NaN":             func(p *problem) { p.Coords[3*1000+1] = math.NaN() },
	"an infinity":       func(p *problem) { p.Coords[3*1000+1] = math.Inf(-1) },
	"a bad weight":      func(p *problem) { p.Weights[2000] = math.NaN() },
	"a huge weight":     func(p *problem) { p.Weights[2000] = 1e300 },
	"weightless points": func(p *problem) { clear(p.Weights[:9000]) },
	"no tolerance":      func(p *problem) { p.opt.Tolerance = 1 },
	"positions":         func(p *problem) { p.opt.Positions = true },
	"a part of size 0":  func(p *problem) { p.opt.Sizes = []float64{1, 1, 0, 1, 1, 1} },
	"an empty part":     func(p *problem) { p.current = pickRows([]int32{0, 1, 1, 3, 4, 5}, ints(p.current), 1) },
	"a part that no sample draws": func(p *problem) {
		p.IDs = make([]int64, p.size())
		for i, part := range p.current {
			if p.IDs[i] = int64(i); part == 3 || part == 4 {
				p.IDs[i] = undrawnID
			}
		}
	},
	"parts that meet at one spot": func(p *problem) {
		spot := slices.Clone(p.point(slices.Index(p.current, 2)))
		for i, part := range p.current {
			if part == 2 || part == 3 {
				copy(p.point(i), spot)
			}
		}
	},
	"a negative part": func(p *problem) { p.current[3000] = -1 },
}

func ints(parts []int32) (values []int) {
	for _, part := range parts {
		values = append(values, int(part))
	}
	return values
}

// shiftWeight makes the points of one of six parts heavier, so that some must move.
func shiftWeight(p problem, part int32) problem {
	p.Weights = slices.Clone(p.Weights)
	for i := range p.Weights {
		if p.current[i] == part {
			p.Weights[i] = min(1.3*p.Weights[i], 1.999)
		}
	}
	return p
}

// settledRanges returns points in six ranges, and ways to deal them: each part in a run, and at random.
func settledRanges(t *testing.T) (settled problem, deals [][][]int) {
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
	return settled, [][][]int{inPlace, dealOut(settled.size(), 2, 1)}
}

func TestARepeatedCallIsAsAFirstCall(t *testing.T) {
	settled, deals := settledRanges(t)
	for order, calls := range map[string][2]problem{
		"still twice": {settled, settled}, "moving twice": {shiftWeight(settled, 1), shiftWeight(settled, 4)},
		"still, moving": {settled, shiftWeight(settled, 4)}, "moving, still": {shiftWeight(settled, 1), settled},
	} {
		for name, surprise := range surprises {
			next := calls[1]
			next.Coords, next.Weights, next.current = slices.Clone(next.Coords), slices.Clone(next.Weights), slices.Clone(next.current)
			surprise(&next)
			for _, hands := range deals {
				t.Run(order+"/"+name, func(t *testing.T) {
					mpitest.Run(t, len(hands), func(c *mpi.Comm) error {
						_, err := compareWithAFirstCall(c, calls[0], next, hands[c.Rank()], func(*partition.Partitioner) {})
						return err
					})
				})
			}
		}
	}
}

// It needs no sample of the parts, none for its bins, and no count of what has moved.
func TestARepeatedRebalancingOfRangesTakesFewerRounds(t *testing.T) {
	settled, deals := settledRanges(t)
	for _, hands := range deals {
		mpitest.Run(t, len(hands), func(c *mpi.Comm) error {
			hand, saved := hands[c.Rank()], map[string]int64{}
			for _, between := range []named[func(*partition.Partitioner)]{
				{"nothing", func(*partition.Partitioner) {}},
				{"a release on one rank", func(p *partition.Partitioner) {
					if c.Rank() == 1 {
						p.Release()
					}
				}},
				{"a partition", func(p *partition.Partitioner) {
					_, _ = p.Partition(settled.pick(hand), make([]int32, len(hand)), partition.Options{Parts: 90, Method: partition.Select})
				}},
			} {
				var err error
				if saved[between.name], err = compareWithAFirstCall(c, shiftWeight(settled, 1), shiftWeight(settled, 4), hand, between.value); err != nil {
					return fmt.Errorf("after %s: %w", between.name, err)
				}
			}
			if saved["nothing"] < 4 || saved["a release on one rank"] != 0 || saved["a partition"] != 0 {
				return fmt.Errorf("the rounds saved are %v", saved)
			}
			return nil
		})
	}
}

// compareWithAFirstCall repartitions next on a new handle, and on one that has seen first.
// It returns how many rounds fewer that takes.
func compareWithAFirstCall(c *mpi.Comm, first, next problem, hand []int, between func(*partition.Partitioner)) (saved int64, err error) {
	used, err1 := partition.New(c)
	fresh, err2 := partition.New(c)
	if err := errors.Join(err1, err2); err != nil {
		return 0, err
	}
	repartition := func(p *partition.Partitioner, in problem) (partition.Result, int64, error) {
		before := c.Traffic().Rounds
		result, err := p.Repartition(in.pick(hand), pickRows(in.current, hand, 1), in.opt)
		return result, c.Traffic().Rounds - before, err
	}
	if before, _, err := repartition(used, first); err != nil || before.Cuts == nil {
		return 0, fmt.Errorf("the first parts do not end as ranges: %w", err)
	}
	between(used)
	got, fewer, gotErr := repartition(used, next)
	want, more, wantErr := repartition(fresh, next)
	if fmt.Sprint(gotErr) != fmt.Sprint(wantErr) {
		return 0, fmt.Errorf("the error is %w, and in a first call %w", gotErr, wantErr)
	}
	if sorts(used) != sorts(fresh) { // selection falls back on that if its histogram is wrong
		return 0, fmt.Errorf("the phases are %v, and in a first call %v", used.Phases(), fresh.Phases())
	}
	return more - fewer, errors.Join(sameResult(got, want), used.Close(), fresh.Close())
}

func sorts(p *partition.Partitioner) bool {
	return slices.ContainsFunc(p.Phases(), func(phase partition.Phase) bool { return phase.Name == "sort" })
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
