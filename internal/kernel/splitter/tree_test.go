package splitter_test

import (
	"math"
	"math/rand/v2"
	"slices"
	"strings"
	"testing"

	"pgregory.net/rapid"

	"github.com/meander/meander/internal/kernel/cpu"
	"github.com/meander/meander/internal/kernel/splitter"
	_ "github.com/meander/meander/internal/testenv"
)

func fitted(sample []uint64, bins, fineBits int) *splitter.Tree {
	s := new(splitter.Tree)
	s.Fit([]uint64{1, 2, 3, 4, 1 << 60}, 100, 1) // must leave no trace
	s.Fit(sample, bins, fineBits)
	return s
}

// crowd returns keys whose density rises without limit from both sides of a focus.
func crowd(rng *rand.Rand, focus uint64, n int) []uint64 {
	keys := make([]uint64, n)
	for i := range keys {
		keys[i] = focus + uint64(int64(rng.Uint64())>>rng.UintN(64))
	}
	return keys
}

func TestBinsKeepTheOrderWhateverTheSample(t *testing.T) {
	rapid.Check(t, func(t *rapid.T) {
		rng := rand.New(rand.NewPCG(rapid.Uint64().Draw(t, "seed"), 0))
		sample := rapid.SliceOf(rapid.Uint64()).Draw(t, "sample")
		clusters, width := 1+rng.Uint64N(40), 10*rng.UintN(2)
		for spread, n := 1+rng.UintN(2)*63, rng.IntN(2)*rng.IntN(3000); n > 0; n-- {
			sample = append(sample, rng.Uint64N(clusters)<<58+rng.Uint64()>>max(width, rng.UintN(spread)))
		}
		if focus := rng.Uint64() >> (rng.UintN(2) * rng.UintN(65)); rng.IntN(3) == 0 {
			sample = append(sample, crowd(rng, focus, 3000)...)
		}
		// Narrow keys have kernels of their own, which must notice a wide one.
		narrowing := []int{0, 0, 32, 32, 34}[rng.IntN(5)]
		for i := range sample {
			sample[i] >>= narrowing
		}
		slices.Sort(sample)
		bins := rapid.IntRange(1, 50_000).Draw(t, "bins")
		coarse, s := fitted(sample, bins, 0), fitted(sample, bins, rapid.IntRange(0, 20).Draw(t, "fineBits"))
		keys := append(rapid.SliceOf(rapid.Uint64()).Draw(t, "keys"), sample...)
		for range 200 { // whole groups, on both sides of the sample
			keys = append(keys, rng.Uint64()>>(rng.UintN(2)*rng.UintN(64)))
		}
		for i := 0; i < len(sample); i += 4 { // a kernel that is off by one shows only at a bin's edge
			last := s.LastKey(coarse.Index(sample[i]))
			keys = append(keys, last, last+1)
		}
		for i := range keys {
			if keys[i]>>32 > 0 && rng.IntN(len(keys)) > 0 {
				keys[i] >>= narrowing
			}
		}
		slices.Sort(keys)
		indices := make([]int32, len(keys))
		s.Classify(indices, keys)
		for range cpu.Each {
			again := make([]int32, len(keys))
			if s.Classify(again, keys); !slices.Equal(again, indices) {
				t.Fatalf("one kernel gives %v, and another %v", indices, again)
			}
			// Keys that lie close together start lower in the tree, and a stray among them must not.
			start := rng.IntN(len(keys) - 130)
			near, want := slices.Clone(keys[start:][:130]), slices.Clone(indices[start:][:130])
			if stray := rng.IntN(2 * len(keys)); stray < len(keys) {
				near[70], want[70] = keys[stray], indices[stray]
			}
			if s.Classify(again, near); !slices.Equal(again[:130], want) {
				t.Fatalf("keys %v have indices %v, want %v", near, again[:130], want)
			}
		}
		if !slices.IsSorted(indices) {
			t.Fatalf("indices = %v", indices)
		}
		for i, index := range indices {
			bin := index >> s.FineBits()
			last := s.LastKey(bin)
			if first, ok := s.FirstKey(bin); ok && (coarse.Index(first) != bin || coarse.Index(first-1) == bin) {
				t.Fatalf("bin %d does not start at %d", bin, first)
			}
			if index != s.Index(keys[i]) || bin != coarse.Index(keys[i]) || int(bin) >= s.Bins() ||
				coarse.Index(last) != bin || last < math.MaxUint64 && coarse.Index(last+1) == bin {
				t.Fatalf("key %d is in bin %d of %d, which ends at %d", keys[i], bin, s.Bins(), last)
			}
		}
	})
}

func TestIndicesTellApartTheKeysOfABin(t *testing.T) {
	s := fitted([]uint64{0, 1 << 20, 2 << 20, 3 << 20, 4<<20 - 1}, 4, 8)
	if got := s.Index(1<<20 + 5<<12); s.Bins() != 4 || s.FineBits() != 8 || got != 1<<8+5 {
		t.Errorf("%d bins, %d fine bits, and the index is %d", s.Bins(), s.FineBits(), got)
	}
}

func TestClusteredKeysSpreadEvenly(t *testing.T) {
	rng := rand.New(rand.NewPCG(3, 4))
	draw := func(n int) []uint64 {
		keys := make([]uint64, n)
		for i := range keys {
			cluster := rng.Uint64N(5)
			keys[i] = cluster<<60 + rng.Uint64()>>(10+8*cluster)
		}
		slices.Sort(keys)
		return keys
	}
	const bins, n = 1024, 100_000
	s := fitted(draw(2*bins), bins, 0)
	counts := make([]int, s.Bins())
	for _, key := range draw(n) {
		counts[s.Index(key)]++
	}
	if fullest := slices.Max(counts); s.Bins() > 4*bins || fullest > 8*n/bins {
		t.Errorf("the fullest of %d bins holds %d of %d keys", s.Bins(), fullest, n)
	}
}

func TestACrowdAtEveryScaleKeepsItsFineBits(t *testing.T) {
	rng := rand.New(rand.NewPCG(5, 6))
	const bins, n = 1024, 100_000
	for _, focus := range []uint64{1 << 63, 0x3141592653589793} {
		s := fitted(slices.Sorted(slices.Values(crowd(rng, focus, 4*bins))), bins, 12)
		counts := make([]int, s.Bins())
		for _, key := range crowd(rng, focus, n) {
			if key-focus+256 > 512 { // nearer ones may share a bin
				counts[s.Index(key)>>s.FineBits()]++
			}
		}
		if fullest := slices.Max(counts); s.FineBits() < 12 || fullest > 8*n/bins {
			t.Errorf("%d fine bits, and the fullest of %d bins holds %d of %d keys", s.FineBits(), s.Bins(), fullest, n)
		}
	}
}

func BenchmarkClassify(b *testing.B) {
	const n, block = 1 << 16, 512
	for name, spread := range map[string]uint{"uniform": 1, "clustered": 40, "migrated": 40, "narrow": 1, "narrow and graded": 6} {
		keys, bins := make([]uint64, n), make([]int32, block)
		for i := range keys {
			keys[i] = rand.Uint64() >> rand.UintN(spread)
			if strings.HasPrefix(name, "narrow") {
				keys[i] >>= 32
			}
		}
		s := fitted(slices.Sorted(slices.Values(keys[:4096])), 4096, 0)
		if name == "migrated" {
			slices.Sort(keys)
		}
		b.Run(name, func(b *testing.B) {
			for b.Loop() {
				for keys := range slices.Chunk(keys, block) {
					s.Classify(bins, keys)
				}
			}
			b.ReportMetric(float64(b.Elapsed())/float64(b.N*n), "ns/key")
		})
	}
}
