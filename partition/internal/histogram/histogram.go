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

	in       Input
	space    *Workspace
	weights  *problem.Weights    // by which the points are added
	counters []*bincount.Counter // by thread, from its first point until the end
	rough    bool
}

// Take fits about so many bins to so many samples, sets each point's index, and
// adds up the bins. It sets keys too, unless that is nil. It is collective.
func (w *Workspace) Take(in Input, samples, bins int, indices []int32, keys []uint64) (*Histogram, error) {
	sample, err := w.sample(in, samples)
	if err != nil {
		return nil, err
	}
	order, rough := in.Order, false
	if in.Rough {
		order, rough = roughEnough(order, sample)
	}
	w.tree.Fit(sample, bins, fineBits)
	h := w.Begin(in.weights(), in.Env.ThreadsFor(len(indices)), indices)
	h.rough = rough
	return h, h.End(in, h.addAll(in.Env, order, keys))
}

// addAll is the pass over all points, where the caller makes none of its own.
func (h *Histogram) addAll(env problem.Env, order Order, keys []uint64) parallel.Runs {
	return env.Team.Share(len(h.ByThread), len(h.Indices), problem.PointsPerThread, func(thread int, pieces parallel.Pieces) {
		reader := order.NewReader()
		for start, end := range problem.BlocksOf(pieces) {
			block := h.space.threads[thread].keys[:end-start]
			if keys != nil {
				block = keys[start:end]
			}
			reader.Keys(block, start)
			h.Add(thread, block, start)
		}
	})
}

// Begin starts a histogram that has the bins of the last one, for a caller that passes over
// the points anyway. That is to Add them all by their rough keys, and then End it.
func (w *Workspace) Begin(weights *problem.Weights, threads int, indices []int32) *Histogram {
	h := &Histogram{Tree: &w.tree, Indices: indices, space: w, weights: weights, counters: make([]*bincount.Counter, threads), rough: true}
	w.addThreads(threads)
	h.Global, h.ByThread = w.takeLoads(h.Tree.Bins(), threads)
	return h
}

// Add sets the indices of a block of points, which have these keys, and counts them.
func (h *Histogram) Add(thread int, keys []uint64, start int) {
	counter, indices, weights := h.counter(thread), h.Indices[start:][:len(keys)], h.space.threads[thread].weights[:len(keys)]
	if h.Tree.Classify(indices, keys); h.weights.Heaviest > 0 {
		h.weights.Fill(weights, start)
	}
	counter.Add(indices, weights, h.weights.Memory(start, keys))
}

func (h *Histogram) counter(thread int) *bincount.Counter {
	// Processors prefetch within a page, so two threads' counts must not share one.
	const page = 4096 / 8
	if h.counters[thread] == nil {
		t, loads := h.space.threads[thread], h.ByThread[thread]
		counts := t.counts.Take(len(loads) + page)[:len(loads)]
		h.counters[thread] = bincount.NewCounter(problem.View[[2]int64](loads), counts, h.Tree.FineBits(), h.weights.Heaviest)
		clear(t.weights[:])
	}
	return h.counters[thread]
}

// End adds up the bins, given the points that each thread has added. It is collective.
func (h *Histogram) End(in Input, runs parallel.Runs) error {
	h.in, h.Runs = in, runs
	in.Env.Team.Over(runs, func(thread, _, _ int) { h.counter(thread).Flush() })
	return h.space.sumOverThreadsAndRanks(in.Env, h.Global, h.ByThread)
}

// Reusable reports whether the bins are worth a Begin, where about so many are wanted:
// they go by rough keys, and few points lie in crowded ones.
func (h *Histogram) Reusable(bins int) bool {
	const crowding, rareShare = 4, 8
	total, crowded := h.in.Census.Total, int64(0)
	most := crowding * (total/int64(bins) + 1)
	for _, load := range h.Global {
		if load.Count > most {
			crowded += load.Count
		}
	}
	return h.rough && crowded <= total/rareShare
}

var weightless problem.Weights

func (in Input) weights() *problem.Weights {
	if in.Weights == nil {
		return &weightless
	}
	return in.Weights
}
