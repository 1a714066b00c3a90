// This program writes the kernels of package sieve.
package main

import (
	"fmt"

	. "github.com/mmcloughlin/avo/build"
	. "github.com/mmcloughlin/avo/operand"

	"github.com/meander/meander/internal/_generate/simd"
)

// The declarations state these as array types, so the package must agree.
const (
	searchSteps = 7
	group       = 64 // keys
)

func main() {
	kernelAVX512("measureAVX512", "for a sieve of one segment", 0)
	kernelAVX512("searchAVX512", "for any sieve", searchSteps)
	measureAVX2()
	searchScalar()
	simd.Write()
}

// declare starts a kernel, and loads its pointers.
func declare(name, purpose string) (marks, keys, rulers, tree Mem) {
	TEXT(name, NOSPLIT, fmt.Sprintf("func(marks *[%d]int32, keys *[%[1]d]uint64, groups int, low uint64, rulers, tree *[%d]uint64)",
		group, 1<<searchSteps))
	Pragma("noescape")
	Doc(name + " is Classify " + purpose + ", on one or more groups.")
	return simd.Pointer("marks"), simd.Pointer("keys"), simd.Pointer("rulers"), simd.Pointer("tree")
}
