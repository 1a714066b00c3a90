package main

import (
	"fmt"

	. "github.com/mmcloughlin/avo/build"
	. "github.com/mmcloughlin/avo/operand"
	"github.com/mmcloughlin/avo/reg"

	"github.com/meander/meander/internal/_generate/simd"
)

// bitwise is the encoder for AVX2, whose shuffles are too narrow for the curve's tables.
// It is bit-sliced: a vector holds one bit of every point of the block, and the curve
// is a circuit on such vectors. A band is eight vectors, for one byte of a coordinate
// or a key. The passes are:
//
//	split   points → bands with a byte for each point
//	slice   bytes → bits, in place
//	walk    bits of the coordinates → bits of the keys, from the coarsest level down
//	slice   bits → bytes, in place
//	join    bands of the keys' bytes → keys
type bitwise struct{ encoder }

const band = blockPoints // bytes

// bands is the number of them for each axis.
func (e bitwise) bands() int { return (e.levels() + 7) / 8 }

// emit writes the kernel for cells.
func (e bitwise) emit() {
	e.declare("")
	e.body(integers{simd.Pointer("points")}, simd.Pointer("next"))
}

// emitForFloats writes the kernel that quantises as well.
func (e bitwise) emitForFloats() {
	name := fmt.Sprintf("encodeFloats%dD%dAVX2", e.dim, e.keyBits)
	TEXT(name, 0, fmt.Sprintf(
		"func(keys *[%d]uint64, coords *[%d]float64, origins *[%d]float64, negatedScale float64, last uint32, level int) (union uint32)",
		blockPoints, blockPoints*e.dim, period))
	Pragma("noescape")
	Doc(fmt.Sprintf("%s quantises a full block, and makes keys of up to %d bits. The union's", name, e.keyBits),
		"top bit tells that a coordinate was NaN, below the grid or far beyond it, and that",
		"the keys mean nothing. Meanwhile it prefetches the block after the next.")
	from := newFloats(e.dim)
	e.body(from, from.from.Offset(64*e.blockLines()))
}

func (e bitwise) body(from source, next Mem) {
	keyBands := e.keyBits / 8
	coords := aligned((e.dim*e.bands() + keyBands) * band)
	digits := coords.Offset(e.dim * e.bands() * band)
	ahead := e.prefetchers(next)

	union := e.split(from, coords, ahead[0])
	Store(union, Return("union"))
	Comment("Slice the coordinates' bytes into bits.")
	e.eachBand("axis", coords, e.dim, e.bands(), func(axis Mem) {
		for b := range e.bands() {
			ahead[1].step()
			e.slice(axis.Offset(b*band), min(e.levels()-8*b, 8))
		}
	})
	e.walk(coords, digits, ahead[2], union)
	Comment("Make bytes of the keys' bits.")
	e.eachBand("byte", digits, keyBands, 1, func(bits Mem) {
		ahead[3].step()
		e.slice(bits, 8)
	})
	e.join(digits, ahead[4])
	VZEROUPPER()
	RET()
}

// prefetchers shares a block among the passes, about as their times are.
func (e bitwise) prefetchers(next Mem) (ahead [5]prefetcher) {
	steps, shares := [5]int{8, e.dim * e.bands(), e.levels(), e.keyBits / 8, 8}, [5]int{50, 62, 77, 89, 100}
	line := 0
	for pass := range ahead {
		lines := max((e.blockLines()*shares[pass]/100-line+steps[pass]/2)/steps[pass], 0)
		if pass == len(ahead)-1 {
			lines = (e.blockLines() - line + steps[pass] - 1) / steps[pass]
		}
		ahead[pass] = e.prefetcherFrom(next, line, lines)
		line += lines * steps[pass]
	}
	return ahead
}

// eachBand emits a loop of count steps, which takes so many bands a step.
func (e bitwise) eachBand(label string, first Mem, count, bands int, body func(Mem)) {
	first = copyPointer(first)
	simd.Repeat(label, simd.Count(count), func() {
		body(first)
		simd.Advance(first, bands*band)
	})
}

// slice exchanges bit j of each byte of a band's vector i with bit i of that of vector j.
// The bytes have only so many bits, and so only that many vectors result.
func (e bitwise) slice(vectors Mem, bits int) {
	v := simd.Tabulate(8, func(i int) reg.VecVirtual { return e.Load(vectors.Offset(i * e.Bytes)) })
	for _, stage := range []struct{ shift, mask uint8 }{{4, 0x0f}, {2, 0x33}, {1, 0x55}} {
		shift := int(stage.shift)
		if bits <= shift {
			for i, upper := range v[shift:] {
				e.Or(e.Apply(VPSLLW, U8(shift), upper), v[i])
			}
			v = v[:shift]
			continue
		}
		mask := e.Load(simd.Bytes(stage.mask))
		for i := range v {
			if i&shift == 0 {
				differ := e.And(mask, xor(v[i+shift], e.Apply(VPSRLW, U8(shift), v[i])))
				e.Xor(differ, v[i+shift], v[i+shift])
				e.Xor(e.Apply(VPSLLW, U8(shift), differ), v[i], v[i])
			}
		}
	}
	for i := range bits {
		VMOVUPS(v[i], vectors.Offset(i*e.Bytes))
	}
}

// walk runs the circuit over the k levels that the union of the coordinates has.
// The digits above are 0.
func (e bitwise) walk(coords, digits Mem, ahead prefetcher, union reg.GPVirtual) {
	corner, digit := Mem{Base: GP64(), Disp: coords.Disp - e.Bytes}, Mem{Base: GP64(), Disp: digits.Disp - e.dim*e.Bytes}
	walked := simd.Count(0)
	k, odd := skip(union)
	IMUL3Q(U32(e.Bytes), k, corner.Base)
	IMUL3Q(U32(e.dim), corner.Base, walked)
	ADDQ(coords.Base, corner.Base)
	LEAQ(Mem{Base: digits.Base, Index: walked, Scale: 1}, digit.Base)
	NEGQ(odd)
	exchanged := XMM()
	VMOVQ(odd, exchanged)
	circuit := newCircuit(e.dim, e.Apply(VPBROADCASTQ, exchanged))
	simd.Repeat("level", k, func() {
		ahead.step()
		bits := simd.Tabulate(e.dim, func(axis int) Mem { return corner.Offset(axis * e.bands() * band) })
		for i, bit := range circuit.descend(bits) {
			VMOVUPS(bit, digit.Offset(i*e.Bytes))
		}
		simd.Advance(corner, -e.Bytes)
		simd.Advance(digit, -e.dim*e.Bytes)
	})
	Label("walked")
	zero := e.Zero()
	JMP(LabelRef("cleared"))
	Label("clear")
	VMOVUPS(zero, digits.Idx(walked, 1))
	ADDQ(U8(e.Bytes), walked)
	Label("cleared")
	CMPQ(walked, U32(e.keyBits*e.Bytes))
	JLT(LabelRef("clear"))
}

// join makes keys of their bytes.
func (e bitwise) join(digits Mem, ahead prefetcher) {
	Comment("Join the bytes into keys.")
	keys := simd.Pointer("keys")
	e.eachVector("join", digits, ahead, func(digits Mem) {
		bytes := simd.Tabulate(e.keyBits/8, func(b int) reg.VecVirtual {
			return e.Apply(VPERMQ, U8(0b11_01_10_00), digits.Offset(b*band)) // even pairs to the low lane
		})
		words := e.interleave(bytes, 1)
		if e.keyBits == 32 {
			zero, halves := e.Zero(), words
			words = nil
			for _, v := range halves {
				words = append(words, e.Apply(VPUNPCKLDQ, zero, v), e.Apply(VPUNPCKHDQ, zero, v))
			}
		}
		for i, v := range words {
			VMOVUPS(v, keys.Offset(i*e.Bytes))
		}
		simd.Advance(keys, 8*e.Bytes)
	})
}
