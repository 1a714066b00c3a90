package partition

import (
	"slices"

	"github.com/meander/meander/internal/bincount"
	"github.com/meander/meander/internal/parallel"
	"github.com/meander/meander/internal/sieve"
)

// fineBits is the most by which a mark extends a point's bin. Later steps look at
// those bits, and so need the key or the coordinates of far fewer points.
const fineBits = 16

// histogram is the first look at the order: how many points and how much weight
// lie in each bin of a sieve.
type histogram struct {
	sieve    *sieve.Sieve
	marks    []int32 // of this rank's points
	global   []tally
	byThread [][]tally // of this rank's points
}

// histogram sets each point's mark in a sieve, and adds up the bins. It sets keys
// too, unless that is nil. It is collective.
func (c *cloud) histogram(s *sieve.Sieve, marks []int32, keys []uint64) (*histogram, error) {
	h, bins := &histogram{sieve: s, marks: marks}, s.Bins()
	h.global, h.byThread = c.emptyTallies(bins, c.threads(c.local))
	packed := c.space.packed.Take(len(h.byThread) * bins)
	parallel.Chunks(len(h.byThread), c.local, func(thread, start, end int) {
		totals := reinterpret[[2]int64](h.byThread[thread])
		counter := bincount.NewCounter(totals, packed[thread*bins:][:bins], s.FineBits(), c.weights.heaviest)
		c.classify(s, counter, marks, keys, start, end)
		counter.Flush()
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
func (c *cloud) classify(s *sieve.Sieve, counter *bincount.Counter, marks []int32, keys []uint64, start, end int) {
	blockKeys, weights := make([]uint64, min(blockSize, end-start)), make([]int64, min(blockSize, end-start))
	var buffer []float64
	for start, end := range blocks(start, end) {
		if keys != nil {
			blockKeys = keys[start:end]
		}
		c.frame.keys(blockKeys[:end-start], c.coords[start*c.dim:end*c.dim], &buffer)
		s.Classify(marks[start:end], blockKeys[:end-start])
		if c.weights.heaviest > 0 {
			c.weights.fill(weights[:end-start], start)
		}
		counter.Add(marks[start:end], weights, c.weights.source(start, blockKeys))
	}
}
