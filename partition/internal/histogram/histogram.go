package histogram

import (
	"github.com/meander/meander/internal/kernel/bincount"
	"github.com/meander/meander/internal/kernel/splitter"
	"github.com/meander/meander/internal/parallel"
	"github.com/meander/meander/partition/internal/problem"
)

// fineBits is the most by which a point's index extends its bin. Later steps look
// at those bits, and so need the key or the coordinates of far fewer points.
const fineBits = 16

// Histogram is the first look at the order: how many points and how much weight
// lie in each bin. It is valid until its Workspace takes another.
type Histogram struct {
	// Tree classifies the keys, or the rough ones if the input allowed those.
	Tree *splitter.Tree
	// Indices holds each local point's bin, above Tree.FineBits() finer bits.
	Indices []int32
	// Runs divide the local points among the threads, for all later passes.
	Runs parallel.Runs
	// Global has the bins of all ranks, and ByThread those of each run. Both
	// become nil when a refinement activates its points, and needs their memory.
	Global   []problem.Load
	ByThread [][]problem.Load

	in    Input
	space *Workspace
}

// Take fits about so many bins to so many samples, sets each point's index, and
// adds up the bins. It sets keys too, unless that is nil. It is collective.
func (w *Workspace) Take(in Input, samples, bins int, indices []int32, keys []uint64) (*Histogram, error) {
	sample, err := w.sample(in, samples)
	if err != nil {
		return nil, err
	}
	h, threads := &Histogram{Tree: &w.tree, Indices: indices, in: in, space: w}, w.scratchFor(in.Env.ThreadsFor(len(indices)))
	order := in.Order
	if in.Rough {
		order = roughEnough(order, sample)
	}
	h.Tree.Fit(sample, bins, fineBits)
	h.Global, h.ByThread = w.takeLoads(h.Tree.Bins(), len(threads))
	h.Runs = in.Env.Team.Share(len(threads), len(indices), problem.PointsPerThread, func(thread int, pieces parallel.Pieces) {
		h.count(h.ByThread[thread], threads[thread], order.NewReader(), keys, pieces)
	})
	return h, w.sumOverThreadsAndRanks(in.Env, h.Global, h.ByThread)
}

// count is the pass over some points that sets their indices and their bins' loads.
func (h *Histogram) count(loads []problem.Load, t *threadScratch, reader Reader, keys []uint64, pieces parallel.Pieces) {
	// Processors prefetch within a page, so two threads' counts must not share one.
	const page = 4096 / 8
	counts, weights := t.counts.Take(len(loads) + page)[:len(loads)], h.in.weights()
	counter := bincount.NewCounter(problem.View[[2]int64](loads), counts, h.Tree.FineBits(), weights.Heaviest)
	clear(t.weights[:])
	for start, end := range problem.BlocksOf(pieces) {
		blockKeys := t.keys[:end-start]
		if keys != nil {
			blockKeys = keys[start:end]
		}
		reader.Keys(blockKeys, start)
		h.Tree.Classify(h.Indices[start:end], blockKeys)
		if weights.Heaviest > 0 {
			weights.Fill(t.weights[:end-start], start)
		}
		counter.Add(h.Indices[start:end], t.weights[:], weights.Memory(start, blockKeys))
	}
	counter.Flush()
}

var weightless problem.Weights

func (in Input) weights() *problem.Weights {
	if in.Weights == nil {
		return &weightless
	}
	return in.Weights
}
