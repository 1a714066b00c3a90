//go:build amd64 && !purego

package hilbert

import (
	"math"

	"github.com/meander/meander/internal/kernel/cpu"
)

// minVectorPoints is the length from which padding a block costs less than
// encoding it with the portable kernel.
const minVectorPoints = 32

// encodeBlock encodes at most blockPoints points, and returns the union of their
// coordinates' bits. If that is out of range, the keys mean nothing.
func (c Curve) encodeBlock(keys []uint64, points []uint32, next uintptr) (union uint32) {
	switch {
	case !cpu.Has(cpu.AVX2) || c.dim > maxTableDim || len(keys) < minVectorPoints:
		return c.encodeBlockPortable(keys, points)
	case len(keys) < blockPoints:
		return c.encodePadded(keys, points, next)
	}
	return c.encodeVectors((*[blockPoints]uint64)(keys), points, next)
}

func (c Curve) encodePadded(keys []uint64, points []uint32, next uintptr) (union uint32) {
	var (
		allKeys   [blockPoints]uint64
		allPoints [maxTableDim * blockPoints]uint32
	)
	copy(allPoints[:], points)
	union = c.encodeVectors(&allKeys, allPoints[:], next)
	copy(keys, allKeys[:])
	return union
}

func (c Curve) encodeVectors(keys *[blockPoints]uint64, points []uint32, next uintptr) (union uint32) {
	switch {
	case cpu.HasBytePermute() && c.dim == 2:
		t := &tablesFor(2).lanes
		return encode2DAVX512(keys, (*[2 * blockPoints]uint32)(points), &t.digits, &t.turns, c.level, next)
	case cpu.HasBytePermute():
		t := &tablesFor(3).lanes
		return encode3DAVX512(keys, (*[3 * blockPoints]uint32)(points), &t.digits, &t.turns, c.level, next)
	case c.dim == 2:
		return encode2DAVX2(keys, (*[2 * blockPoints]uint32)(points), c.level, next)
	}
	return encode3DAVX2(keys, (*[3 * blockPoints]uint32)(points), c.level, next)
}

// encodeFused sets some of the first keys with kernels that quantise as they go, and
// returns their number. It stops at a block with a point that those cannot take.
func (c Curve) encodeFused(keys []uint64, coords []float64, g *grid) (done int) {
	short := c.keyBits() <= 32
	if !g.usable || cpu.HasBytePermute() || c.dim > maxTableDim || c.dim == 2 && !short {
		return 0
	}
	for last := uint32(g.last); done+blockPoints <= len(keys); done += blockPoints {
		var union uint32
		switch keys, coords := (*[blockPoints]uint64)(keys[done:]), coords[done*c.dim:]; {
		case c.dim == 2:
			union = encodeFloats2D32AVX2(keys, (*[2 * blockPoints]float64)(coords), &g.origins, -g.scale, last, c.level)
		case short:
			union = encodeFloats3D32AVX2(keys, (*[3 * blockPoints]float64)(coords), &g.origins, -g.scale, last, c.level)
		default:
			union = encodeFloats3D64AVX2(keys, (*[3 * blockPoints]float64)(coords), &g.origins, -g.scale, last, c.level)
		}
		if union > math.MaxInt32 {
			break
		}
	}
	return done
}

// period is a number of coordinates that makes whole vectors, and whole points
// in 2, 3, 4, 6 and 8 dimensions. So the quantisers need not separate the axes.
const period = 24

// vectorGrid is the part of a grid that only the vector kernels use.
type vectorGrid struct {
	origins [period]float64 // the origin, repeated
	usable  bool
}

func (g *grid) prepare() {
	g.usable = cpu.Has(cpu.AVX2) && period%len(g.origin) == 0
	if !g.usable {
		return
	}
	for axis, x := range g.origin {
		for i := axis; i < period; i += len(g.origin) {
			g.origins[i] = x
		}
	}
}

// quantize sets cells from coords, and reports whether each coordinate has one.
func (g *grid) quantize(cells []uint32, coords []float64) (ok bool) {
	periods := len(coords) / period
	if !g.usable || periods == 0 {
		return g.quantizePortable(cells, coords)
	}
	var sum float64
	if cpu.HasBytePermute() {
		sum = quantizeAVX512(&cells[0], &coords[0], periods, &g.origins, g.scale, g.last)
	} else {
		sum = quantizeAVX2(&cells[0], &coords[0], periods, &g.origins, g.scale, g.last)
	}
	done := periods * period
	return !math.IsNaN(sum) && g.quantizePortable(cells[done:], coords[done:])
}
