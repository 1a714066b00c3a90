package extent_test

import (
	"math/rand/v2"
	"slices"
	"testing"

	"github.com/meander/meander/internal/kernel/cpu"
	"github.com/meander/meander/internal/kernel/extent"
)

func TestKeysFindsBothExtremes(t *testing.T) {
	for level := range cpu.Each {
		rng := rand.New(rand.NewPCG(1, 2))
		for n := 1; n < 200; n++ {
			keys, shift := make([]uint64, n), n%3*20
			for i := range keys {
				keys[i] = rng.Uint64() >> shift
			}
			if n%2 == 0 { // one wide key among narrow ones
				keys[rng.IntN(n)] |= 1 << 32
			}
			if low, high := extent.Keys(keys); low != slices.Min(keys) || high != slices.Max(keys) {
				t.Fatalf("%v: %x lie from %x to %x", level, keys, low, high)
			}
		}
	}
}

func TestRunEndsAtTheFirstOtherLabel(t *testing.T) {
	for level := range cpu.Each {
		for n := 1; n < 70; n++ {
			for want := 1; want <= n; want++ {
				labels := slices.Repeat([]int32{7}, n+1)
				labels[want] = 7 | 1<<30
				if got := extent.Run(labels[:n]); got != want {
					t.Fatalf("%v: a run of %d among %d labels is found to have %d", level, want, n, got)
				}
			}
		}
	}
}
