package sfc

import (
	"cmp"
	"slices"

	"github.com/meander/meander/internal/kernel/radix"
	"github.com/meander/meander/internal/route"
	"github.com/meander/meander/internal/scratch"
	"github.com/meander/meander/mpi"
	"github.com/meander/meander/partition/internal/problem"
)

// localSurveyor spares the global sort where the points are in place. The zero value is ready.
type localSurveyor struct {
	keys   scratch.Buffer[uint64]
	pairs  scratch.Buffer[radix.Pair]
	sorter radix.Sorter
}

func (w *localSurveyor) release() {
	w.keys.Release()
	w.pairs.Release()
	w.sorter = radix.Sorter{}
}

// span is the keys of a part's sample.
type span struct {
	first, median, last uint64
	part                int32
	count               int32
}

// survey returns nil, unless each part's sample lies on one rank and is a range. It is
// collective.
func (w *localSurveyor) survey(env problem.Env, s *sample, f *frame) (*survey, error) {
	spans, entries := make([]span, 0, min(s.Parts(), s.Local)), make([]int32, s.Parts()) // one past each part's
	for _, part := range s.parts {
		if entries[part] == 0 {
			spans = append(spans, span{part: part})
			entries[part] = int32(len(spans))
		}
		spans[entries[part]-1].count++
	}
	count := []int{len(spans)}
	if err := mpi.AllReduce(env.Comm, count, mpi.Sum); err != nil || count[0] > s.Parts() {
		return nil, err
	}
	w.measure(spans, entries, s, f)
	spans, err := route.Joined(env.Comm, spans)
	if err != nil {
		return nil, err
	}
	slices.SortFunc(spans, func(a, b span) int { return cmp.Compare(a.first, b.first) })
	clear(entries)
	v := &survey{order: make([]int32, len(spans)), medians: make([]uint64, len(spans))}
	for j, span := range spans {
		if entries[span.part]++; entries[span.part] > 1 || j > 0 && span.first <= spans[j-1].last {
			return nil, nil
		}
		v.order[j], v.medians[j] = span.part, span.median
	}
	return v, nil
}

// measure sets the keys of this rank's spans.
func (w *localSurveyor) measure(spans []span, entries []int32, s *sample, f *frame) {
	keys, pairs := w.keys.Take(s.Local), w.pairs.Take(s.Local)
	f.keys(keys, s.Points.Coords, new([]float64))
	for i, key := range keys {
		pairs[i] = radix.Pair{Key: key}
	}
	seen := make([]int32, len(spans))
	for _, i := range w.sorter.Order(pairs) {
		entry := entries[s.parts[i]] - 1
		span := &spans[entry]
		if seen[entry] == 0 {
			span.first = keys[i]
		}
		if seen[entry] == span.count/2 {
			span.median = keys[i]
		}
		span.last = keys[i]
		seen[entry]++
	}
}
