// This program writes the scatter kernel of package radix.
package main

import (
	. "github.com/mmcloughlin/avo/build"
	. "github.com/mmcloughlin/avo/operand"

	"github.com/meander/meander/internal/_generate/simd"
)

const (
	pairBytes = 16
	batchBits = 3 // a batch is two cache lines; the package must agree
	batch     = 1 << batchBits
	ahead     = 2048 // bytes of keys
)

func main() {
	TEXT("scatterBatched", NOSPLIT, "func(dst, batches *uint64, next *int32, lanes []int32, keys, values *uint64)")
	Pragma("noescape")
	Doc("scatterBatched is Scatter.Add for one or more pairs. It puts each in its lane's",
		"batch, and streams every batch that becomes full to dst, past the cache.")
	dst, batches, next := simd.Pointer("dst"), simd.Pointer("batches"), simd.Pointer("next")
	lanes, keys, values := simd.Pointer("lanes"), simd.Pointer("keys"), simd.Pointer("values")

	simd.Repeat("pair", Load(Param("lanes").Len(), GP64()), func() {
		lane, slot, place, pair := GP64(), GP64(), GP64(), XMM()
		PREFETCHT0(keys.Offset(ahead))
		PREFETCHT0(lanes.Offset(ahead / 2))
		MOVL(lanes, lane.As32())
		MOVL(next.Idx(lane, 4), slot.As32())
		MOVL(slot.As32(), lanes)
		LEAL(Mem{Base: slot, Disp: 1}, place.As32())
		MOVL(place.As32(), next.Idx(lane, 4))

		SHLQ(U8(batchBits+4), lane)
		ADDQ(batches.Base, lane)
		MOVL(slot.As32(), place.As32())
		ANDL(U8(batch-1), place.As32())
		SHLL(U8(4), place.As32())
		MOVQ(keys, pair)
		MOVHPS(values, pair)
		MOVUPS(pair, Mem{Base: lane, Index: place, Scale: 1})

		CMPL(place.As32(), U8((batch-1)*pairBytes))
		JNE(LabelRef("added"))
		SHLQ(U8(4), slot)
		for i := range batch {
			MOVUPS(Mem{Base: lane, Disp: i * pairBytes}, pair)
			MOVNTPS(pair, dst.Idx(slot, 1).Offset((i-batch+1)*pairBytes))
		}
		Label("added")
		simd.Advance(lanes, 4)
		simd.Advance(keys, 8)
		simd.Advance(values, 8)
	})
	RET()

	TEXT("fence", NOSPLIT, "func()")
	Doc("fence orders this thread's streamed stores before its later ones.")
	SFENCE()
	RET()
	simd.Write()
}
