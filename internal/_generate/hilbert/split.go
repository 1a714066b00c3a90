package main

import (
	"fmt"

	. "github.com/mmcloughlin/avo/build"
	. "github.com/mmcloughlin/avo/operand"
	"github.com/mmcloughlin/avo/reg"

	"github.com/meander/meander/internal/_generate/simd"
)

// source gives the bitwise encoder its cells, and adds them to a union.
type source interface {
	// cells returns a vector with four cells in each lane, from the given places on.
	cells(low, high int, union reg.VecVirtual) reg.VecVirtual
	advance(cells int)
}

// integers are cells as they stand.
type integers struct{ from Mem }

func (s integers) cells(low, high int, union reg.VecVirtual) reg.VecVirtual {
	v := simd.AVX2.Load(s.from.Offset(4 * low))
	VINSERTI128(U8(1), s.from.Offset(4*high), v, v)
	VPOR(v, union, union)
	return v
}

func (s integers) advance(cells int) { simd.Advance(s.from, 4*cells) }

// floats are coordinates, to be quantised. One that is NaN, below the grid or far
// beyond it converts to a negative number, which shows in the union.
type floats struct {
	from               Mem
	origins            []reg.VecVirtual // for each vector, until they repeat
	negatedScale, last reg.VecVirtual
}

func newFloats(dim int) floats {
	isa, origins := simd.AVX2, simd.Pointer("origins")
	return floats{
		from:         simd.Pointer("coords"),
		origins:      simd.Tabulate(dim, func(i int) reg.VecVirtual { return isa.Load(origins.Offset(i * isa.Bytes)) }),
		negatedScale: isa.Broadcast(VBROADCASTSD, "negatedScale"), last: isa.Broadcast(VBROADCASTSS, "last"),
	}
}

func (s floats) cells(low, high int, union reg.VecVirtual) reg.VecVirtual {
	truncate := func(at int) reg.VecVirtual {
		x := simd.AVX2.Apply(VSUBPD, s.from.Offset(8*at), s.origins[at/4%len(s.origins)]) // reversed, it takes the load with it
		VMULPD(s.negatedScale, x, x)
		VCVTTPD2DQY(x, x.AsX())
		return x
	}
	v := truncate(low)
	VINSERTI128(U8(1), truncate(high).AsX(), v, v)
	VPOR(v, union, union)
	VPMINSD(s.last, v, v)
	return v
}

func (s floats) advance(cells int) { simd.Advance(s.from, 8*cells) }

// split fills the coordinates' bands, and returns the union of all their bits.
//
// It takes 32 points a step, half in each lane, as moving between lanes is slow. A lane's
// bytes end up with the even pairs of its points first, from which join needs only one such move.
func (e bitwise) split(from source, coords Mem, ahead prefetcher) reg.GPVirtual {
	Comment("Split the coordinates into bytes.")
	union := e.Zero()
	e.eachVector("split", coords, ahead, func(coords Mem) {
		at := func(axis, b int) Mem { return coords.Offset((axis*e.bands() + b) * band) }
		// The last eight points wait in the bands, for want of registers.
		e.eightPoints(from, 8, union, func(axis, b int, v reg.VecVirtual) { VMOVUPS(v, at(axis, b)) })
		e.eightPoints(from, 0, union, func(axis, b int, v reg.VecVirtual) {
			if b+1 < e.bands() {
				VMOVUPS(e.Apply(VPUNPCKHDQ, at(axis, b), v), at(axis, b+1))
			}
			VMOVUPS(e.Apply(VPUNPCKLDQ, at(axis, b), v), at(axis, b))
		})
		from.advance(e.dim * e.Bytes)
	})
	return e.foldUnion(union)
}

// eightPoints yields, for each axis and each even b, bytes b and b+1 of eight points of each lane.
func (e bitwise) eightPoints(from source, first int, union reg.VecVirtual, yield func(axis, b int, v reg.VecVirtual)) {
	low, high := e.fourPoints(from, first, union), e.fourPoints(from, first+4, union)
	for axis := range e.dim {
		yield(axis, 0, e.Apply(VPUNPCKLWD, high[axis], low[axis]))
		if e.bands() > 2 {
			yield(axis, 2, e.Apply(VPUNPCKHWD, high[axis], low[axis]))
		}
	}
}

// fourPoints returns each axis of four points of each lane, sorted by byte number.
func (e bitwise) fourPoints(from source, first int, union reg.VecVirtual) []reg.VecVirtual {
	v := simd.Tabulate(e.dim, func(i int) reg.VecVirtual {
		return from.cells(first*e.dim+4*i, (first+16)*e.dim+4*i, union)
	})
	return simd.Tabulate(e.dim, func(axis int) reg.VecVirtual {
		picked, element := e.pick(v, axis)
		order := simd.Tabulate(e.Bytes, func(i int) uint8 { return uint8(4*element(i%4) + i%16/4) })
		return e.Apply(VPSHUFB, simd.Data(fmt.Sprintf("byByte%dDAxis%d", e.dim, axis), order), picked)
	})
}

// pick takes an axis from the cells of four points, and tells in which element each point is.
func (e bitwise) pick(v []reg.VecVirtual, axis int) (picked reg.VecVirtual, element func(point int) int) {
	if e.dim == 2 {
		return e.Apply(VSHUFPS, U8(0b10_00_10_00+0b01_01_01_01*axis), v[1], v[0]), func(point int) int { return point }
	}
	// As 3 and 4 are coprime, exactly one of the vectors has the axis at each element.
	var chosen [3]uint8
	for point := range 4 {
		chosen[(3*point+axis)/4] |= 0x11 << ((3*point + axis) % 4)
	}
	picked = YMM()
	VPBLENDD(U8(chosen[1]), v[1], v[0], picked)
	VPBLENDD(U8(chosen[2]), v[2], picked, picked)
	return picked, func(point int) int { return (3*point + axis) % 4 }
}
