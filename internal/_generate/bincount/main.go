// This program writes the kernels of package bincount. They need no vector
// instructions, and gain on Go by unrolling, and by prefetching as they go.
package main

import (
	"fmt"

	. "github.com/mmcloughlin/avo/build"
	. "github.com/mmcloughlin/avo/operand"
	"github.com/mmcloughlin/avo/reg"

	"github.com/meander/meander/internal/_generate/simd"
)

const (
	group = 16  // points a step, which are a cache line of indices; the package must agree
	ahead = 512 // points
)

func main() {
	add()
	relabel()
	simd.Write()
}

func add() {
	TEXT("addGroups", NOSPLIT, fmt.Sprintf(
		"func(packed *uint64, indices *[%d]int32, weights *[%[1]d]int64, groups, fineBits int, one uint64, stream uintptr) (added int)", group))
	Pragma("noescape")
	Doc("addGroups is Counter.Add for one or more groups. It stops before a point that",
		"would overflow its bin, and returns the number of points before that.")
	packed, indices, weights, stream := simd.Pointer("packed"), simd.Pointer("indices"), simd.Pointer("weights"), simd.Pointer("stream")
	one, added, bin, sum := Load(Param("one"), GP64()), GP64(), GP64(), GP64()
	Load(Param("fineBits"), reg.RCX)
	XORL(added.As32(), added.As32())
	simd.Repeat("group", Load(Param("groups"), GP64()), func() {
		PREFETCHT0(indices.Offset(4 * ahead))
		for line := 0; line < 8*group; line += 64 {
			PREFETCHT0(stream.Offset(8*ahead + line))
		}
		for i := range group {
			MOVL(indices.Offset(4*i), bin.As32())
			SHRL(reg.CL, bin.As32())
			MOVQ(one, sum)
			ADDQ(weights.Offset(8*i), sum)
			ADDQ(sum, packed.Idx(bin, 8))
			JCS(LabelRef(fmt.Sprint("full", i)))
		}
		simd.Advance(indices, 4*group)
		simd.Advance(weights, 8*group)
		simd.Advance(stream, 8*group)
		ADDQ(U8(group), added)
	})
	JMP(LabelRef("done"))
	for i := group - 1; i > 0; i-- {
		Label(fmt.Sprint("full", i))
		INCQ(added)
	}
	Label("full0")
	SUBQ(sum, packed.Idx(bin, 8))
	Label("done")
	Store(added, Return("added"))
	RET()
}

func relabel() {
	TEXT("relabelGroups", NOSPLIT, fmt.Sprintf(
		"func(labels, indices *[%d]int32, groups, fineBits int, table, negative *int32, first int32) (found int)", group))
	Pragma("noescape")
	Doc("relabelGroups is Relabel for one or more groups.")
	labels, indices, table, negative := simd.Pointer("labels"), simd.Pointer("indices"), simd.Pointer("table"), simd.Pointer("negative")
	point, found, label := Load(Param("first"), GP32()), GP64(), GP64()
	Load(Param("fineBits"), reg.RCX)
	XORL(found.As32(), found.As32())
	simd.Repeat("group", Load(Param("groups"), GP64()), func() {
		PREFETCHT0(labels.Offset(4 * ahead))
		PREFETCHT0(indices.Offset(4 * ahead))
		for i := range group {
			MOVL(indices.Offset(4*i), label.As32())
			SHRL(reg.CL, label.As32())
			MOVL(table.Idx(label, 4), label.As32())
			MOVL(label.As32(), labels.Offset(4*i))
			MOVL(point, negative.Idx(found, 4))
			SHRL(U8(31), label.As32())
			ADDQ(label, found)
			INCL(point)
		}
		simd.Advance(labels, 4*group)
		simd.Advance(indices, 4*group)
	})
	Store(found, Return("found"))
	RET()
}
