package sfc

import (
	"math"
	"slices"
	"sort"
	"sync"

	"github.com/meander/meander/internal/kernel/extent"
	"github.com/meander/meander/mpi"
	"github.com/meander/meander/partition/internal/histogram"
	"github.com/meander/meander/partition/internal/problem"
	"github.com/meander/meander/partition/internal/remap"
)

// locator finds the parts' places on the curve without a sort. A part starts at
// the weight that other parts have before its median. That is the load of the
// parts before it, but for the few points that lie beyond another part's median.
//
// It finds those points while another pass makes the keys. It
// reads a point's part before that pass can overwrite it.
type locator struct {
	*curve
	survey *survey
	parts  []int32
	// By part, and last for those being closed: its index in the survey's order, and
	// the first key and the width of the interval between its neighbours' medians.
	indices []int32
	between [][2]uint64
	// shift is the number of bits that it drops from all keys, so that rough ones may serve.
	shift   int
	medians []uint64

	mu    sync.Mutex
	steps []int64 // of the strays' weight, from one median to the next
}

func newLocator(c *curve, v *survey, parts []int32) *locator {
	n := len(v.order)
	l := &locator{curve: c, survey: v, parts: parts, steps: make([]int64, n+1)}
	_, l.shift = c.frame.rough()
	if l.medians = shifted(slices.Clone(v.medians), l.shift); len(slices.Compact(slices.Clone(l.medians))) < n {
		l.medians, l.shift = v.medians, 0
	}
	l.indices = slices.Repeat([]int32{int32(n)}, c.p.Parts()+1) // a part without a median comes last
	for j, part := range v.order {
		l.indices[part] = int32(j)
	}
	l.between = make([][2]uint64, len(l.indices))
	for part, j := range l.indices {
		low, high := uint64(0), uint64(math.MaxUint64)>>l.shift
		if j > 0 {
			low = l.medians[j-1]
		}
		if int(j)+1 < n {
			high = l.medians[j+1]
		}
		l.between[part] = [2]uint64{low, high - low}
	}
	return l
}

func shifted(keys []uint64, shift int) []uint64 {
	for i := range keys {
		keys[i] >>= shift
	}
	return keys
}

func (l *locator) input() histogram.Input {
	in := l.curve.input()
	in.Order = locatingOrder{l.curve, l, l.shift}
	return in
}

// locatingOrder shows a locator the keys that are made of an order, less so many bits.
type locatingOrder struct {
	histogram.Order
	locator *locator
	shift   int
}

func (o locatingOrder) Rough() (histogram.Order, int) {
	if o.shift == 0 {
		return o, 0
	}
	rough, shift := o.locator.Rough()
	return locatingOrder{rough, o.locator, 0}, shift
}

func (o locatingOrder) NewReader() histogram.Reader {
	return &locatingReader{Reader: o.Order.NewReader(), locator: o.locator, shift: o.shift}
}

type locatingReader struct {
	histogram.Reader
	locator *locator
	shift   int
	keys    []uint64
}

func (r *locatingReader) Keys(keys []uint64, start int) {
	if r.Reader.Keys(keys, start); r.shift > 0 {
		r.keys = shifted(append(r.keys[:0], keys...), r.shift)
		keys = r.keys
	}
	l := r.locator
	for run := range problem.Runs(l.parts, start, start+len(keys)) {
		if keys := keys[run.Start-start : run.End-start]; !run.Alike || !l.allBetween(keys, l.parts[run.Start]) {
			l.addStrays(keys, run.Start)
		}
	}
}

// allBetween reports whether keys lie between the medians of a part's neighbours.
func (l *locator) allBetween(keys []uint64, part int32) bool {
	low, high := extent.Keys(keys)
	interval := l.between[min(int(part), len(l.between)-1)]
	return low >= interval[0] && high-interval[0] <= interval[1]
}

// addStrays finds the strays among the points from start on, which have these keys.
func (l *locator) addStrays(keys []uint64, start int) {
	parts := l.parts[start:]
	if i := firstOutside(keys, parts, l.between); i < len(keys) {
		l.mu.Lock()
		defer l.mu.Unlock()
		for ; i < len(keys); i += 1 + firstOutside(keys[i+1:], parts[i+1:], l.between) {
			l.addStray(start+i, keys[i])
		}
	}
}

// firstOutside returns the index of the first key outside its part's interval, or len(keys).
//
//go:noinline
func firstOutside(keys []uint64, parts []int32, between [][2]uint64) int {
	parts = parts[:len(keys)]
	for i, key := range keys {
		if interval := &between[min(int(parts[i]), len(between)-1)]; key-interval[0] > interval[1] {
			return i
		}
	}
	return len(keys)
}

// addStray moves a point's weight across the medians between it and its part.
func (l *locator) addStray(point int, key uint64) {
	medians, weight := l.medians, l.weights.At(point)
	own := int(l.indices[min(int(l.parts[point]), len(l.indices)-1)])
	if own > 0 && key < medians[own-1] {
		l.steps[sort.Search(own, func(j int) bool { return medians[j] > key })] += weight
		l.steps[own] -= weight
		return
	}
	beyond, _ := slices.BinarySearch(medians, key)
	l.steps[own+1] -= weight
	l.steps[beyond] += weight
}

// scan makes the keys of all points, for want of another pass that does.
func (l *locator) scan() {
	order, _ := locatingOrder{l.curve, l, l.shift}.Rough()
	l.env.Team.Chunks(l.env.ThreadsFor(len(l.parts)), len(l.parts), func(_, start, end int) {
		reader, keys := order.NewReader(), make([]uint64, problem.BlockSize)
		for start, end := range problem.Blocks(start, end) {
			reader.Keys(keys[:end-start], start)
		}
	})
}

// places gives each sampled part an interval as long as its load, once all keys have
// been made. It is collective.
func (l *locator) places(loads []problem.Load) ([]remap.Range, error) {
	err := mpi.AllReduce(l.env.Comm, l.steps, mpi.Sum)
	return placesInOrder(l.survey.order, l.steps, loads), err
}

// placesInOrder lays some parts end to end, but for a step before each. The last load is that
// of the parts being closed.
func placesInOrder(order []int32, steps []int64, loads []problem.Load) []remap.Range {
	places, start := make([]remap.Range, len(loads)-1), int64(0)
	for j, part := range order {
		start += steps[j]
		places[part] = remap.Range{Start: float64(start), End: float64(start + loads[part].Weight)}
		start += loads[part].Weight
	}
	return places
}
