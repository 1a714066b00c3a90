package histogram

import (
	"slices"

	"github.com/meander/meander/internal/kernel/radix"
	"github.com/meander/meander/internal/kernel/splitter"
	"github.com/meander/meander/internal/scratch"
	"github.com/meander/meander/partition/internal/problem"
)

// Workspace holds the arrays of one histogram and its refinement at a time. It
// has the small ones too, since fresh pages would be much of a small call's
// time. The zero value is ready.
type Workspace struct {
	tree    splitter.Tree
	samples scratch.Buffer[radix.Pair]
	sorter  radix.Sorter
	loads   scratch.Buffer[problem.Load] // of the latest round's bins
	labels  scratch.Buffer[int32]        // of the same
	packed  scratch.Buffer[uint64]       // the loads, as they are summed over the ranks
	active  scratch.Buffer[activePoint]
	points  scratch.Buffer[int32] // of those that are active at the end
	weights scratch.Buffer[int64]
	threads []*threadScratch
	// The intervals that the latest round left, and those that it cut up.
	undecided, parents []Interval
}

type threadScratch struct {
	keys    [problem.BlockSize]uint64
	weights [problem.BlockSize]int64
	counts  scratch.Buffer[uint64]
}

// Release gives the memory back.
func (w *Workspace) Release() {
	w.samples.Release()
	w.loads.Release()
	w.labels.Release()
	w.packed.Release()
	w.active.Release()
	w.points.Release()
	w.weights.Release()
	for _, t := range w.threads {
		t.counts.Release()
	}
	w.threads, w.undecided, w.parents, w.sorter = nil, nil, nil, radix.Sorter{}
}

func (w *Workspace) addThreads(threads int) {
	for len(w.threads) < threads {
		w.threads = append(w.threads, new(threadScratch))
	}
}

// takeLoads returns room for a round's bins, and for each thread's part of them.
func (w *Workspace) takeLoads(bins, threads int) (global []problem.Load, byThread [][]problem.Load) {
	all := w.loads.Take((threads + 1) * bins)
	return all[:bins], slices.Collect(slices.Chunk(all[bins:], bins))
}
