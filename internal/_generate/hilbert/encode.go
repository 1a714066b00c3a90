package main

import (
	"fmt"
	"slices"

	. "github.com/mmcloughlin/avo/build"
	. "github.com/mmcloughlin/avo/operand"
	"github.com/mmcloughlin/avo/reg"

	"github.com/meander/meander/internal/_generate/simd"
)

// encoder is what the kernels for all instruction sets have in common. They turn a
// block of points into planes, each with one piece of every point, so that an
// instruction serves far more points than the 4 or 8 whose keys would fit a register.
type encoder struct {
	simd.ISA
	dim     int
	keyBits int // the most that it can make
}

func (e encoder) levels() int { return e.keyBits / e.dim }

// declare starts the kernel, which takes some tables besides the usual arguments.
func (e encoder) declare(tables string) {
	name := fmt.Sprintf("encode%dD%s", e.dim, e.Name)
	TEXT(name, 0, fmt.Sprintf(
		"func(keys *[%d]uint64, points *[%d]uint32, %slevel int, next uintptr) (union uint32)",
		blockPoints, blockPoints*e.dim, tables))
	Pragma("noescape")
	Doc(name+" is tables.encodeBlock for a full block. Meanwhile it",
		"prefetches the block of float64 coordinates that follows the one at next.")
}

// aligned returns room on the stack that starts on a cache line.
func aligned(bytes int) Mem {
	room := Mem{Base: GP64()}
	LEAQ(AllocLocal(bytes+64).Offset(63), room.Base)
	ANDQ(I8(-64), room.Base)
	return room
}

// skip returns the k levels that the union of the coordinates has, and the parity of
// the number above them. It jumps to "walked" if there are none.
func skip(union reg.GPVirtual) (k, odd reg.GPVirtual) {
	Comment("Skip to level k, in state 0 or, after an odd number of levels, state 1.")
	level, k, odd := Load(Param("level"), GP64()), GP64(), GP64()
	LEAQ(Mem{Base: union.As64(), Index: union.As64(), Scale: 1, Disp: 1}, k)
	BSRQ(k, k)
	CMPQ(k, level)
	CMOVQGT(level, k)
	TESTQ(k, k)
	JZ(LabelRef("walked"))
	MOVQ(level, odd)
	SUBQ(k, odd)
	ANDQ(U8(1), odd)
	return k, odd
}

// prefetcher asks for some cache lines at each step of a pass. A core has room for some
// fifty lines in flight, and would wait for a burst.
type prefetcher struct {
	from  Mem
	lines int
}

func (p prefetcher) step() {
	for line := range p.lines {
		PREFETCHT0(p.from.Offset(64 * line))
	}
	simd.Advance(p.from, 64*p.lines)
}

// eachVector emits a pass over the block, a vector of each plane at a time.
func (e encoder) eachVector(label string, planes Mem, ahead prefetcher, body func(planes Mem)) {
	planes = copyPointer(planes)
	simd.Repeat(label, simd.Count(blockPoints/e.Bytes), func() {
		ahead.step()
		body(planes)
		simd.Advance(planes, e.Bytes)
	})
}

func copyPointer(pointer Mem) Mem {
	base := GP64()
	MOVQ(pointer.Base, base)
	pointer.Base = base
	return pointer
}

// blockLines is the number of cache lines in a block of float64 coordinates.
func (e encoder) blockLines() int { return blockPoints * e.dim * 8 / 64 }

// prefetcherFrom starts at a line of the block that follows the one at next.
func (e encoder) prefetcherFrom(next Mem, line, lines int) prefetcher {
	return prefetcher{copyPointer(next).Offset(64 * (e.blockLines() + line)), lines}
}

// foldUnion returns the union of a vector's 32-bit elements.
func (e encoder) foldUnion(union reg.VecVirtual) reg.GPVirtual {
	both, upper := GP64(), GP64()
	VMOVQ(e.Fold(VORPS, union), both)
	MOVQ(both, upper)
	SHRQ(U8(32), upper)
	result := GP32()
	MOVL(both.As32(), result)
	ORL(upper.As32(), result)
	return result
}

// interleave takes an element of the given size from each of some vectors in turn, within
// each 128-bit lane.
func (e encoder) interleave(vectors []reg.VecVirtual, bytes int) []reg.VecVirtual {
	unpackers := map[int][2]func(...Op){
		1: {VPUNPCKLBW, VPUNPCKHBW}, 2: {VPUNPCKLWD, VPUNPCKHWD}, 4: {VPUNPCKLDQ, VPUNPCKHDQ}, 8: {VPUNPCKLQDQ, VPUNPCKHQDQ},
	}
	for joined := 1; joined < len(vectors); joined *= 2 {
		var out []reg.VecVirtual
		unpack := unpackers[joined*bytes]
		for group := range slices.Chunk(vectors, 2*joined) {
			for i, a := range group[:joined] {
				out = append(out, e.Apply(unpack[0], group[joined+i], a), e.Apply(unpack[1], group[joined+i], a))
			}
		}
		vectors = out
	}
	return vectors
}
