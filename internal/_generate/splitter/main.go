// This program writes the kernels of package splitter.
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
	kernelAVX512("measureAVX512", "for a tree of one segment", 0)
	kernelAVX512("searchAVX512", "for any tree", searchSteps)
	measureAVX2()
	searchScalar()
	show()
	for _, steps := range []int{0, narrowSteps - 2, narrowSteps - 1, narrowSteps} {
		narrow(steps)
	}
	simd.Write()
}

// declare starts a kernel whose own parameters follow the marks, the keys and the
// number of groups. It loads the first two.
func declare(name, purpose, params string) (marks, keys Mem) {
	TEXT(name, NOSPLIT, fmt.Sprintf("func(marks *[%d]int32, keys *[%[1]d]uint64, groups int, %s)", group, params))
	Pragma("noescape")
	Doc(name + " is Classify " + purpose + ", on one or more groups.")
	return simd.Pointer("marks"), simd.Pointer("keys")
}
