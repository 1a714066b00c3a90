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
	scale := isa.Apply(VBROADCASTSD, Load(Param("scale"), XMM()))
	last := isa.Apply(VBROADCASTSD, Load(Param("last"), XMM()))
	origin := simd.Tabulate(8*period/isa.Bytes, func(i int) Op { return isa.Load(origins.Offset(i * isa.Bytes)) })
	zero := isa.Zero()
	sums := simd.Tabulate(3, func(int) reg.VecVirtual { return isa.Zero() })

	simd.Repeat("period", Load(Param("periods"), GP64()), func() {
		for i := range origin {
			x := isa.Load(coords.Offset(i * isa.Bytes))
			VSUBPD(origin[i], x, x)
			VMULPD(scale, x, x)
			VMAXPD(x, zero, x) // with the operands in this order, a NaN survives
			VMINPD(x, last, x)
			VADDPD(x, sums[i%3], sums[i%3])
			storeFloor(isa, x, cells.Offset(i*isa.Bytes/2))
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

// storeFloor stores the integer parts of x, which lie in [0, 2^32), as uint32.
func storeFloor(isa simd.ISA, x reg.VecVirtual, to Mem) {
	if isa.Wide() {
		VCVTTPD2UDQ(x, x.AsY())
		VMOVDQU(x.AsY(), to)
		return
	}
	// AVX2 converts only to int32, so go down by 2^31 and come back.
	VROUNDPD(U8(0b1001), x, x) // down, and quietly
	VSUBPD(simd.Data("halfRange", simd.Tabulate(4, func(int) float64 { return 1 << 31 })), x, x)
	VCVTTPD2DQY(x, x.AsX())
	VPXOR(simd.Data("signBits", simd.Tabulate(4, func(int) uint32 { return 1 << 31 })), x.AsX(), x.AsX())
	VMOVDQU(x.AsX(), to)
}
