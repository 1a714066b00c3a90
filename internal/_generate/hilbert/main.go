// This program writes the vector kernels of package hilbert.
//
// The declarations state the sizes assumed here as array types, so the package
// does not compile if its own sizes differ.
package main

import "github.com/meander/meander/internal/_generate/simd"

const (
	blockPoints = 256 // the points that an encoder takes
	period      = 24  // the coordinates that a quantiser takes a step
)

func main() {
	for _, isa := range simd.All {
		quantizer(isa)
	}
	for _, dim := range []int{2, 3} {
		bytewise{encoder{simd.AVX512, dim, 64}}.emit()
		bitwise{encoder{simd.AVX2, dim, 64}}.emit()
		bitwise{encoder{simd.AVX2, dim, 32}}.emitForFloats()
	}
	bitwise{encoder{simd.AVX2, 3, 64}}.emitForFloats() // 2-D has cells beyond int32
	simd.Write()
}
