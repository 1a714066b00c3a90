package radix_test

import (
	"cmp"
	"math/rand/v2"
	"slices"
	"testing"

	"github.com/meander/meander/internal/kernel/radix"
)

func TestSortEqualsAStableSort(t *testing.T) {
	rng := rand.New(rand.NewPCG(1, 2))
	keys := map[string]func() uint64{
		"uniform":     rng.Uint64,
		"equal":       func() uint64 { return 7 },
		"few":         func() uint64 { return rng.Uint64N(5) << 61 },
		"narrow":      func() uint64 { return 1<<63 - 500 + rng.Uint64N(1000) },
		"rarely tied": func() uint64 { return rng.Uint64N(1<<19) << 7 },
		"every scale": func() uint64 { return rng.Uint64() >> rng.UintN(64) },
	}
	var sorter radix.Sorter
	for name, key := range keys {
		for _, n := range []int{1, 2, 24, 25, 1000, 70_000, 300} {
			pairs, all := make([]radix.Pair, 2*n), make([]int32, 2*n)
			for i := range pairs {
				pairs[i].Key, all[i] = key(), int32(i)
			}
			byKey := func(a, b int32) int { return cmp.Compare(pairs[a].Key, pairs[b].Key) }
			if want := slices.SortedStableFunc(slices.Values(all), byKey); !slices.Equal(sorter.Order(pairs), want) {
				t.Errorf("%d %s keys are out of order", 2*n, name)
			}

			checkFronts(t, &sorter, pairs)

			rng.Shuffle(len(all), func(i, j int) { all[i], all[j] = all[j], all[i] })
			some, want := all[:n], slices.SortedStableFunc(slices.Values(all[:n]), byKey)
			tied := sorter.Sort(some, pairs, pairs[want[0]].Key, pairs[want[n-1]].Key)
			if !slices.Equal(some, want) {
				t.Errorf("%d of the %s keys are out of order", n, name)
			}
			if distinct := slices.CompactFunc(want, func(a, b int32) bool { return byKey(a, b) == 0 }); tied != (len(distinct) < n) {
				t.Errorf("%d of %d %s keys are distinct, and tied = %v", len(distinct), n, name, tied)
			}
		}
	}
	if order := sorter.Order(nil); len(order) != 0 {
		t.Errorf("no keys have the order %v", order)
	}
}

// checkFronts sorts the keys up to one of them, from two queues that have those first.
func checkFronts(t *testing.T, sorter *radix.Sorter, pairs []radix.Pair) {
	pairs, high := slices.Clone(pairs), pairs[0].Key
	queues := []radix.Queue{{Start: 0, End: len(pairs) / 3}, {Start: len(pairs) / 3, End: len(pairs)}}
	var want []int32
	rest := slices.Clone(queues)
	for q, queue := range queues {
		slices.SortStableFunc(pairs[queue.Start:queue.End], func(a, b radix.Pair) int { return cmp.Compare(max(a.Key, high), max(b.Key, high)) })
		for ; rest[q].Start < queue.End && pairs[rest[q].Start].Key <= high; rest[q].Start++ {
			want = append(want, int32(rest[q].Start))
		}
	}
	slices.SortStableFunc(want, func(a, b int32) int { return cmp.Compare(pairs[a].Key, pairs[b].Key) })
	got := make([]int32, len(want))
	if sorter.SortFronts(got, pairs, queues, pairs[want[0]].Key/2, high); !slices.Equal(got, want) || !slices.Equal(queues, rest) {
		t.Errorf("%d keys at the fronts are out of order, or leave %v and not %v", len(want), queues, rest)
	}
}

func BenchmarkSortInCache(b *testing.B) {
	const n, sets = 4096, 8 // enough sets that branches cannot be learnt
	pairs, order := make([]radix.Pair, n*sets), make([]int32, n)
	for i := range pairs {
		pairs[i].Key = rand.Uint64()
	}
	var sorter radix.Sorter
	for set := 0; b.Loop(); set = (set + 1) % sets {
		for i := range order {
			order[i] = int32(set*n + i)
		}
		sorter.Sort(order, pairs, 0, 1<<64-1)
	}
	b.ReportMetric(float64(b.Elapsed())/float64(b.N*n), "ns/pair")
}

func TestTwoScattersFillTheirBuckets(t *testing.T) {
	const buckets, fineBits = 300, 3
	rng := rand.New(rand.NewPCG(3, 4))
	for _, n := range []int{100, 200_003} {
		// The buckets range from empty to long, and one has a long stretch to itself.
		// The first Scatter takes the first half of the pairs.
		indices, keys, values := make([]int32, n), make([]uint64, n), make([]uint64, n)
		for i := range indices {
			indices[i] = rng.Int32N(1 + rng.Int32N(1+rng.Int32N(buckets<<fineBits)))
			if i > n-n/10 {
				indices[i] = 99
			}
			keys[i], values[i] = uint64(indices[i]>>fineBits), uint64(i)
		}
		want, starts := make([]radix.Pair, n+1), [2][]int32{make([]int32, buckets), make([]int32, buckets)}
		for i := range n {
			want[i] = radix.Pair{Key: keys[i], Value: values[i]}
		}
		byBoth := func(a, b radix.Pair) int { return cmp.Or(cmp.Compare(a.Key, b.Key), cmp.Compare(a.Value, b.Value)) }
		slices.SortFunc(want[:n], byBoth)
		for i := range 2 * buckets {
			start, _ := slices.BinarySearchFunc(want[:n], radix.Pair{Key: uint64(i / 2), Value: uint64(i % 2 * (n / 2))}, byBoth)
			starts[i%2][i/2] = int32(start)
		}

		dst := make([]radix.Pair, n+1) // the last is a guard
		first, second := radix.NewScatter(dst[:n], starts[0], fineBits), radix.NewScatter(dst[:n], starts[1], fineBits)
		add := func(s *radix.Scatter, start, end int) {
			for start < end {
				next := min(start+rng.IntN(1+rng.IntN(1500)), end)
				s.Add(indices[start:next], keys[start:], values[start:], nil)
				start = next
			}
			s.Done()
		}
		add(second, n/2, n)
		add(first, 0, n/2)
		first.Flush()
		second.Flush()
		if !slices.Equal(dst, want) {
			t.Errorf("%d pairs are out of place", n)
		}
	}
}
