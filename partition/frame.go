package partition

import (
	"math"
	"slices"

	"github.com/meander/meander/hilbert"
)

const (
	// maxDim bounds what a wrong dimension can make a rank allocate.
	maxDim = 4096
	// deepLevel is the level that orders points whose 64-bit keys are equal.
	// A float64 has no more to tell.
	deepLevel = 63
	// roundingNoise is the relative extent, 64 units in the last place, below
	// which an axis is taken to be flat.
	roundingNoise = 0x1p-46
)

// frame lays the curve's cube over the points. A point is scaled by prescale,
// projected on the frame's axes, and then quantised from origin with one scale
// for all axes, so that a cube stays a cube.
type frame struct {
	bounds   Box       // what the frame was fitted to
	prescale float64   // a power of two that keeps all products in range
	axes     []int     // the coordinates kept
	basis    []float64 // in an inertial frame, rows that combine the kept coordinates
	origin   []float64
	side     float64 // the cube's edge, after prescale; 0 if all points coincide

	// Derived by prepare.
	level       int
	scale       float64
	curve, deep hilbert.Curve
}

// alignedFrame fits a frame to a box, without its flat axes.
func alignedFrame(bounds Box) *frame {
	f := &frame{bounds: bounds, axes: thickAxes(bounds), prescale: 1}
	magnitude := 0.0
	for _, a := range f.axes {
		magnitude = max(magnitude, math.Abs(bounds.Min[a]), math.Abs(bounds.Max[a]))
	}
	if _, exponent := math.Frexp(magnitude); exponent < -500 || exponent > 500 {
		f.prescale = math.Ldexp(1, min(max(-exponent, -1000), 1000))
	}
	for _, a := range f.axes {
		low, high := float64(bounds.Min[a]*f.prescale), float64(bounds.Max[a]*f.prescale)
		f.origin, f.side = append(f.origin, low), max(f.side, high-low)
	}
	return f.prepare()
}

// thickAxes returns the longest axis, and all others whose extent is more than
// the rounding of their own values or of the longest.
func thickAxes(bounds Box) (axes []int) {
	extents := make([]float64, len(bounds.Min))
	for a := range extents {
		extents[a] = min(bounds.Max[a]-bounds.Min[a], math.MaxFloat64)
	}
	longest := slices.Max(extents)
	for a, extent := range extents {
		noise := roundingNoise * max(longest, math.Abs(bounds.Min[a]), math.Abs(bounds.Max[a]))
		if extent > noise || a == slices.Index(extents, longest) {
			axes = append(axes, a)
		}
	}
	return axes
}

// prepare derives the curves and the scale.
func (f *frame) prepare() *frame {
	f.level = deepLevel
	if rank := f.rank(); rank > 1 {
		f.level = 64 / rank
		// These fail only for a rank below 2 or a negative level.
		f.curve, _ = hilbert.New(rank, f.level)
		f.deep, _ = hilbert.New(rank, deepLevel)
	}
	f.scale = 0
	if f.side > 0 {
		f.scale = math.Ldexp(1, f.level) / f.side
	}
	return f
}

// dim is the number of coordinates of a point, and rank that of the curve.
func (f *frame) dim() int  { return len(f.bounds.Min) }
func (f *frame) rank() int { return len(f.origin) }

// project returns points in the frame's axes. Unless that changes nothing, it
// writes them to *buffer, which it grows as needed.
func (f *frame) project(coords []float64, buffer *[]float64) []float64 {
	dim, rank := f.dim(), f.rank()
	if rank == dim && f.prescale == 1 && f.basis == nil {
		return coords
	}
	n := len(coords) / dim
	projected := slices.Grow((*buffer)[:0], n*rank)[:n*rank]
	*buffer = projected
	if f.basis != nil {
		f.rotate(projected, coords)
		return projected
	}
	for column, a := range f.axes {
		for i := range n {
			projected[i*rank+column] = coords[i*dim+a] * f.prescale
		}
	}
	return projected
}

// keys sets keys to the places of points on the curve. buffer is project's.
func (f *frame) keys(keys []uint64, coords []float64, buffer *[]float64) {
	projected := f.project(coords, buffer)
	if f.rank() == 1 {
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

// deepWords is the number of words by which the deep levels extend a key.
func (f *frame) deepWords() int {
	return (f.rank()*(deepLevel-f.level) + 63) / 64
}

// deepener finds the words that order points with equal keys.
type deepener struct {
	*frame
	buffer []float64
	cells  []uint64
	key    hilbert.Key
}

func (f *frame) deepener() *deepener {
	return &deepener{frame: f, cells: make([]uint64, f.rank()), key: make(hilbert.Key, (f.rank()*deepLevel+63)/64)}
}

// words returns the deep words of a point, valid until the next call.
func (d *deepener) words(point []float64) []uint64 {
	if d.rank() == 1 {
		return nil
	}
	// Coincident points come in crowds, and the last key, at first that of
	// the origin, then serves again.
	moved := false
	for axis, x := range d.project(point, &d.buffer) {
		cell := d.cell(x, axis, deepLevel)
		d.cells[axis], moved = cell, moved || cell != d.cells[axis]
	}
	if moved {
		_ = d.deep.EncodeWide(d.key, d.cells) // the cells are in range
	}
	return d.key[len(d.key)-d.deepWords():]
}

// compare orders two points with equal keys along the curve.
func (d *deepener) compare(a, b []float64) int {
	return slices.Compare(slices.Clone(d.words(a)), d.words(b))
}
