// This program writes the kernel of package prefetch.
package main

import (
	. "github.com/mmcloughlin/avo/build"
	. "github.com/mmcloughlin/avo/operand"

	"github.com/meander/meander/internal/_generate/simd"
)

func main() {
	TEXT("fetch", NOSPLIT, "func(base, size uintptr, indices []int32)")
	Pragma("noescape")
	Doc("fetch prefetches base + i*size for each of one or more indices.")
	base, size, indices := Load(Param("base"), GP64()), Load(Param("size"), GP64()), simd.Pointer("indices")
	simd.Repeat("index", Load(Param("indices").Len(), GP64()), func() {
		offset := GP64()
		MOVLQSX(indices, offset)
		IMULQ(size, offset)
		PREFETCHT1(Mem{Base: base, Index: offset, Scale: 1})
		simd.Advance(indices, 4)
	})
	RET()
	simd.Write()
}
