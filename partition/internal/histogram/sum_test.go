package histogram

import (
	"fmt"
	"math/rand/v2"
	"slices"
	"testing"

	"github.com/meander/meander/internal/mpitest"
	"github.com/meander/meander/internal/parallel"
	"github.com/meander/meander/mpi"
	"github.com/meander/meander/partition/internal/problem"
)

// randomBins has counts and weights of up to so many bits. The first has the most of both.
func randomBins(seed uint64, countBits, weightBits, zeros int) []problem.Load {
	rng, bins := rand.New(rand.NewPCG(seed, 0)), make([]problem.Load, minPackedBins+1)
	for i := range bins {
		bins[i] = problem.Load{Count: rng.Int64N(1 << countBits), Weight: rng.Int64N(1<<weightBits) << zeros}
	}
	bins[0] = problem.Load{Count: 1<<countBits - 1, Weight: (1<<weightBits - 1) << zeros}
	return bins
}

func TestSumsAreExactAtAnyWidth(t *testing.T) {
	for seed := range uint64(116) {
		ranks, threads, countBits, weightBits := 2+int(seed%3), 1+int(seed/58), 9+int(seed%2), int(seed%58)
		binsOf := func(rank, thread int) []problem.Load {
			return randomBins(uint64(rank*threads+thread), countBits, weightBits, (57-weightBits)/(1+rank*int(seed%5/4)))
		}
		want := make([]problem.Load, minPackedBins+1)
		for i := range ranks * threads {
			for bin, load := range binsOf(i/threads, i%threads) {
				want[bin] = want[bin].Plus(load)
			}
		}
		mpitest.Run(t, ranks, func(c *mpi.Comm) error {
			env, got := problem.Env{Comm: c, Team: new(parallel.Team)}, make([]problem.Load, len(want))
			defer env.Team.Dismiss()
			byThread := [][]problem.Load{binsOf(c.Rank(), 0), binsOf(c.Rank(), threads-1)}[:threads]
			err := new(Workspace).sumOverThreadsAndRanks(env, got, byThread)
			if bytes := c.Traffic().BytesReceived / int64(len(got)); !slices.Equal(got, want) || seed < 4 && bytes > 4 {
				return fmt.Errorf("seed %d: the sums took %d bytes a bin, and the first is %v, want %v", seed, bytes, got[0], want[0])
			}
			return err
		})
	}
}
