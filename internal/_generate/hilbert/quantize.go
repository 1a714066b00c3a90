package main

import (
	"fmt"

	. "github.com/mmcloughlin/avo/build"
	. "github.com/mmcloughlin/avo/operand"
	"github.com/mmcloughlin/avo/reg"

	"github.com/meander/meander/internal/_generate/simd"
)

func quantizer(isa simd.ISA) {
	name := "quantize" + isa.Name
	TEXT(name, NOSPLIT, fmt.Sprintf(
		"func(cells *uint32, coords *float64, periods int, origins *[%d]float64, scale, last float64) (sum float64)", period))
	Pragma("noescape")
	Doc(name+" is grid.quantizePortable for one or more whole periods of",
		"coordinates. It returns the sum of their clamped positions, which is NaN if",
		"one of them is.")
	cells, coords, origins := simd.Pointer("cells"), simd.Pointer("coords"), simd.Pointer("origins")
	scale := isa.Broadcast(VBROADCASTSD, "scale")
	last := isa.Broadcast(VBROADCASTSD, "last")
	origin := simd.Tabulate(8*period/isa.Bytes, func(i int) Op { return isa.Load(origins.Offset(i * isa.Bytes)) })
	zero := isa.Zero()
	sums := simd.Tabulate(3, func(int) reg.VecVirtual { return isa.Zero() })

	simd.Repeat("period", Load(Param("periods"), GP64()), func() {
		position := func(i int) reg.VecVirtual {
			x := isa.Load(coords.Offset(i * isa.Bytes))
			VSUBPD(origin[i], x, x)
			VMULPD(scale, x, x)
			VMAXPD(x, zero, x) // with the operands in this order, a NaN survives
			VMINPD(x, last, x)
			VADDPD(x, sums[i%3], sums[i%3])
			return x
		}
		for i := range period / 8 {
			VMOVDQU(floors(isa, position, i), cells.Offset(32*i))
		}
		simd.Advance(coords, 8*period)
		simd.Advance(cells, 4*period)
	})

	VADDPD(sums[1], sums[0], sums[0])
	VADDPD(sums[2], sums[0], sums[0])
	sum := isa.Fold(VADDPD, sums[0])
	VZEROUPPER()
	Store(sum, Return("sum"))
	RET()
}

// floors returns the integer parts of the ith eight positions, which lie in
// [0, 2^32), as uint32.
func floors(isa simd.ISA, position func(vector int) reg.VecVirtual, i int) reg.Register {
	if isa.Wide() {
		x := position(i)
		VCVTTPD2UDQ(x, x.AsY())
		return x.AsY()
	}
	// AVX2 converts only to int32. But a whole number plus 2^52 has it in its low bits.
	floor := func(x reg.VecVirtual) reg.VecVirtual {
		VROUNDPD(U8(0b1001), x, x) // down, and quietly
		return isa.Apply(VADDPD, simd.Data("twoTo52", simd.Tabulate(4, func(int) float64 { return 1 << 52 })), x)
	}
	return simd.LowHalves(floor(position(2*i)), floor(position(2*i+1)))
}
