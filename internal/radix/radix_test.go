package radix_test

import (
	"cmp"
	"math/rand/v2"
	"slices"
	"testing"

	"github.com/meander/meander/internal/radix"
)

func TestSortEqualsAStableSort(t *testing.T) {
	rng := rand.New(rand.NewPCG(1, 2))
	keys := map[string]func() uint64{
		"uniform":     rng.Uint64,
		"equal":       func() uint64 { return 7 },
		"few":         func() uint64 { return rng.Uint64N(5) << 61 },
		"narrow":      func() uint64 { return 1<<63 - 500 + rng.Uint64N(1000) },
		"every scale": func() uint64 { return rng.Uint64() >> rng.UintN(64) },
	}
	for name, key := range keys {
		for _, n := range []int{0, 1, 2, 32, 33, 1000, 1 << 15, 1<<15 + 1, 70_000} {
			pairs := make([]radix.Pair, n)
			for i := range pairs {
				pairs[i] = radix.Pair{Key: key(), Value: uint64(i)}
			}
			want := slices.Clone(pairs)
			slices.SortFunc(want, func(a, b radix.Pair) int {
				return cmp.Or(cmp.Compare(a.Key, b.Key), cmp.Compare(a.Value, b.Value))
			})
			radix.Sort(pairs, make([]radix.Pair, n))
			if !slices.Equal(pairs, want) {
				t.Errorf("%d %s keys are out of order", n, name)
			}
		}
	}
}

func BenchmarkSortInCache(b *testing.B) {
	const n, sets = 4096, 64 // enough sets that branches cannot be learnt
	input := make([]radix.Pair, n*sets)
	for i := range input {
		input[i].Key = rand.Uint64()
	}
	pairs, spare := make([]radix.Pair, n), make([]radix.Pair, n)
	for i := 0; b.Loop(); i++ {
		copy(pairs, input[i%sets*n:])
		radix.Sort(pairs, spare)
	}
	b.ReportMetric(float64(b.Elapsed())/float64(b.N*n), "ns/pair")
}

func TestTwoScattersFillTheirLanes(t *testing.T) {
	rng := rand.New(rand.NewPCG(3, 4))
	for _, n := range []int{100, 200_003} {
		// The lanes range from empty to long. Even ones are the first Scatter's.
		lanes, keys, next := make([]int32, n), make([]uint64, n), make([]int32, 301)
		for i := range lanes {
			lanes[i], keys[i] = rng.Int32N(1+rng.Int32N(1+rng.Int32N(300))), uint64(i)
			for later := lanes[i] + 1; later < 301; later++ {
				next[later]++
			}
		}
		want := make([]radix.Pair, n+1)
		for i, lane := range lanes {
			want[i] = radix.Pair{Key: uint64(lane), Value: uint64(i)}
		}
		radix.Sort(want[:n], make([]radix.Pair, n))

		dst := make([]radix.Pair, n+1) // the last is a guard
		scatters := []*radix.Scatter{radix.NewScatter(dst[:n], next), radix.NewScatter(dst[:n], slices.Clone(next))}
		for i, lane := range lanes {
			scatters[lane%2].Add(lanes[i:i+1], []uint64{uint64(lane)}, keys[i:])
		}
		for _, finish := range []func(){scatters[0].Done, scatters[1].Done, scatters[0].Flush, scatters[1].Flush} {
			finish()
		}
		if !slices.Equal(dst, want) || dst[lanes[n/2]].Value != uint64(n/2) {
			t.Errorf("%d pairs are out of place", n)
		}
	}
}
