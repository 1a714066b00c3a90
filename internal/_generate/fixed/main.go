// This program writes the AVX-512 kernel of package fixed.
package main

import (
	. "github.com/mmcloughlin/avo/build"

	"github.com/meander/meander/internal/_generate/simd"
)

func main() {
	isa := simd.ISA{Name: "AVX512", Bytes: 64}
	TEXT("convertAVX512", NOSPLIT, "func(dst *int64, values *float64, vectors int, first, second, half float64)")
	Pragma("noescape")
	Doc("convertAVX512 is Scale.Convert on one or more whole vectors.")
	dst, values := simd.Pointer("dst"), simd.Pointer("values")
	first := isa.Apply(VBROADCASTSD, Load(Param("first"), XMM()))
	second := isa.Apply(VBROADCASTSD, Load(Param("second"), XMM()))
	half := isa.Apply(VBROADCASTSD, Load(Param("half"), XMM()))
	simd.Repeat("vector", Load(Param("vectors"), GP64()), func() {
		scaled := isa.Apply(VMULPD, second, isa.Apply(VMULPD, values, first))
		VMOVUPS(isa.Apply(VCVTTPD2QQ, isa.Apply(VADDPD, half, scaled)), dst)
		simd.Advance(values, isa.Bytes)
		simd.Advance(dst, isa.Bytes)
	})
	VZEROUPPER()
	RET()
	simd.Write()
}
