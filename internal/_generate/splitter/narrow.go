package main

import (
	"fmt"

	. "github.com/mmcloughlin/avo/build"
	. "github.com/mmcloughlin/avo/operand"
	"github.com/mmcloughlin/avo/reg"

	"github.com/meander/meander/internal/_generate/simd"
)

// narrowSteps is the depth of the largest tree whose 32-bit keys are worth AVX2's permutations.
const narrowSteps = 5

// narrow writes a kernel that takes eight keys a vector, for a search of so many steps.
// Without any, it uses the first ruler.
func narrow(steps int) {
	isa, name := simd.AVX2, fmt.Sprintf("narrow%dAVX2", 1<<steps)
	TEXT(name, NOSPLIT, fmt.Sprintf(
		"func(marks *[%d]int32, keys *[%[1]d]uint64, groups int, nodes *[%d]uint32, lows, firsts, lasts *uint32) (ok bool)",
		group, 1<<searchSteps))
	Pragma("noescape")
	Doc(fmt.Sprintf("%s is Classify for up to %d of the first segments, on one or more groups.", name, 1<<steps),
		"It fails unless all keys have at most 32 bits.")
	marks, keys, nodes := simd.Pointer("marks"), simd.Pointer("keys"), simd.Pointer("nodes")
	lows, firsts, lasts := simd.Pointer("lows"), simd.Pointer("firsts"), simd.Pointer("lasts")
	union, top, shiftMask := isa.Zero(), isa.Words(1<<63|1<<31), isa.Words(63<<32|63)
	count := Load(Param("groups"), GP64())
	IMUL3Q(U32(group/8/together), count, count)
	simd.Repeat("vectors", count, func() {
		key := simd.Tabulate(together, func(i int) reg.VecVirtual {
			a, b := isa.Load(keys.Offset(64*i)), isa.Load(keys.Offset(64*i+isa.Bytes))
			isa.Or(a, union)
			isa.Or(b, union)
			return simd.LowHalves(a, b)
		})
		for i, segment := range searchNarrow(key, nodes, top, steps) {
			low, last := entries(lows, segment, steps), entries(lasts, segment, steps)
			offset := isa.Apply(VPSUBD, low, isa.Apply(VPMAXUD, low, key[i]))
			VPSRLVD(isa.And(shiftMask, last), offset, offset)
			VPMINUD(isa.Apply(VPSRLD, U8(6), last), offset, offset)
			VMOVUPS(isa.Apply(VPADDD, entries(firsts, segment, steps), offset), marks.Offset(isa.Bytes*i))
		}
		simd.Advance(keys, 64*together)
		simd.Advance(marks, isa.Bytes*together)
	})
	ok := GP8()
	VPSRLQ(U8(32), union, union)
	VPTEST(union, union)
	SETEQ(ok)
	VZEROUPPER()
	Store(ok, Return("ok"))
	RET()
}

// together is the number of vectors that search together, as each step waits for the last.
const together = 4

// searchNarrow returns the keys' segments. AVX2 compares only signed numbers, so the nodes
// have their top bits flipped.
func searchNarrow(keys []reg.VecVirtual, nodes Mem, top reg.VecVirtual, steps int) []reg.VecVirtual {
	isa, paths := simd.AVX2, make([]reg.VecVirtual, len(keys))
	for step := range steps {
		level := nodes.Offset(4 << (searchSteps - steps + step))
		for i, key := range keys {
			beyond := isa.Apply(VPCMPGTD, entries(level, paths[i], step), isa.Apply(VXORPS, top, key))
			if step == 0 {
				paths[i] = isa.Apply(VPSRLD, U8(31), beyond)
				continue
			}
			VPADDD(paths[i], paths[i], paths[i])
			VPSUBD(beyond, paths[i], paths[i])
		}
	}
	return paths
}

// entries returns those of a table at indices of so many bits.
func entries(table Mem, index reg.VecVirtual, bits int) reg.VecVirtual {
	isa := simd.AVX2
	switch {
	case bits == 0:
		return isa.Apply(VPBROADCASTD, table)
	case bits <= 3:
		return isa.Apply(VPERMD, table, index)
	}
	lower, upper := entries(table, index, bits-1), entries(table.Offset(4<<(bits-1)), index, bits-1)
	VBLENDVPS(isa.Apply(VPSLLD, U8(32-bits), index), upper, lower, lower)
	return lower
}
