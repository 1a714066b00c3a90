// This program writes the vector kernels of package extent.
package main

import (
	"fmt"

	. "github.com/mmcloughlin/avo/build"
	. "github.com/mmcloughlin/avo/operand"
	"github.com/mmcloughlin/avo/reg"

	"github.com/meander/meander/internal/_generate/simd"
)

const (
	// period is the number of values that a kernel takes a step. The
	// declarations state it as an array type, so the package must agree.
	period = 24
	// ahead is how far the kernels prefetch, in bytes. The processor's own
	// prefetcher stops at the end of each page.
	ahead = 4096
)

func main() {
	for _, isa := range simd.All {
		scanner(isa)
	}
	keyBounds()
	narrowKeyBounds()
	run()
	widen()
	simd.Write()
}

func scanner(isa simd.ISA) {
	name := "scan" + isa.Name
	TEXT(name, NOSPLIT, fmt.Sprintf("func(lo, hi *[%d]float64, values *float64, periods int) (nan uint64)", period))
	Pragma("noescape")
	Doc(name+" widens lo[i] and hi[i] to cover the values at",
		"place i of one or more whole periods. Its result is 0 unless a value is NaN.")
	values, vectors := simd.Pointer("values"), 8*period/isa.Bytes
	lo, hi := simd.Pointer("lo"), simd.Pointer("hi")
	load := func(from Mem) []reg.VecVirtual {
		return simd.Tabulate(vectors, func(i int) reg.VecVirtual { return isa.Load(from.Offset(i * isa.Bytes)) })
	}
	least, greatest, nan := load(lo), load(hi), isa.Zero()

	simd.Repeat("period", Load(Param("periods"), GP64()), func() {
		for line := 0; line < 8*period; line += 64 {
			PREFETCHT0(values.Offset(ahead + line))
		}
		for i := range vectors {
			x := isa.Load(values.Offset(i * isa.Bytes))
			VMINPD(x, least[i], least[i])
			VMAXPD(x, greatest[i], greatest[i])
			isa.Or(markNaN(isa, x), nan)
		}
		simd.Advance(values, 8*period)
	})

	for i := range vectors {
		VMOVUPS(least[i], lo.Offset(i*isa.Bytes))
		VMOVUPS(greatest[i], hi.Offset(i*isa.Bytes))
	}
	result := GP64()
	VMOVQ(isa.Fold(VORPS, nan), result)
	Store(result, Return("nan"))
	VZEROUPPER()
	RET()
}

// markNaN returns a vector that is 0 except where x is NaN. It may overwrite x.
func markNaN(isa simd.ISA, x reg.VecVirtual) reg.VecVirtual {
	const unordered = U8(3)
	if !isa.Wide() {
		return isa.Apply(VCMPPD, unordered, x, x)
	}
	mask := K()
	VCMPPD(unordered, x, x, mask)
	VMOVAPD_Z(x, mask, x)
	return x
}
