package main

import (
	"fmt"
	"math"

	. "github.com/mmcloughlin/avo/build"
	. "github.com/mmcloughlin/avo/operand"
	"github.com/mmcloughlin/avo/reg"

	"github.com/meander/meander/internal/_generate/simd"
)

// The package has the same constants.
const (
	fractionBits = 25
	focusImage   = 1 << 31
	blurred      = 63
)

// show writes lens.image on vectors. It takes the exponent and the fraction from a float64.
func show() {
	const floatBits, bias = 52, 1023
	TEXT("showAVX2", NOSPLIT, fmt.Sprintf("func(images, keys *[%d]uint64, groups int, focus uint64)", group))
	Pragma("noescape")
	Doc("showAVX2 is lens.show for one or more groups.")
	isa, images, keys := simd.AVX2, simd.Pointer("images"), simd.Pointer("keys")
	top, blur, toFloat := isa.Words(1<<63), isa.Words(blurred), converter()
	focus, offset, lowHalf := isa.Apply(VXORPS, top, isa.Broadcast(VPBROADCASTQ, "focus")), isa.Words(focusImage-bias<<fractionBits+1<<64), isa.Words(math.MaxUint32)
	simd.Repeat("group", Load(Param("groups"), GP64()), func() {
		for i := 0; i < 8*group; i += isa.Bytes {
			key := isa.Apply(VXORPS, keys.Offset(i), top)
			below := isa.Apply(VPCMPGTQ, key, focus)
			distance := isa.Apply(VORPS, blur, isa.Apply(VXORPS, below, isa.Apply(VPSUBQ, focus, key)))
			// With the bit after the fraction cleared, rounding cannot carry into it.
			VANDNPS(distance, isa.Apply(VPSRLQ, U8(fractionBits+1), distance), distance)
			image := isa.Apply(VPADDQ, offset, isa.Apply(VPSRLQ, U8(floatBits-fractionBits), toFloat(distance)))
			VMOVUPS(isa.Apply(VXORPS, isa.And(lowHalf, below), image), images.Offset(i))
		}
		simd.Advance(keys, 8*group)
		simd.Advance(images, 8*group)
	})
	VZEROUPPER()
	RET()
}

// converter returns the conversion of uint64 to float64, which AVX2 lacks. Each half of
// a word becomes the low bits of a power of two, which is then taken away.
func converter() func(reg.VecVirtual) reg.VecVirtual {
	isa := simd.AVX2
	upper, lower := isa.Words(math.Float64bits(0x1p84)), isa.Words(math.Float64bits(0x1p52))
	both := isa.Words(math.Float64bits(0x1p84 + 0x1p52))
	return func(x reg.VecVirtual) reg.VecVirtual {
		high := isa.Apply(VSUBPD, both, isa.Apply(VORPS, upper, isa.Apply(VPSRLQ, U8(32), x)))
		VPBLENDD(U8(0b1010_1010), lower, x, x)
		return isa.Apply(VADDPD, x, high)
	}
}
