package main

import (
	"fmt"

	. "github.com/mmcloughlin/avo/build"
	. "github.com/mmcloughlin/avo/operand"
	"github.com/mmcloughlin/avo/reg"

	"github.com/meander/meander/internal/_generate/simd"
)

// searchScalar writes the search for CPUs whose vectors cannot hold the tree. A
// step takes two instructions, and several keys walk together.
func searchScalar() {
	const walkers = 4
	TEXT("searchScalar", NOSPLIT, fmt.Sprintf(
		"func(marks *[%d]int32, keys *[%[1]d]uint64, groups int, rulers *[%d][2]uint64, tree *[%[2]d]uint64)", group, 1<<searchSteps))
	Pragma("noescape")
	Doc("searchScalar is Classify for any sieve, on one or more groups.")
	marks, keys, rulers, tree := simd.Pointer("marks"), simd.Pointer("keys"), simd.Pointer("rulers"), simd.Pointer("tree")
	steps := Load(Param("groups"), GP64())
	IMUL3Q(U32(group/walkers), steps, steps)
	simd.Repeat("step", steps, func() {
		key := simd.Tabulate(walkers, func(int) reg.GPVirtual { return GP64() })
		node := simd.Tabulate(walkers, func(int) reg.GPVirtual { return GP64() })
		for i := range walkers {
			MOVQ(keys.Offset(8*i), key[i])
			MOVL(U32(1), node[i].As32())
		}
		for range searchSteps {
			for i := range walkers {
				CMPQ(tree.Idx(node[i], 8), key[i])
				ADCL(node[i].As32(), node[i].As32())
			}
		}
		for i := range walkers {
			ADDL(node[i].As32(), node[i].As32())
			measureScalar(key[i], rulers.Offset(-16<<searchSteps).Idx(node[i], 8))
			MOVL(key[i].As32(), marks.Offset(4*i))
		}
		simd.Advance(keys, 8*walkers)
		simd.Advance(marks, 4*walkers)
	})
	RET()
}

// measureScalar replaces key by Ruler.Bin of it.
func measureScalar(key reg.GPVirtual, ruler Mem) {
	low, first, last := ruler, ruler.Offset(8), ruler.Offset(12)
	XORL(reg.ECX, reg.ECX)
	SUBQ(low, key)
	CMOVQCS(reg.RCX, key)
	MOVL(last, reg.ECX)
	SHRQ(reg.CL, key)
	SHRL(U8(6), reg.ECX)
	CMPQ(key, reg.RCX)
	CMOVQHI(reg.RCX, key)
	ADDL(first, key.As32())
}
