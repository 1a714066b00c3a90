package histogram

import (
	"github.com/meander/meander/internal/kernel/prefetch"
	"github.com/meander/meander/internal/kernel/splitter"
	"github.com/meander/meander/internal/route"
	"github.com/meander/meander/mpi"
	"github.com/meander/meander/partition/internal/problem"
)

// MinFanOut is the fewest bins into which a round cuts an interval.
const MinFanOut = 4

// Round cuts the undecided intervals into about so many bins in all, and has
// those classified. It is collective.
func (r *Refinement) Round(bins int, classify Classifier) error {
	rulers, err := r.rulers(bins)
	if err != nil {
		return err
	}
	loads, byThread := r.space.takeLoads(rulers[len(rulers)-1].End(), len(r.active))
	r.onThreads(func(thread int, active []activePoint) {
		measure(byThread[thread], active, rulers)
	})
	if err := r.space.sumOverThreadsAndRanks(r.in.Env, loads, byThread); err != nil {
		return err
	}
	binLabels := r.classifyBins(loads, rulers, classify)
	r.onThreads(func(thread int, active []activePoint) {
		r.active[thread] = r.retire(active, binLabels)
	})
	return nil
}

// measure replaces each point's interval by its bin there, and adds up the bins.
func measure(loads []problem.Load, active []activePoint, rulers []splitter.Ruler) {
	clear(loads)
	for i := range active {
		a := &active[i]
		a.interval = rulers[a.interval].Bin(a.word)
		loads[a.interval] = loads[a.interval].Plus(problem.Load{Count: 1, Weight: a.weight})
	}
}

func (r *Refinement) onThreads(body func(thread int, active []activePoint)) {
	r.in.Env.Team.Chunks(len(r.active), len(r.active), func(thread, _, _ int) { body(thread, r.active[thread]) })
}

// classifyBins replaces the intervals by their undecided bins, and returns all labels.
func (r *Refinement) classifyBins(loads []problem.Load, rulers []splitter.Ruler, classify Classifier) []int32 {
	parents, binLabels, bin := r.Undecided, r.space.labels.Take(len(loads)), 0
	r.Undecided = r.space.parents[:0]
	for p := range parents {
		end := rulers[p].End()
		r.label(binLabels[bin:end], loads[bin:end], classify, &parents[p], 0)
		bin = end
	}
	r.space.undecided, r.space.parents = r.Undecided, parents
	return binLabels
}

// retire labels the points whose bins are decided, and returns the others.
func (r *Refinement) retire(active []activePoint, binLabels []int32) []activePoint {
	kept := 0
	var points, labels [problem.BlockSize]int32
	for start, end := range problem.Blocks(0, len(active)) {
		// All are labelled and all are copied, so no branch is mispredicted.
		for i, a := range active[start:end] {
			points[i], labels[i] = a.point, binLabels[a.interval]
			active[kept] = activePoint{word: a.word, weight: a.weight, point: a.point, interval: ^labels[i]}
			kept += int(uint32(labels[i]) >> 31)
		}
		prefetch.Rows(r.labels, 1, points[:end-start], 0)
		route.Scatter(r.labels, labels[:], points[:end-start], 1)
	}
	return active[:kept]
}

// rulers lays a ruler over each interval, on the first word in which its points
// differ, and shares the bins among them. It is collective.
func (r *Refinement) rulers(bins int) ([]splitter.Ruler, error) {
	rulers, binsPerPoint := make([]splitter.Ruler, len(r.Undecided)), float64(bins)/float64(r.Pending())
	for {
		extremes, err := r.extremes()
		if err != nil {
			return nil, err
		}
		exhausted, stuck, next := make([]bool, len(r.Undecided)), false, 0
		for i, v := range r.Undecided {
			low, high, bins := ^extremes[2*i], extremes[2*i+1], max(MinFanOut, int(float64(v.Size.Count)*binsPerPoint))
			// Indices that leave most bins unused would cost a round, and keys will not.
			if v.Size.Count > 1 && (low == high || v.word == indexWord && high-low < uint64(bins/2)) {
				exhausted[i], stuck = true, true
			}
			rulers[i] = splitter.NewRuler(low, high, next, bins)
			next = rulers[i].End()
		}
		if !stuck {
			return rulers, nil
		}
		r.nextWord(exhausted)
	}
}

// extremes returns, for each interval, the complement of its least word and its
// greatest word. It is collective.
func (r *Refinement) extremes() ([]uint64, error) {
	size := 2 * len(r.Undecided)
	byThread := make([]uint64, len(r.active)*size)
	r.onThreads(func(thread int, active []activePoint) {
		local := byThread[thread*size:]
		for _, a := range active {
			pair := local[2*a.interval:][:2]
			pair[0], pair[1] = max(pair[0], ^a.word), max(pair[1], a.word)
		}
	})
	for i := size; i < len(byThread); i++ {
		byThread[i%size] = max(byThread[i%size], byThread[i])
	}
	return byThread[:size], mpi.AllReduce(r.in.Env.Comm, byThread[:size], mpi.Max)
}

// nextWord moves the exhausted intervals on to their next word.
func (r *Refinement) nextWord(exhausted []bool) {
	byWord := map[int32][]bool{}
	for i := range r.Undecided {
		if v := &r.Undecided[i]; exhausted[i] {
			if v.word++; byWord[v.word] == nil {
				byWord[v.word] = make([]bool, len(exhausted))
			}
			byWord[v.word][i] = true
		}
	}
	r.onThreads(func(_ int, active []activePoint) {
		for word, intervals := range byWord {
			r.fetch(active, word, intervals)
		}
	})
}

// fetch gives one of their words to the points of some intervals.
func (r *Refinement) fetch(active []activePoint, word int32, intervals []bool) {
	reader := r.in.Order.NewReader()
	read, width, column := reader.Tails, 1, 0
	if word == keyWord {
		read = reader.KeysOf
	} else if word > firstTailWord {
		width, column = r.in.Order.TailWords(), int(word-firstTailWord)
	}
	var words []uint64
	var picked, points [problem.BlockSize]int32
	for next := 0; next < len(active); {
		n := 0
		for ; next < len(active) && n < len(picked); next++ {
			if picked[n], points[n] = int32(next), active[next].point; intervals[active[next].interval] {
				n++
			}
		}
		words = route.Resized(words, n*width)
		read(words, points[:n])
		for j, i := range picked[:n] {
			active[i].word = words[j*width+column]
		}
	}
}
