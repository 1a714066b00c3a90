package bincount_test

import (
	"math/rand/v2"
	"slices"
	"testing"

	"github.com/meander/meander/internal/kernel/bincount"
	"github.com/meander/meander/internal/kernel/cpu"
)

const bins, fineBits = 5, 3

func randomMarks(rng *rand.Rand, n int) []int32 {
	indices := make([]int32, n)
	for i := range indices {
		indices[i] = rng.Int32N(bins << fineBits)
	}
	return indices
}

func TestTotalsAreExactThoughCountsOverflow(t *testing.T) {
	rng := rand.New(rand.NewPCG(1, 2))
	// At 2^50 a word counts to 64, and at 2^56 to 8.
	for _, heaviest := range []int64{0, 1, 1<<50 - 1, 1 << 50, 1 << 56} {
		for _, lightest := range []int64{0, heaviest} {
			got, want := slices.Repeat([][2]int64{{7, 7}}, bins), make([][2]int64, bins)
			counter := bincount.NewCounter(got, slices.Repeat([]uint64{99}, bins), fineBits, heaviest)
			for n := range int(min(70, 1<<60/(heaviest+1))) {
				indices, weights := randomMarks(rng, n), make([]int64, n)
				for i, index := range indices {
					weights[i] = lightest + rng.Int64N(heaviest-lightest+1)
					want[index>>fineBits][0]++
					want[index>>fineBits][1] += weights[i]
				}
				counter.Add(indices, weights, nil)
			}
			if counter.Flush(); !slices.Equal(got, want) {
				t.Errorf("weights from %d to %d: totals = %v, want %v", lightest, heaviest, got, want)
			}
		}
	}
}

func TestRelabelListsTheNegativeLabels(t *testing.T) {
	for range cpu.Each {
		checkRelabel(t)
	}
}

func checkRelabel(t *testing.T) {
	t.Helper()
	const first = 1000
	rng := rand.New(rand.NewPCG(3, 4))
	for _, table := range [][]int32{{7, -1, 0, 1 << 30, -5}, {-1, -2, -3, -4, -5}, {0, 1, 2, 3, 4}} {
		for n := range 70 {
			indices := randomMarks(rng, n)
			var want, wantNegative []int32
			for i, index := range indices {
				if want = append(want, table[index>>fineBits]); want[i] < 0 {
					wantNegative = append(wantNegative, int32(first+i))
				}
			}
			for _, labels := range [][]int32{make([]int32, n), indices} {
				room := make([]int32, n+1) // the last is a guard
				negative := bincount.Relabel(labels, indices, fineBits, table, first, room[:n])
				if !slices.Equal(labels, want) || !slices.Equal(negative, wantNegative) || room[n] != 0 {
					t.Fatalf("labels = %v, want %v; negative = %v, want %v", labels, want, negative, wantNegative)
				}
			}
		}
	}
}
