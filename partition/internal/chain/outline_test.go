package chain_test

import (
	"cmp"
	"errors"
	"math/rand/v2"
	"reflect"
	"slices"
	"testing"

	"github.com/meander/meander/mpi"
	"github.com/meander/meander/partition/internal/chain"
)

// outlineOf shows just the items within reach of a wanted weight.
func outlineOf(weights, wanted []int64, reach int64) (*chain.Outline, error) {
	var stretches []chain.Stretch
	var known []int64
	sums := sumsOf(weights)
	for i, weight := range weights {
		if slices.ContainsFunc(wanted[1:len(wanted)-1], func(w int64) bool { return sums[i] <= w+reach && sums[i+1] >= w-reach }) {
			stretches, known = append(stretches, chain.Stretch{First: int64(i), Before: sums[i], Count: 1}), append(known, weight)
		}
	}
	ch, err := chain.New(mpi.Self(), sumsOf(known))
	if err != nil {
		return nil, err
	}
	return ch.Outline(stretches, int64(len(weights)), sums[len(weights)])
}

// randomChain has parts whose limits leave about enough room.
func randomChain(seed uint64) (weights, wanted, limits []int64, reach int64) {
	rng := rand.New(rand.NewPCG(seed, 0))
	k := 2 + rng.IntN(30)
	weights = make([]int64, k*(2+rng.IntN(30)))
	for i := range weights {
		weights[i] = rng.Int64N(10)
	}
	total := sumsOf(weights)[len(weights)]
	limits, wanted = make([]int64, k), make([]int64, k+1)
	for j := range limits {
		limits[j], wanted[j+1] = total/int64(k)+2+rng.Int64N(2+int64(seed%4)), total*int64(j+1)/int64(k)
	}
	return weights, wanted, limits, rng.Int64N(25)
}

func TestAnOutlineFitsAsTheWholeChainOrSaysThatItCannotTell(t *testing.T) {
	const tries = 5000
	answers := map[bool]int{}
	for seed := range uint64(tries) {
		weights, wanted, limits, reach := randomChain(seed)
		outline, err1 := outlineOf(weights, wanted, reach)
		whole, err2 := chain.New(mpi.Self(), sumsOf(weights))
		var loads []int64
		_, fits, err3 := whole.Fit(limits, func(_ int, load int64) float64 {
			loads = append(loads, load)
			return 0
		})
		if err := cmp.Or(err1, err2, err3); err != nil {
			t.Fatal(err)
		}
		first, found, err := outline.Fit(limits)
		if slices.Max(weights) > slices.Min(limits) || errors.Is(err, chain.ErrHidden) {
			continue
		}
		if answers[found]++; found != fits || found && !slices.Equal(first, loads[:len(first)]) {
			t.Fatalf("seed %d: the outline gives %t and loads %v, and the chain %t and %v", seed, found, first, fits, loads)
		}
	}
	if min(answers[true], answers[false]) < tries/20 {
		t.Errorf("the answers were %v", answers)
	}
}

func TestAnOutlineSettlesWhereTheLastPartMustShedItems(t *testing.T) {
	weights, wanted, limits := slices.Repeat([]int64{1}, 100), []int64{0, 50, 100}, []int64{60, 48}
	outline, err := outlineOf(weights, wanted, 15)
	if err != nil {
		t.Fatal(err)
	}
	if cuts, _, found := outline.Settle(wanted, limits); !found || cuts.Position[1] != 52 {
		t.Errorf("the cuts are %v, and found = %t", cuts, found)
	}
}

func TestAnOutlineSettlesAsTheWholeChainOrNotAtAll(t *testing.T) {
	const tries = 5000
	settledCount := 0
	for seed := range uint64(tries) {
		weights, wanted, limits, reach := randomChain(seed)
		outline, err := outlineOf(weights, wanted, reach)
		if err != nil {
			t.Fatal(err)
		}
		if got, _, found := outline.Settle(wanted, limits); found {
			settledCount++
			if want, err := settled(mpi.Self(), weights, limits); !reflect.DeepEqual(got, want) {
				t.Fatalf("seed %d: the outline gives %v, and the chain %v: %v", seed, got, want, err)
			}
		}
	}
	if settledCount < tries/5 || settledCount > tries*4/5 {
		t.Errorf("%d of %d outlines settled", settledCount, tries)
	}
}
