package histogram

import (
	"github.com/meander/meander/internal/kernel/bincount"
	"github.com/meander/meander/internal/kernel/prefetch"
	"github.com/meander/meander/partition/internal/problem"
)

// Interval is a run of the order, known on every rank by its totals alone.
type Interval struct {
	Before, Size problem.Load
	// Bin is the bin of the first histogram that holds it.
	Bin  int32
	word int32 // the first word in which its points may differ
}

// The words of a point, as the rounds read them. The index follows from the key,
// and comes first because it is at hand.
const (
	indexWord = iota
	keyWord
	firstTailWord
)

// AmongEqualKeys reports whether the interval was cut from points with one key.
func (v *Interval) AmongEqualKeys() bool {
	return v.word > keyWord
}

// A Classifier sees the intervals of a round in order, but for the empty ones. It
// gives the label for all the points of one, or Undecided to have it cut up. It is
// spared the next intervals that end below a weight, and those get the same label.
type Classifier func(*Interval) (label int32, below int64)

// Undecided is no label.
const Undecided = -1

// activePoint is a local point in an undecided interval.
type activePoint struct {
	word     uint64
	weight   int64
	point    int32
	interval int32
}

// Refinement labels points by their place in the order. Each round takes a
// histogram of only the undecided intervals.
type Refinement struct {
	// Undecided are the intervals that are left, in order.
	Undecided []Interval

	in     Input
	space  *Workspace
	labels []int32         // of the local points
	active [][]activePoint // by thread, in the order of the points
}

// Classify is the first round, which labels the bins and not yet the points.
func (h *Histogram) Classify(classify Classifier) (r *Refinement, binLabels []int32) {
	r, binLabels = &Refinement{Undecided: h.space.undecided[:0], in: h.in, space: h.space}, h.space.labels.Take(len(h.Global))
	r.label(binLabels, h.Global, classify, new(Interval), 1)
	h.space.undecided = r.Undecided
	return r, binLabels
}

// Activate gives each point the label of its bin, and readies the undecided ones
// for further rounds. labels may be the histogram's Indices. It uses up the
// histogram's loads, and binLabels.
func (r *Refinement) Activate(h *Histogram, binLabels, labels []int32) {
	threads := len(h.ByThread)
	starts := make([]int, threads+1)
	for thread, local := range h.ByThread {
		starts[thread+1] = starts[thread]
		for _, v := range r.Undecided {
			starts[thread+1] += int(local[v.Bin].Count)
		}
	}
	h.Global, h.ByThread = nil, nil
	active := r.space.active.Take(starts[threads])
	r.labels, r.active = labels, make([][]activePoint, threads)
	r.in.Env.Team.Over(h.Runs, func(thread, start, end int) {
		r.active[thread] = active[starts[thread]:starts[thread+1]]
		r.activateRun(r.active[thread], h, binLabels, start, end)
	})
}

// activateRun is Activate for the points in [start, end), whose active ones have
// exactly room.
func (r *Refinement) activateRun(active []activePoint, h *Histogram, binLabels []int32, start, end int) {
	var indices, room [problem.BlockSize]int32
	var waiting []activePoint // for their weights to come from memory
	weights := r.in.weights()
	for start, end := range problem.Blocks(start, end) {
		copy(indices[:], h.Indices[start:end])
		points := bincount.Relabel(r.labels[start:end], h.Indices[start:end], h.Tree.FineBits(), binLabels, start, room[:])
		prefetch.Rows(weights.Values(), 1, points, 0)
		for j, i := range points {
			active[j] = activePoint{word: uint64(indices[int(i)-start]), point: i, interval: ^r.labels[i]}
		}
		weigh(waiting, weights)
		waiting, active = active[:len(points)], active[len(points):]
	}
	weigh(waiting, weights)
}

func weigh(active []activePoint, weights *problem.Weights) {
	for j := range active {
		active[j].weight = weights.At(int(active[j].point))
	}
}

// label classifies consecutive bins, of which v is to be the first. Its Bin rises by
// step for each. One that is undecided is kept, and labelled with the complement of its index.
func (r *Refinement) label(labels []int32, sizes []problem.Load, classify Classifier, v *Interval, step int32) {
	for bin, first := 0, v.Bin; bin < len(sizes); bin++ {
		if labels[bin] = 0; sizes[bin].Count == 0 {
			continue
		}
		v.Bin, v.Size = first+int32(bin)*step, sizes[bin]
		label, below := classify(v)
		if label == Undecided {
			label, below, r.Undecided = ^int32(len(r.Undecided)), 0, append(r.Undecided, *v)
		}
		before := v.Before.Plus(v.Size)
		for labels[bin] = label; bin+1 < len(sizes) && before.Weight+sizes[bin+1].Weight < below; {
			bin++
			labels[bin], before = label, before.Plus(sizes[bin])
		}
		v.Before = before
	}
}

// Pending returns the number of undecided points on all ranks.
func (r *Refinement) Pending() (count int64) {
	for _, v := range r.Undecided {
		count += v.Size.Count
	}
	return count
}

// Joined returns the undecided intervals, with those that meet made one. No round may follow.
func (r *Refinement) Joined() []Interval {
	joined := r.Undecided[:0]
	for _, v := range r.Undecided {
		if last := len(joined) - 1; last >= 0 && joined[last].Before.Count+joined[last].Size.Count == v.Before.Count {
			joined[last].Size = joined[last].Size.Plus(v.Size)
		} else {
			joined = append(joined, v)
		}
	}
	r.Undecided = joined
	return joined
}

// Active returns this rank's undecided points, in ascending order, and their weights.
// They last until the workspace is used again.
func (r *Refinement) Active() (points []int32, weights []int64) {
	count := 0
	for _, active := range r.active {
		count += len(active)
	}
	points, weights = r.space.points.Take(count), r.space.weights.Take(count)
	next := 0
	for _, active := range r.active {
		for i := range active {
			points[next+i], weights[next+i] = active[i].point, active[i].weight
		}
		next += len(active)
	}
	return points, weights
}
