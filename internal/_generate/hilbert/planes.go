package main

import (
	"fmt"
	"slices"

	. "github.com/mmcloughlin/avo/build"
	. "github.com/mmcloughlin/avo/operand"
	"github.com/mmcloughlin/avo/reg"

	"github.com/meander/meander/internal/_generate/simd"
)

// spread fills the planes with corners, and returns the union of all the
// coordinates' bits.
func (e encoder) spread(planes, next Mem) reg.GPVirtual {
	Comment("Spread the points' bits over the planes.")
	points, union := simd.Pointer("points"), e.Zero()
	e.eachVector("spread", planes, next, func(planes Mem) {
		bytes := simd.Tabulate(e.dim, func(axis int) []reg.VecVirtual { return e.loadBytes(points, axis, union) })
		for level := range e.levels() {
			var corner reg.VecVirtual
			for axis := range e.dim {
				place := e.dim - 1 - axis
				corner = e.merge(corner, bytes[axis][level/8], place-level%8, 1<<place)
			}
			VMOVUPS(corner, planes.Offset(level*blockPoints))
		}
		simd.Advance(points, 4*e.dim*e.Bytes)
	})
	both, upper := GP64(), GP64()
	VMOVQ(e.Fold(VORPS, union), both)
	MOVQ(both, upper)
	SHRQ(U8(32), upper)
	result := GP32()
	MOVL(both.As32(), result)
	ORL(upper.As32(), result)
	return result
}

// loadBytes returns byte 0 to byte 3 of one coordinate of a vector's worth of
// points, and adds the coordinates to the union.
func (e encoder) loadBytes(points Mem, axis int, union reg.VecVirtual) []reg.VecVirtual {
	byByte := simd.Data("byByte", simd.Tabulate(64, func(i int) uint8 { return uint8(i%4*4 + i%16/4) }))
	quarters := simd.Tabulate(4, func(quarter int) reg.VecVirtual {
		v := e.loadAxis(points.Offset(quarter*e.dim*e.Bytes), axis)
		e.Or(v, union)
		return e.Apply(VPSHUFB, byByte, v)
	})
	return e.transpose(quarters)
}

// loadAxis returns one coordinate of the points in dim vectors of memory. Since
// transpose never leaves a 128-bit lane, the points are dealt to the lanes in
// pairs here, which puts the keys in order at the end.
func (e encoder) loadAxis(points Mem, axis int) reg.VecVirtual {
	v, held := e.pickAxis(points, axis)
	order := simd.Tabulate(len(held), func(i int) uint32 {
		lane, pair := i/4, i%4/2
		return uint32(slices.Index(held, pair*len(held)/2+2*lane+i%2))
	})
	return e.Apply(VPERMD, v, e.Load(simd.Data(fmt.Sprintf("order%dD%sAxis%d", e.dim, e.Name, axis), order)))
}

// pickAxis is loadAxis in the order that is cheapest. It also returns the point
// that each element holds.
func (e encoder) pickAxis(points Mem, axis int) (v reg.VecVirtual, held []int) {
	n := e.Bytes / 4
	v = e.Load(points)
	if e.dim == 2 {
		VSHUFPS(U8(0b10_00_10_00+0b01_01_01_01*axis), points.Offset(e.Bytes), v, v)
		return v, simd.Tabulate(n, func(i int) int { return i%4/2*n/2 + i/4*2 + i%2 })
	}
	// As 3 and n are coprime, at each element exactly one vector has this axis.
	held = make([]int, n)
	for source := range e.dim {
		chosen := make([]uint32, n)
		for i := range chosen {
			if coordinate := source*n + i; coordinate%e.dim == axis {
				chosen[i], held[i] = ^uint32(0), coordinate/e.dim
			}
		}
		if source > 0 {
			e.blend(chosen, points.Offset(source*e.Bytes), v)
		}
	}
	return v, held
}

// blend copies the chosen 32-bit elements from memory.
func (e encoder) blend(chosen []uint32, from Mem, into reg.VecVirtual) {
	mask := 0
	for i, all := range chosen {
		mask |= int(all&1) << i
	}
	if e.Wide() {
		VPTERNLOGD(U8(0xb8), from, e.Load(simd.Data(fmt.Sprintf("choose%04x", mask), chosen)), into)
	} else {
		VPBLENDD(U8(mask), from, into, into)
	}
}

// pack joins the planes' digits into the eight bytes of each key.
func (e encoder) pack(planes, next Mem) {
	Comment("Pack the planes' digits into keys.")
	keys := simd.Pointer("keys")
	e.eachVector("pack", planes, next, func(planes Mem) {
		bytes := simd.Tabulate(8, func(b int) (joined reg.VecVirtual) {
			for level := 8 * b / e.dim; level < e.levels() && level*e.dim < 8*b+8; level++ {
				shift, mask := level*e.dim-8*b, uint8(0xff)
				if shift < 0 || shift+e.dim > 8 { // the digit straddles two bytes
					digit := 1<<e.dim - 1
					mask = uint8(digit << (shift + 8) >> 8)
				}
				joined = e.merge(joined, e.Load(planes.Offset(level*blockPoints)), shift, mask)
			}
			return joined
		})
		for i, v := range e.transpose(bytes) {
			VMOVUPS(v, keys.Offset(i*e.Bytes))
		}
		simd.Advance(keys, 8*e.Bytes)
	})
}

// merge returns into | v<<shift & mask, byte by byte. A negative shift goes
// right, and a nil register is 0. There is no shift of bytes, so the mask must
// drop any bits that cross from a neighbour.
func (e encoder) merge(into, v reg.VecVirtual, shift int, mask uint8) reg.VecVirtual {
	switch {
	case shift > 0:
		v = e.Apply(VPSLLW, U8(shift), v)
	case shift < 0:
		v = e.Apply(VPSRLW, U8(-shift), v)
	}
	switch {
	case into == nil && mask == 0xff:
		return v
	case into == nil:
		return e.And(simd.Bytes(mask), v)
	case mask == 0xff:
		e.Or(v, into)
	default:
		e.OrMasked(simd.Bytes(mask), v, into)
	}
	return into
}

// transpose interleaves 4 vectors of 32-bit elements, or 8 vectors of bytes,
// within each 128-bit lane.
func (e encoder) transpose(vectors []reg.VecVirtual) []reg.VecVirtual {
	stages := [][2]func(...Op){{VPUNPCKLBW, VPUNPCKHBW}, {VPUNPCKLWD, VPUNPCKHWD}, {VPUNPCKLDQ, VPUNPCKHDQ}}
	if len(vectors) == 4 {
		stages = [][2]func(...Op){{VPUNPCKLDQ, VPUNPCKHDQ}, {VPUNPCKLQDQ, VPUNPCKHQDQ}}
	}
	for stage, unpack := range stages {
		var out []reg.VecVirtual
		for group := range slices.Chunk(vectors, 2<<stage) {
			for i, a := range group[:1<<stage] {
				b := group[1<<stage+i]
				out = append(out, e.Apply(unpack[0], b, a), e.Apply(unpack[1], b, a))
			}
		}
		vectors = out
	}
	return vectors
}
