package partition

import (
	"slices"

	"github.com/meander/meander/internal/parallel"
	"github.com/meander/meander/internal/prefetch"
	"github.com/meander/meander/internal/radix"
	"github.com/meander/meander/internal/sieve"
	"github.com/meander/meander/mpi"
)

// histogram is the first look at the order: how many points and how much weight
// lie in each bin of a sieve.
type histogram struct {
	sieve    *sieve.Sieve
	global   []tally
	byThread [][]tally // of this rank's points
}

// histogram fits a sieve to a sample and sets bins to each point's bin. It sets
// keys too, unless that is nil. It is collective.
func (c *cloud) histogram(samples, size int, bins []int32, keys []uint64) (*histogram, error) {
	sample, err := c.sample(samples)
	if err != nil {
		return nil, err
	}
	h := &histogram{sieve: sieve.New(sample, size)}
	h.global, h.byThread = c.emptyTallies(h.sieve.Bins(), c.threads(c.local))
	parallel.Chunks(len(h.byThread), c.local, func(thread, start, end int) {
		c.classify(h.sieve, h.byThread[thread], bins, keys, start, end)
	})
	return h, c.sumOverThreadsAndRanks(h.global, h.byThread)
}

// emptyTallies returns room for a histogram, and for each thread's part of it.
// It reuses the memory of the one before.
func (c *cloud) emptyTallies(bins, threads int) (global []tally, byThread [][]tally) {
	all := c.space.tallies.Take((threads + 1) * bins)
	clear(all)
	return all[:bins], slices.Collect(slices.Chunk(all[bins:], bins))
}

func (c *cloud) sumOverThreadsAndRanks(global []tally, byThread [][]tally) error {
	for _, local := range byThread {
		for bin, t := range local {
			global[bin] = global[bin].plus(t)
		}
	}
	return c.sumOverRanks(global)
}

// classify is the pass over the points in [start, end) that fills a histogram.
func (c *cloud) classify(s *sieve.Sieve, tallies []tally, bins []int32, keys []uint64, start, end int) {
	blockKeys, blockWeights := make([]uint64, min(blockSize, end-start)), make([]int64, min(blockSize, end-start))
	var buffer []float64
	for start, end := range blocks(start, end) {
		if keys != nil {
			blockKeys = keys[start:end]
			prefetch.Page(keys[end:])
		}
		prefetch.Page(bins[start:end])
		c.frame.keys(blockKeys[:end-start], c.coords[start*c.dim:end*c.dim], &buffer)
		s.Classify(bins[start:end], blockKeys[:end-start])
		if c.weights.heaviest > 0 {
			c.weights.fill(blockWeights[:end-start], start)
		}
		addUp(tallies, bins[start:end], blockWeights)
	}
}

// addUp is kept out of line, where its variables stay in registers.
//
//go:noinline
func addUp(tallies []tally, bins []int32, weights []int64) {
	weights = weights[:len(bins)]
	for i, bin := range bins {
		t := &tallies[bin]
		t.count++
		t.weight += weights[i]
	}
}

// sample returns the sorted keys of about n points from all ranks. Which are
// taken affects only the time of a call, never its result. It is collective.
func (c *cloud) sample(n int) ([]uint64, error) {
	stride := max(1, c.total/int64(n))
	var points []int32
	for cell := c.first / stride; cell*stride < c.first+int64(c.local); cell++ {
		// An even stride could fall in step with a structured mesh.
		if i := cell*stride + int64(mix(cell)%uint64(stride)) - c.first; i >= 0 && i < int64(c.local) {
			points = append(points, int32(i))
		}
	}
	keys := make([]uint64, len(points))
	c.frame.keys(keys, c.gather(make([]float64, len(points)*c.dim), points), new([]float64))
	keys, _, err := mpi.AllGatherV(c.comm, keys)
	pairs := make([]radix.Pair, 2*len(keys))
	for i, key := range keys {
		pairs[i].Key = key
	}
	radix.Sort(pairs[:len(keys)], pairs[len(keys):])
	for i := range keys {
		keys[i] = pairs[i].Key
	}
	return keys, err
}

// mix scatters the bits of a number, as SplitMix64 does.
func mix(n int64) uint64 {
	x := uint64(n) + 0x9e3779b97f4a7c15
	x = (x ^ x>>30) * 0xbf58476d1ce4e5b9
	x = (x ^ x>>27) * 0x94d049bb133111eb
	return x ^ x>>31
}
