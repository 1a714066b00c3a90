// This program writes the kernels of package radix.
package main

import (
	"fmt"

	. "github.com/mmcloughlin/avo/build"
	. "github.com/mmcloughlin/avo/operand"
	"github.com/mmcloughlin/avo/reg"

	"github.com/meander/meander/internal/_generate/simd"
)

// The declarations state these as array types, so the package must agree.
const (
	batch    = 8   // pairs that are written together
	group    = 8   // pairs a step
	maxSwaps = 512 // pairs a call
)

const (
	pairBytes  = 16
	batchBytes = batch * pairBytes
	ahead      = 512 // pairs
)

var (
	poolType  = fmt.Sprintf("*[%d][2]uint64", batch)
	swapsType = fmt.Sprintf("*[3][%d]uint32", maxSwaps)
)

// swaps are the rows of that argument. A column is for a batch that became full.
type swaps struct {
	buckets, ends, fresh Mem
}

func loadSwaps() swaps {
	rows := simd.Pointer("swaps")
	return swaps{rows, rows.Offset(4 * maxSwaps), rows.Offset(8 * maxSwaps)}
}

func main() {
	fill()
	stream()
	count()
	deal("dealByMinor", minorShift, minorBits)
	deal("dealByMajor", majorShift, majorBits)
	take()
	sum()

	TEXT("fence", NOSPLIT, "func()")
	Doc("fence orders this thread's streamed stores before its later ones.")
	SFENCE()
	RET()
	simd.Write()
}

func fill() {
	TEXT("fillBatches", NOSPLIT, fmt.Sprintf(
		"func(pool %s, cursors *uint32, swaps %s, indices *[%d]int32, groups, fineBits int, keys, values *uint64, next uintptr) (filled int)",
		poolType, swapsType, group))
	Pragma("noescape")
	Doc("fillBatches puts one or more groups of pairs in their buckets' batches. It swaps",
		"each batch that becomes full for a fresh one, and returns the number of swaps.")
	pool, cursors, swaps := simd.Pointer("pool"), simd.Pointer("cursors"), loadSwaps()
	indices, keys, values, next := simd.Pointer("indices"), simd.Pointer("keys"), simd.Pointer("values"), simd.Pointer("next")
	Load(Param("fineBits"), reg.RCX)
	filled := GP64()
	XORL(filled.As32(), filled.As32())
	simd.Repeat("group", Load(Param("groups"), GP64()), func() {
		PREFETCHT0(indices.Offset(4 * ahead))
		PREFETCHT0(keys.Offset(8 * ahead))
		PREFETCHT0(next.Offset(8 * ahead))
		for i := range group {
			bucket, cursor, pair := GP64(), GP64(), XMM()
			MOVL(indices.Offset(4*i), bucket.As32())
			SHRL(reg.CL, bucket.As32())
			MOVL(cursors.Idx(bucket, 4), cursor.As32())
			MOVQ(keys.Offset(8*i), pair)
			MOVHPS(values.Offset(8*i), pair)
			MOVUPS(pair, pool.Idx(cursor, 1))
			ADDL(U8(pairBytes), cursor.As32())
			swaps.swapIfFull(bucket.As32(), cursor.As32(), filled)
			MOVL(cursor.As32(), cursors.Idx(bucket, 4))
		}
		simd.Advance(indices, 4*group)
		simd.Advance(keys, 8*group)
		simd.Advance(values, 8*group)
		simd.Advance(next, 8*group)
	})
	Store(filled, Return("filled"))
	RET()
}

// swapIfFull has no branch: it always writes a column, and keeps it only if the
// cursor has reached the end of a batch.
func (s swaps) swapIfFull(bucket, cursor, filled reg.Register) {
	within := GP32()
	MOVL(bucket, s.buckets.Idx(filled, 4))
	MOVL(cursor, s.ends.Idx(filled, 4))
	MOVL(cursor, within)
	ANDL(U8(batchBytes-1), within)
	CMPL(within, U8(1))
	CMOVLCS(s.fresh.Idx(filled, 4), cursor)
	ADCQ(U8(0), filled)
}

func stream() {
	TEXT("streamBatches", NOSPLIT, fmt.Sprintf("func(dst *uint64, pool %s, slots *int32, swaps %s, filled int)", poolType, swapsType))
	Pragma("noescape")
	Doc("streamBatches writes the full batches of one or more swaps to their buckets' slots",
		"in dst, past the cache, and makes them the fresh ones.")
	dst, pool, slots, swaps := simd.Pointer("dst"), simd.Pointer("pool"), simd.Pointer("slots"), loadSwaps()
	simd.Repeat("batch", Load(Param("filled"), GP64()), func() {
		bucket, start, slot, pair := GP64(), GP64(), GP64(), XMM()
		MOVL(swaps.buckets, bucket.As32())
		MOVL(swaps.ends, start.As32())
		SUBL(U32(batchBytes), start.As32())
		MOVL(start.As32(), swaps.fresh)
		MOVL(slots.Idx(bucket, 4), slot.As32())
		ADDL(U8(batch), slots.Idx(bucket, 4))
		SHLQ(U8(4), slot)
		for offset := 0; offset < batchBytes; offset += pairBytes {
			MOVUPS(pool.Idx(start, 1).Offset(offset), pair)
			MOVNTPS(pair, dst.Idx(slot, 1).Offset(offset))
		}
		simd.Advance(swaps.buckets, 4)
	})
	RET()
}
