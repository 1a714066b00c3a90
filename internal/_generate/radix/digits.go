package main

import (
	"fmt"

	. "github.com/mmcloughlin/avo/build"
	. "github.com/mmcloughlin/avo/operand"
	"github.com/mmcloughlin/avo/reg"

	"github.com/meander/meander/internal/_generate/simd"
)

// These kernels are the passes of a sort in cache. Unrolled and without bounds checks, they
// have more of their cache misses under way at once than Go's loops do.

// The layout of an item, on which the package must agree.
const (
	indexBits  = 32
	minorBits  = 10
	majorBits  = 12
	majorShift = 64 - majorBits
	minorShift = majorShift - minorBits
)

// digit returns a new register with some bits of an item.
func digit(item reg.Register, shift, bits int) reg.Register {
	d := GP64()
	MOVQ(item, d)
	SHRQ(U8(shift), d)
	if shift+bits < 64 {
		ANDL(U32(1<<bits-1), d.As32())
	}
	return d
}

func count() {
	TEXT("countGroups", NOSPLIT, fmt.Sprintf(
		"func(items *[%d]uint64, pairs *uint64, groups int, minor *[%d]uint32, major *[%d]uint32, low, up, high uint64, start int) (end int)",
		group, 1<<minorBits, 1<<majorBits))
	Pragma("noescape")
	Doc("countGroups is counters.countUpTo for one or more groups, of which the first has the index",
		"start. It stops before a group whose last key is above high, and returns its index.")
	items, pairs, minor, major := simd.Pointer("items"), simd.Pointer("pairs"), simd.Pointer("minor"), simd.Pointer("major")
	low, up, high, index := Load(Param("low"), GP64()), Load(Param("up"), GP64()), Load(Param("high"), GP64()), Load(Param("start"), GP64())
	simd.Repeat("group", Load(Param("groups"), GP64()), func() {
		CMPQ(pairs.Offset(pairBytes*(group-1)), high)
		JHI(LabelRef("done"))
		for line := 0; line < pairBytes*group; line += 64 {
			PREFETCHT0(pairs.Offset(pairBytes*ahead/4 + line))
		}
		for i := range group {
			item := GP64()
			MOVQ(pairs.Offset(pairBytes*i), item)
			SUBQ(low, item)
			IMULQ(up, item)
			INCL(minor.Idx(digit(item, minorShift, minorBits), 4))
			INCL(major.Idx(digit(item, majorShift, majorBits), 4))
			SHRQ(U8(indexBits), item)
			SHLQ(U8(indexBits), item)
			LEAQ(Mem{Base: item, Index: index, Scale: 1, Disp: i}, item)
			MOVQ(item, items.Offset(8*i))
		}
		simd.Advance(pairs, pairBytes*group)
		simd.Advance(items, 8*group)
		ADDQ(U8(group), index)
	})
	Label("done")
	Store(index, Return("end"))
	RET()
}

func deal(name string, shift, bits int) {
	TEXT(name, NOSPLIT, fmt.Sprintf("func(dst *uint64, src *[%d]uint64, groups int, starts *[%d]uint32)", group, 1<<bits))
	Pragma("noescape")
	Doc(name + " puts one or more groups of items in the next places for that digit.")
	dst, src, starts := simd.Pointer("dst"), simd.Pointer("src"), simd.Pointer("starts")
	simd.Repeat("group", Load(Param("groups"), GP64()), func() {
		for i := range group {
			item, place := GP64(), GP64()
			MOVQ(src.Offset(8*i), item)
			next := starts.Idx(digit(item, shift, bits), 4)
			MOVL(next, place.As32())
			MOVQ(item, dst.Idx(place, 8))
			INCL(place.As32())
			MOVL(place.As32(), next)
		}
		simd.Advance(src, 8*group)
	})
	RET()
}

func take() {
	TEXT("takeGroups", NOSPLIT, fmt.Sprintf("func(order *[%d]int32, items *[%[1]d]uint64, groups int, before uint64) (taken int)", group))
	Pragma("noescape")
	Doc("takeGroups is takeAscending for one or more groups that follow an item. It returns",
		"the number of items in the groups that ascend throughout.")
	order, items, before := simd.Pointer("order"), simd.Pointer("items"), Load(Param("before"), GP64())
	taken, indexMask := GP64(), GP64()
	XORL(taken.As32(), taken.As32())
	MOVL(U32(1<<indexBits-1), indexMask.As32())
	simd.Repeat("group", Load(Param("groups"), GP64()), func() {
		PREFETCHT0(order.Offset(4 * ahead))
		for i := range group {
			ORQ(indexMask, before)
			CMPQ(items.Offset(8*i), before)
			JLS(LabelRef("done"))
			MOVQ(items.Offset(8*i), before)
			MOVL(before.(reg.GPVirtual).As32(), order.Offset(4*i))
		}
		simd.Advance(items, 8*group)
		simd.Advance(order, 4*group)
		ADDQ(U8(group), taken)
	})
	Label("done")
	Store(taken, Return("taken"))
	RET()
}

func sum() {
	TEXT("sumGroups", NOSPLIT, fmt.Sprintf("func(sums *[%d]int64, order *[%[1]d]int32, groups int, values *uint64, sum int64)", group))
	Pragma("noescape")
	Doc("sumGroups is SumValues for one or more groups.")
	sums, order, values, sum := simd.Pointer("sums"), simd.Pointer("order"), simd.Pointer("values"), Load(Param("sum"), GP64())
	simd.Repeat("group", Load(Param("groups"), GP64()), func() {
		PREFETCHT0(sums.Offset(8 * ahead / 2))
		for i := range group {
			index := GP64()
			MOVL(order.Offset(4*i), index.As32())
			ADDL(index.As32(), index.As32())
			ADDQ(values.Idx(index, 8), sum)
			MOVQ(sum, sums.Offset(8*i))
		}
		simd.Advance(sums, 8*group)
		simd.Advance(order, 4*group)
	})
	RET()
}
