package sfc

import (
	"github.com/meander/meander/internal/parallel"
	"github.com/meander/meander/internal/scratch"
	"github.com/meander/meander/mpi"
	"github.com/meander/meander/partition/internal/histogram"
	"github.com/meander/meander/partition/internal/problem"
)

// precedent is a call that was given ranges. Most calls that follow such a one are given
// ranges too, of the same curve, and do as it did.
type precedent struct {
	frame *frame
	// weights is nil, unless points moved and the bins of selection may serve again. It then
	// has the scale of that call.
	weights *problem.Weights
}

// preview does a call's work on all points while they are checked, going by a precedent: it
// looks for the ends of the parts, and may take the histogram.
type preview struct {
	method    *Method
	ends      *endSearch
	weights   *problem.Weights
	histogram *histogram.Histogram
}

// Expect returns the preview of a call, if the last one set a precedent.
func (m *Method) Expect(in problem.Input, parts int) problem.Onlooker {
	last := m.last
	if m.last = (precedent{}); last.frame == nil || last.frame.dim() != in.Dim {
		return nil
	}
	points := &labelled{problem.Points{Dim: in.Dim, Coords: in.Coords}, in.Current}
	v := &preview{method: m, ends: &endSearch{points: points, frame: last.frame, parts: parts}}
	if last.weights != nil {
		v.weights = last.weights.For(in.Weights)
	}
	return v
}

// Begin takes room for the indices, since a call must leave the parts alone until it is checked.
func (v *preview) Begin(threads int) {
	v.ends.begin(threads)
	if m, n := v.method, len(v.ends.points.parts); v.weights != nil && scratch.Available(8*int64(n)) == nil {
		v.histogram = m.selection.Begin(v.weights, threads, m.indices.Take(n))
	}
}

func (v *preview) Look(thread, start, end int) {
	if keys := v.ends.finders[thread].addBlock(start, end); v.histogram != nil {
		v.histogram.Add(thread, keys, start)
	}
}

// previewOf returns what the check has seen along c's curve, or nil.
func (c *curve) previewOf(given *problem.Given) *preview {
	if v, ok := given.Onlooker.(*preview); ok && v.ends.frame.sameCurve(c.frame) {
		return v
	}
	return nil
}

// recall reports whether all ranks have seen the ends of their parts along c's curve. If they
// have all taken the histogram as well, it returns that. It is collective.
func (m *Method) recall(c *curve, given *problem.Given) (seen bool, h *histogram.Histogram, err error) {
	const nothing, ends, both = 0, 1, 2
	v, held := c.previewOf(given), []int32{both}
	switch {
	case c.p.Local == 0: // it has missed nothing
	case v == nil:
		held[0] = nothing
	case v.histogram == nil || !v.weights.Like(c.weights):
		held[0] = ends
	}
	if err := mpi.AllReduce(c.env.Comm, held, mpi.Min); err != nil || held[0] != both {
		return held[0] == ends, nil, err
	}
	c.env.Clock.Enter("histogram")
	if v == nil {
		h = m.selection.Begin(c.weights, 1, nil)
		return true, h, h.End(c.input(), parallel.Runs{0, 0})
	}
	return true, v.histogram, v.histogram.End(c.input(), given.Shares)
}
