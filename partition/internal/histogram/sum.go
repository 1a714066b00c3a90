package histogram

import (
	"math/bits"

	"github.com/meander/meander/mpi"
	"github.com/meander/meander/partition/internal/problem"
)

// minPackedBins is the size from which fewer bytes are worth one more round.
const minPackedBins = 512

// sumOverThreadsAndRanks sets global to the sums of all threads' bins. It is collective.
func (w *Workspace) sumOverThreadsAndRanks(env problem.Env, global []problem.Load, byThread [][]problem.Load) error {
	own := byThread[0]
	if len(byThread) > 1 {
		own = global
		sumOverThreads(env, own, byThread)
	}
	if env.Comm.Size() > 1 && len(own) >= minPackedBins {
		switch p, err := packingOf(env.Comm, own); {
		case err != nil:
			return err
		case p.bits <= 32:
			return sumPacked(env.Comm, p, global, own, problem.View[uint32](w.packed.Take((len(own)+1)/2)))
		case p.bits <= 64:
			return sumPacked(env.Comm, p, global, own, w.packed.Take(len(own)))
		}
	}
	copy(global, own)
	return problem.SumOverRanks(env, global)
}

func sumOverThreads(env problem.Env, sums []problem.Load, byThread [][]problem.Load) {
	env.Team.Chunks(len(byThread), len(sums), func(_, start, end int) {
		sums := sums[start:end]
		copy(sums, byThread[0][start:])
		for _, local := range byThread[1:] {
			for bin, load := range local[start:end] {
				sums[bin] = sums[bin].Plus(load)
			}
		}
	})
}

// packing puts a bin's weight above its count, in so many bits. Weights that are whole
// numbers or all equal end in many zeros, which it leaves out.
type packing struct {
	countBits, zeros, bits int
}

// packingOf returns a packing that holds the sums of all ranks' bins. It is collective.
func packingOf(c *mpi.Comm, own []problem.Load) (packing, error) {
	var counts, weights int64
	for _, load := range own {
		counts, weights = counts|load.Count, weights|load.Weight
	}
	widths := []int{bits.Len64(uint64(counts)), bits.Len64(uint64(weights)), -bits.TrailingZeros64(uint64(weights))}
	err := mpi.AllReduce(c, widths, mpi.Max)
	carry := bits.Len(uint(c.Size() - 1))
	p := packing{countBits: widths[0] + carry, zeros: min(-widths[2], widths[1])}
	p.bits = p.countBits + widths[1] - p.zeros + carry
	return p, err
}

// sumPacked is collective. global may be own.
func sumPacked[T uint32 | uint64](c *mpi.Comm, p packing, global, own []problem.Load, words []T) error {
	words, countBits, zeros := words[:len(own)], p.countBits&63, p.zeros&63
	for bin, load := range own {
		words[bin] = T(load.Weight>>zeros<<countBits | load.Count)
	}
	err := mpi.AllReduce(c, words, mpi.Sum)
	for bin, word := range words {
		global[bin] = problem.Load{Count: int64(word) & (1<<countBits - 1), Weight: int64(uint64(word)>>countBits) << zeros}
	}
	return err
}
