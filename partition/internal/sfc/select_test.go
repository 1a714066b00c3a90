package sfc

import (
	"cmp"
	"errors"
	"math"
	"math/rand/v2"
	"reflect"
	"slices"
	"testing"

	"github.com/meander/meander/partition/internal/methodtest"
	"github.com/meander/meander/partition/internal/problem"
)

// selectRegardless runs selection with no forecast and no fallback, and holds any
// result to the sort's. Its reach is at least so many of the heaviest point. It also
// returns whether a fallback was foreseen.
func selectRegardless(t *testing.T, c methodtest.Case, ranks int, grains int64) (done, foreseen bool) {
	t.Helper()
	c.OnRanks(t, ranks, func(env problem.Env, p *problem.Problem, _ []int) error {
		var m Method
		defer m.Release()
		got, want := make([]int32, p.Local), make([]int32, p.Local)
		sorted, err1 := m.Partition(env, p, want)
		along := newCurve(env, p, alignedFrame(p.Points.Bounds))
		reach, promising, err2 := along.forecast()
		selected, finished, err3 := m.selectBest(along, max(reach, grains*p.Weights[0].Heaviest), got)
		if env.Comm.Rank() == 0 {
			done, foreseen = finished, !promising
		}
		if sorted.Describe = nil; finished && (!slices.Equal(got, want) || !reflect.DeepEqual(selected, sorted)) {
			return errors.New("selection differs from the sort")
		}
		return cmp.Or(err1, err2, err3)
	})
	return done, foreseen
}

// The fallback would hide a selection that never finishes, so those that do are counted.
func TestSelectionItselfEqualsTheSort(t *testing.T) {
	const tries = 100
	finished := 0
	for seed := range uint64(tries) {
		rng := rand.New(rand.NewPCG(seed, 1))
		parts := 1 + rng.IntN([]int{3, 40, 200}[rng.IntN(3)])
		distort := []func(float64) float64{
			func(x float64) float64 { return x },
			func(x float64) float64 { return math.Floor(3 * x) },
			func(x float64) float64 { return math.Floor(2*x) + x*1e-11 },
			func(x float64) float64 { return math.Pow(x, 20) },
		}[rng.IntN(4)]
		c := methodtest.Random(seed, pointsPerCut*parts+1+rng.IntN(4000), 1+rng.IntN(5), parts).Moved(func(x []float64) {
			for axis := range x {
				x[axis] = distort(x[axis])
			}
		}).Weighing([][]float64{{1}, {1, 2, 3, 4}, {0, 0, 1}, {1, 1, 2, 1, 1, 1, 50}}[rng.IntN(4)]...)
		for part := 0; part < parts && seed%3 == 0; part++ {
			c.Sizes = append(c.Sizes, float64((part+1)%4))
		}
		if done, _ := selectRegardless(t, c, 1+rng.IntN(4), int64(seed%2*seed%5)); done {
			finished++
		}
	}
	if 5*finished < tries {
		t.Errorf("selection finished %d of %d problems", finished, tries)
	}
}

// The parts depend on every trial of the search for the best balance.
func TestSelectionSearchesAsTheSortDoes(t *testing.T) {
	const tries = 60
	finished := 0
	for seed := range uint64(tries) {
		rng := rand.New(rand.NewPCG(seed, 2))
		parts := 2 + rng.IntN(60)
		c := methodtest.Random(seed, parts*(150+rng.IntN(200))+rng.IntN(parts), 2, parts).
			Weighing([][]float64{{1, 2, 3, 4}, {0, 1, 5}, {1, 1, 2, 8}, {1, 2, 3, 4}, {3, 6}, {1.1, 2.3, 3.7}}[seed%6]...)
		if seed%4 == 0 {
			c.Weights[rng.IntN(c.Count())] = 0.5 // a finer unit than any sample shows
		}
		if done, _ := selectRegardless(t, c, 1+rng.IntN(3), int64(1+seed%7)); done {
			finished++
		}
	}
	if 2*finished < tries {
		t.Errorf("selection finished %d of %d problems", finished, tries)
	}
}

func TestPatchesOfOneWeightSeldomLeadSelectionAstray(t *testing.T) {
	var finished, inVain int
	for seed := range 20 {
		c := methodtest.Random(uint64(seed), 20_000+1001*seed, 2, 64).Weighing(1)
		for i := range c.Weights {
			c.Weights[i] = math.Exp2(math.Floor(3 * c.Point(i)[0]))
		}
		if done, foreseen := selectRegardless(t, c, 2, 0); done {
			finished++
		} else if !foreseen {
			inVain++
		}
	}
	if finished < 15 || inVain > 1 {
		t.Errorf("of 20 selections, %d finished and %d were in vain", finished, inVain)
	}
}

func TestClosedPartsDoNotMakeSelectionSort(t *testing.T) {
	c := methodtest.Random(13, 100_000, 2, 800).Weighing(1, 2, 3, 4)
	c.Sizes = slices.Repeat([]float64{0, 1}, 400)
	if done, foreseen := selectRegardless(t, c, 2, 0); !done || foreseen {
		t.Errorf("fallback foreseen %t, selection done %t", foreseen, done)
	}
}

func TestTheFallbackIsForeseen(t *testing.T) {
	for _, test := range []struct {
		weights   []float64
		parts     int
		fallsBack bool
	}{
		{[]float64{1}, 1000, false},
		{[]float64{1, 2, 3, 4}, 16, false},
		{[]float64{0, 1, 2}, 16, false},
		{[]float64{1, 2, 3, 4}, 90, false}, // the nearest cuts are not the best
		{[]float64{1.1, 2.3, 3.7}, 100, false},
		{[]float64{1, 2, 3, 4}, 400, false}, // the best balance must be searched for
		{[]float64{1.1, 2.3, 3.7}, 400, true},
		{[]float64{1, 2, 3, 50}, 256, true},
	} {
		done, foreseen := selectRegardless(t, methodtest.Random(13, 100_000, 2, test.parts).Weighing(test.weights...), 2, 0)
		if foreseen != test.fallsBack || done == test.fallsBack {
			t.Errorf("weights %v: fallback foreseen %t, selection done %t", test.weights, foreseen, done)
		}
	}
}
