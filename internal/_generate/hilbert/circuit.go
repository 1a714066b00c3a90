package main

import (
	. "github.com/mmcloughlin/avo/build"
	. "github.com/mmcloughlin/avo/operand"
	"github.com/mmcloughlin/avo/reg"

	"github.com/meander/meander/internal/_generate/simd"
)

// A circuit is the curve in logic, on vectors with one bit of each point. It holds the
// points' orientations.
//
// In the frame of its orientation, a point's corner has the bits p0, p1 and so on. Every
// gene reverses an even number of axes, so the parity of those bits is that of the
// coordinates' own. It is also the last bit of the digit.
type circuit interface {
	// descend returns the digit at a corner, lowest bit first, and turns the orientations.
	descend(corner []Mem) []reg.VecVirtual
}

// newCircuit starts with the first and the last axis exchanged where a vector has ones.
func newCircuit(dim int, exchanged reg.VecVirtual) circuit {
	isa := simd.AVX2
	ones := func() reg.VecVirtual { return isa.Load(simd.Bytes(0xff)) }
	if dim == 2 {
		return square{exchanged: exchanged, reversed: isa.Zero()}
	}
	return cube{s: form{ones(), exchanged, isa.Zero()}, t: form{isa.Zero(), ones(), isa.Zero()}}
}

// square is the circuit in 2-D. Where p1 is 0 the gene exchanges the axes, and where
// p0 is then 1 it also reverses both.
type square struct {
	exchanged, reversed reg.VecVirtual
}

func (c square) descend(corner []Mem) []reg.VecVirtual {
	x := simd.AVX2.Load(corner[0])
	parity := xor(corner[1], x)
	p0 := xor(xor(x, c.reversed), and(parity, c.exchanged))
	exchange := xor(xor(simd.Bytes(0xff), parity), p0)
	toggle(c.exchanged, exchange)
	toggle(c.reversed, and(p0, exchange))
	return []reg.VecVirtual{parity, p0}
}

// cube is the circuit in 3-D. An orientation is the two forms that give s = p0^p1 and
// t = p0^p2. The genes are:
//
//	p2 = 1          exchange axes 0 and 1, and reverse both if p0 = 1
//	p2 = 0, p1 = 0  exchange axes 0 and 2, and reverse both if p0 = 1
//	p2 = 0, p1 = 1  reverse axes 1 and 2
//
// The first adds s and p0 to t, the second adds t and p0 to s, and the third adds 1 to both.
type cube struct {
	s, t form
}

// form is an affine function of x^y and x^z: their two factors, and a constant.
type form [3]reg.VecVirtual

func (f form) at(xy, xz reg.VecVirtual) reg.VecVirtual {
	return xor(xor(and(xy, f[0]), and(xz, f[1])), f[2])
}

func (c cube) descend(corner []Mem) []reg.VecVirtual {
	x := simd.AVX2.Load(corner[0])
	xy, xz := xor(corner[1], x), xor(corner[2], x)
	parity, s, t := xor(corner[2], xy), c.s.at(xy, xz), c.t.at(xy, xz)
	p1, p2 := xor(parity, t), xor(parity, s)
	p0, either := xor(p2, t), gate(VPOR, p1, p2)
	for i := range 2 {
		toT, toS := and(c.s[i], p2), andNot(c.t[i], either)
		toggle(c.t[i], toT)
		toggle(c.s[i], toS)
	}
	third := andNot(p1, p2)
	toT, toS := and(xor(c.s[2], p0), p2), andNot(xor(c.t[2], p0), either)
	toggle(c.t[2], third)
	toggle(c.s[2], third)
	toggle(c.t[2], toT)
	toggle(c.s[2], toS)
	return []reg.VecVirtual{parity, s, p0}
}

func xor(a Op, b reg.VecVirtual) reg.VecVirtual   { return gate(VPXOR, a, b) }
func and(a, b reg.VecVirtual) reg.VecVirtual      { return simd.AVX2.And(a, b) }
func andNot(a, not reg.VecVirtual) reg.VecVirtual { return gate(VPANDN, a, not) }
func toggle(v, where reg.VecVirtual)              { VPXOR(where, v, v) }

func gate(instruction func(a, b, out Op), a, b Op) reg.VecVirtual {
	out := YMM()
	instruction(a, b, out)
	return out
}
