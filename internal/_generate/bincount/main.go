// This program writes the kernels of package bincount. They gain on Go by
// unrolling, and by prefetching as they go.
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

// relabel fills each vector by single loads, as a gather is slower on most processors.
func relabel() {
	const lanes = 8
	TEXT("relabelAVX2", NOSPLIT, fmt.Sprintf(
		"func(labels, indices *[%d]int32, groups, fineBits int, table, negative *int32, first int32) (found int)", group))
	Pragma("noescape")
	Doc("relabelAVX2 is Relabel for one or more groups.")
	isa := simd.AVX2
	labels, indices, table, negative := simd.Pointer("labels"), simd.Pointer("indices"), simd.Pointer("table"), simd.Pointer("negative")
	fineBits, found, setLanes := Load(Param("fineBits"), GP64()).(reg.GPVirtual), GP64(), Mem{Base: GP64()}
	first, step := isa.Broadcast(VBROADCASTSS, "first"), isa.Words(lanes<<32|lanes)
	LEAQ(setBits(), setLanes.Base)
	XORL(found.As32(), found.As32())
	simd.Repeat("group", Load(Param("groups"), GP64()), func() {
		PREFETCHT0(labels.Offset(4 * ahead))
		PREFETCHT0(indices.Offset(4 * ahead))
		for start := 0; start < group; start += lanes {
			entries := simd.Tabulate(lanes, func(i int) reg.VecVirtual {
				bin := GP64()
				SHRXL(fineBits.As32(), indices.Offset(4*(start+i)), bin.As32())
				return isa.Apply(VPBROADCASTD, table.Idx(bin, 4))
			})
			for i := 1; i < lanes; i++ {
				VPBLENDD(U8(1<<i), entries[i], entries[0], entries[0])
			}
			signs := GP64()
			VMOVUPS(entries[0], labels.Offset(4*start))
			VMOVMSKPS(entries[0], signs.As32())
			VMOVUPS(isa.Apply(VPADDD, isa.Apply(VPMOVZXBD, setLanes.Idx(signs, lanes)), first), negative.Idx(found, 4))
			POPCNTL(signs.As32(), signs.As32())
			ADDQ(signs, found)
			VPADDD(step, first, first)
		}
		simd.Advance(labels, 4*group)
		simd.Advance(indices, 4*group)
	})
	Store(found, Return("found"))
	VZEROUPPER()
	RET()
}

// setBits returns a table with a word for each byte, which lists the bits that it has.
func setBits() Mem {
	lists := make([]uint8, 256*8)
	for mask := range 256 {
		list := lists[8*mask:][:0]
		for bit := range uint8(8) {
			if mask>>bit&1 == 1 {
				list = append(list, bit)
			}
		}
	}
	return simd.Data("setBits", lists)
}
