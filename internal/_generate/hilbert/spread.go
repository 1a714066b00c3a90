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
func (e bytewise) spread(planes Mem, ahead prefetcher) reg.GPVirtual {
	Comment("Spread the points' bits over the planes.")
	points, union := simd.Pointer("points"), e.Zero()
	readers := simd.Tabulate(e.dim, e.newAxisReader)
	places := simd.Tabulate(e.dim, func(axis int) Op { return e.Load(simd.Bytes(1 << (e.dim - 1 - axis))) })
	e.eachVector("spread", planes, ahead, func(planes Mem) {
		bytes := simd.Tabulate(e.dim, func(axis int) []reg.VecVirtual { return readers[axis].readBytes(points, union) })
		for level := range e.levels() {
			var corner reg.VecVirtual
			for axis := range e.dim {
				corner = e.merge(corner, bytes[axis][level/8], e.dim-1-axis-level%8, places[axis])
			}
			VMOVUPS(corner, planes.Offset(level*blockPoints))
		}
		simd.Advance(points, 4*e.dim*e.Bytes)
	})
	return e.foldUnion(union)
}

// axisReader takes one coordinate from points that are stored whole. It holds its constants
// in registers, since the linker does not align data to 64 bytes.
type axisReader struct {
	bytewise
	pick   func(points Mem) reg.VecVirtual // the axis from dim vectors, in any order
	order  Op                              // the permutation that follows pick
	byByte Op                              // sorts a 128-bit lane by byte number
}

func (e bytewise) newAxisReader(axis int) axisReader {
	picker := e.shufflePicker
	if e.dim == 3 {
		picker = e.blendPicker
	}
	pick, held := picker(axis)
	// As interleave never leaves a 128-bit lane, the points are dealt to the lanes
	// in pairs, which puts the keys in order at the end.
	order := simd.Tabulate(len(held), func(i int) uint32 {
		lane, pair := i/4, i%4/2
		return uint32(slices.Index(held, pair*len(held)/2+2*lane+i%2))
	})
	byByte := simd.Tabulate(64, func(i int) uint8 { return uint8(i%4*4 + i%16/4) })
	return axisReader{
		bytewise: e,
		pick:     pick,
		order:    e.Load(simd.Data(fmt.Sprintf("order%dD%sAxis%d", e.dim, e.Name, axis), order)),
		byByte:   e.Load(simd.Data("byByte", byByte)),
	}
}

// readBytes returns byte 0 to byte 3 of the coordinate, for as many points as a
// vector has bytes, and adds the coordinates to the union.
func (r axisReader) readBytes(points Mem, union reg.VecVirtual) []reg.VecVirtual {
	order := r.Load(r.order)
	return r.interleave(simd.Tabulate(4, func(quarter int) reg.VecVirtual {
		v := r.pick(points.Offset(quarter * r.dim * r.Bytes))
		r.Or(v, union)
		return r.Apply(VPSHUFB, r.byByte, r.Apply(VPERMD, v, order))
	}), 4)
}

// shufflePicker picks an axis of 2-D points. held is the point in each element.
func (e bytewise) shufflePicker(axis int) (pick func(Mem) reg.VecVirtual, held []int) {
	n := e.Bytes / 4
	return func(points Mem) reg.VecVirtual {
		return e.Apply(VSHUFPS, U8(0b10_00_10_00+0b01_01_01_01*axis), points.Offset(e.Bytes), e.Load(points))
	}, simd.Tabulate(n, func(i int) int { return i%4/2*n/2 + i/4*2 + i%2 })
}

// blendPicker picks an axis of 3-D points. As 3 and the length of a vector are
// coprime, exactly one of three vectors has the axis at each element.
func (e bytewise) blendPicker(axis int) (pick func(Mem) reg.VecVirtual, held []int) {
	n := e.Bytes / 4
	held = make([]int, n)
	var chosen [3]int
	for point := range n {
		source, element := (3*point+axis)/n, (3*point+axis)%n
		held[element] = point
		chosen[source] |= 1 << element
	}
	second, third := e.blender(chosen[1]), e.blender(chosen[2])
	return func(points Mem) reg.VecVirtual {
		v := e.Load(points)
		second(points.Offset(e.Bytes), v)
		third(points.Offset(2*e.Bytes), v)
		return v
	}, held
}

// blender returns a function that copies the chosen 32-bit elements from memory.
func (e bytewise) blender(chosen int) func(from Mem, into reg.VecVirtual) {
	bits, mask := GP32(), K()
	MOVL(U32(chosen), bits)
	KMOVW(bits, mask)
	return func(from Mem, into reg.VecVirtual) { VPBLENDMD(from, into, mask, into) }
}
