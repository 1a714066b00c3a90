package sfc

import (
	"math"
	"slices"

	"github.com/meander/meander/hilbert"
	"github.com/meander/meander/partition/internal/geom"
	"github.com/meander/meander/partition/internal/problem"
)

const (
	// deepLevel is the level that orders points whose 64-bit keys are equal.
	// A float64 has no more to tell.
	deepLevel = 63
	// roughBits is the length up to which keys take half the time to make.
	roughBits = 32
)

// frame lays the curve's cube over the points. A point is scaled by prescale,
// projected on the frame's axes, and then quantised from origin with one scale
// for all axes, so that a cube stays a cube.
type frame struct {
	bounds   problem.Box // what the frame was fitted to
	prescale float64     // a power of two that keeps all products in range
	axes     []int       // the coordinates kept
	basis    []float64   // in an inertial frame, rows that combine the kept coordinates
	origin   []float64
	side     float64 // the cube's edge, after prescale; 0 if all points coincide

	// Derived by prepare.
	level int
	scale float64
	curve hilbert.Curve
}

// alignedFrame fits a frame to a box, without its flat axes.
func alignedFrame(bounds problem.Box) *frame {
	f := &frame{bounds: bounds, axes: geom.ThickAxes(bounds)}
	f.prescale = geom.Prescale(bounds, f.axes)
	for _, a := range f.axes {
		low, high := float64(bounds.Min[a]*f.prescale), float64(bounds.Max[a]*f.prescale)
		f.origin, f.side = append(f.origin, low), max(f.side, high-low)
	}
	return f.prepare()
}

// prepare derives the curve and the scale.
func (f *frame) prepare() *frame {
	f.level = deepLevel
	if curveDim := f.curveDim(); curveDim > 1 {
		f.level = 64 / curveDim
		f.curve, _ = hilbert.New(curveDim, f.level) // fails only for a dimension below 2 or a negative level
	}
	f.scale = 0
	if f.side > 0 {
		f.scale = math.Ldexp(1, f.level) / f.side
	}
	return f
}

// rough returns the frame whose keys are the leading bits of f's, and how many it leaves
// out. Where there is no faster kernel for those, it leaves out one level at most.
func (f *frame) rough() (rough *frame, shift int) {
	coarser := *f
	if coarser.level = max(f.level-1, 0); f.curveDim() == 2 || f.curveDim() == 3 {
		coarser.level = roughBits / f.curveDim()
	}
	if f.curveDim() == 1 {
		return f, 0
	}
	coarser.curve, _ = hilbert.New(f.curveDim(), coarser.level)
	coarser.scale = math.Ldexp(f.scale, coarser.level-f.level)
	return &coarser, f.curveDim() * (f.level - coarser.level)
}

// sameCurve reports whether two frames give all points the same keys.
func (f *frame) sameCurve(g *frame) bool {
	return f.prescale == g.prescale && f.side == g.side && f.dim() == g.dim() &&
		slices.Equal(f.axes, g.axes) && slices.Equal(f.basis, g.basis) && slices.Equal(f.origin, g.origin)
}

// dim is the number of coordinates of a point, and curveDim that of the curve.
func (f *frame) dim() int      { return len(f.bounds.Min) }
func (f *frame) curveDim() int { return len(f.origin) }

// project returns points in the frame's axes. Unless that changes nothing, it
// writes them to *buffer, which it grows as needed.
func (f *frame) project(coords []float64, buffer *[]float64) []float64 {
	dim, curveDim := f.dim(), f.curveDim()
	if curveDim == dim && f.prescale == 1 && f.basis == nil {
		return coords
	}
	n := len(coords) / dim
	projected := slices.Grow((*buffer)[:0], n*curveDim)[:n*curveDim]
	*buffer = projected
	if f.basis != nil {
		f.rotate(projected, coords)
		return projected
	}
	for column, a := range f.axes {
		for i := range n {
			projected[i*curveDim+column] = coords[i*dim+a] * f.prescale
		}
	}
	return projected
}

// keys sets keys to the places of points on the curve. buffer is project's.
func (f *frame) keys(keys []uint64, coords []float64, buffer *[]float64) {
	projected := f.project(coords, buffer)
	if f.curveDim() == 1 {
		for i, x := range projected {
			keys[i] = f.cell(x, 0, deepLevel)
		}
		return
	}
	// The lengths are right, the scale is finite and above 0, and no coordinate
	// is NaN, so nothing is left to fail.
	_ = f.curve.EncodeFloats(keys, projected, f.origin, f.scale)
}

// cell quantises a projected coordinate at the frame's level or a deeper one.
func (f *frame) cell(x float64, axis, level int) uint64 {
	cells := uint64(1) << level
	position := (x - f.origin[axis]) * f.scale * float64(cells>>f.level)
	switch {
	case position >= float64(cells):
		return cells - 1
	case position > 0:
		return uint64(position)
	}
	return 0
}
