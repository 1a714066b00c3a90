package chain_test

import (
	"cmp"
	"fmt"
	"math/rand/v2"
	"slices"
	"sync/atomic"
	"testing"

	"pgregory.net/rapid"

	"github.com/meander/meander/internal/mpitest"
	"github.com/meander/meander/mpi"
	"github.com/meander/meander/partition/internal/chain"
)

func sumsOf(weights []int64) []int64 {
	sums := []int64{0}
	for i, w := range weights {
		sums = append(sums, sums[i]+w)
	}
	return sums
}

// fits tries all cuts. least is the fewest items that a part may have.
func fits(weights, limits []int64, least int) bool {
	if len(limits) == 0 {
		return len(weights) == 0
	}
	for n, sum := range sumsOf(weights) {
		if n >= least && sum <= limits[0] && fits(weights[n:], limits[1:], least) {
			return true
		}
	}
	return false
}

// settled returns the cuts near equal loads, or none if the limits do not fit.
func settled(c *mpi.Comm, weights, limits []int64) (chain.Cuts, error) {
	ch, err := chain.New(c, sumsOf(weights))
	if err != nil {
		return chain.Cuts{}, err
	}
	return settle(ch, limits)
}

func settle(ch *chain.Chain, limits []int64) (chain.Cuts, error) {
	if _, found, err := ch.Fit(limits, func(int, int64) float64 { return 0 }); !found {
		return chain.Cuts{}, err
	}
	wanted := make([]int64, len(limits)+1)
	for j := range wanted {
		wanted[j] = ch.Weight * int64(j) / int64(len(limits))
	}
	return ch.Settle(wanted, limits)
}

func TestManyRanksSweepAsOneDoes(t *testing.T) {
	found := 0
	for seed := range uint64(60) {
		rng := rand.New(rand.NewPCG(seed, 0))
		pieces := make([][]int64, 65+rng.IntN(40))
		for rank := range pieces {
			for range rng.IntN(2+int(seed%5*15)) * min(rng.IntN(5), 1) {
				pieces[rank] = append(pieces[rank], []int64{0, 1, 1, 2, 3, 11}[rng.IntN(6)])
			}
		}
		weights, k := slices.Concat(pieces...), 1+rng.IntN([]int{8, 90, 400}[seed%3])
		limits := slices.Repeat([]int64{sumsOf(weights)[len(weights)]/int64(k) + 1 + rng.Int64N(8)}, k)
		if seed%6 == 0 && k > 2 { // a part too small for some items
			limits[k/2], limits[0] = 2, 2*limits[0]
		}
		want, err := settled(mpi.Self(), weights, limits)
		if err != nil {
			t.Fatal(err)
		}
		found += min(len(want.Position), 1)
		mpitest.Run(t, len(pieces), func(c *mpi.Comm) error {
			got, err := settled(c, pieces[c.Rank()], limits)
			if err == nil && !slices.Equal(got.Position, want.Position) {
				return fmt.Errorf("seed %d: found %v, and on one rank %v", seed, got, want)
			}
			return cmp.Or(err, checkRatings(c, pieces, limits))
		})
	}
	if found < 20 || found > 55 {
		t.Errorf("the limits fitted %d times", found)
	}
}

// checkRatings holds the loads that many ranks find for some parts to those of one rank.
func checkRatings(c *mpi.Comm, pieces [][]int64, limits []int64) error {
	spread, err1 := chain.New(c, sumsOf(pieces[c.Rank()]))
	whole, err2 := chain.New(mpi.Self(), sumsOf(slices.Concat(pieces...)))
	if err := cmp.Or(err1, err2); err != nil {
		return err
	}
	for _, part := range []int{0, len(limits) / 2, max(len(limits)-2, 0), len(limits) - 1} {
		rate := func(j int, load int64) float64 {
			if j == part {
				return float64(load)
			}
			return 0
		}
		got, found, err1 := spread.Fit(limits, rate)
		want, fits, err2 := whole.Fit(limits, rate)
		if err := cmp.Or(err1, err2); err != nil {
			return err
		}
		if got != want || found != fits {
			return fmt.Errorf("part %d has %g (%t), and on one rank %g (%t)", part, got, found, want, fits)
		}
	}
	return nil
}

func TestSweepsOverUnequalPartsVisitFewRanks(t *testing.T) {
	found := 0
	for seed := range uint64(30) {
		rng := rand.New(rand.NewPCG(seed, 1))
		pieces := make([][]int64, 150+rng.IntN(50))
		for rank := range pieces {
			for range rng.IntN(200) * min(rng.IntN(5), 1) {
				pieces[rank] = append(pieces[rank], []int64{0, 1, 1, 2, 3, 11}[rng.IntN(6)])
			}
		}
		weights, k := slices.Concat(pieces...), 60+rng.IntN(200)
		sizes, limits, total, spare := make([]float64, k), make([]int64, k), sumsOf(weights)[len(weights)], rng.Int64N(14)
		for j := range k {
			sizes[j] = float64(1 + j%3)
			limits[j] = total*int64(sizes[j])/int64(2*k) + spare
		}
		if seed%3 == 0 { // a part too small for some items
			limits[k/2], limits[0] = 2, limits[0]+limits[k/2]
		}
		want, err := settled(mpi.Self(), weights, limits)
		if err != nil {
			t.Fatal(err)
		}
		found += min(len(want.Position), 1)
		var visited atomic.Int64
		mpitest.Run(t, len(pieces), func(c *mpi.Comm) error {
			ch, err := chain.New(c, sumsOf(pieces[c.Rank()]))
			if err == nil {
				ch, err = ch.ForSearch(sizes)
			}
			if err != nil {
				return err
			}
			before := c.Messages()
			got, err := settle(ch, limits)
			visited.Add(min(c.Messages()-before, 1))
			if err == nil && (!slices.Equal(got.Position, want.Position) || !slices.Equal(got.Weight, want.Weight)) {
				return fmt.Errorf("seed %d: found %v, and on one rank %v", seed, got, want)
			}
			return err
		})
		if visited.Load() > int64(len(weights)/k/8) {
			t.Errorf("seed %d: sweeps of %d items in %d parts visited %d of %d ranks", seed, len(weights), k, visited.Load(), len(pieces))
		}
	}
	if found < 10 || found > 27 {
		t.Errorf("the limits fitted %d times", found)
	}
}

func TestSweepsAgainstBruteForce(t *testing.T) {
	rapid.Check(t, func(t *rapid.T) {
		pieces := rapid.SliceOfN(rapid.SliceOfN(rapid.Int64Range(0, 6), 0, 5), 1, 5).Draw(t, "weights by rank")
		limits := rapid.SliceOfN(rapid.SampledFrom([]int64{30, 1, 12, 3, 7}), 1, 6).Draw(t, "limits")
		weights := slices.Concat(pieces...)
		least := min(len(weights)/len(limits), 1)
		want, err := settled(mpi.Self(), weights, limits)
		if err != nil || (want.Position != nil) != fits(weights, limits, least) {
			t.Fatalf("found %v: %v", want, err)
		}
		for j := 1; j < len(want.Position); j++ {
			part := weights[want.Position[j-1]:want.Position[j]]
			if len(part) < least || sumsOf(part)[len(part)] > limits[j-1] || int(want.Position[len(limits)]) != len(weights) {
				t.Fatalf("the cuts %v are not valid", want)
			}
		}
		mpitest.Run(t, len(pieces), func(c *mpi.Comm) error {
			got, err := settled(c, pieces[c.Rank()], limits)
			if err == nil && !slices.Equal(got.Position, want.Position) {
				return fmt.Errorf("found %v, and on one rank %v", got, want)
			}
			return err
		})
	})
}
