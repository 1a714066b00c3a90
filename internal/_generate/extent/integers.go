package main

import (
	"fmt"

	. "github.com/mmcloughlin/avo/build"
	. "github.com/mmcloughlin/avo/operand"
	"github.com/mmcloughlin/avo/reg"

	"github.com/meander/meander/internal/_generate/simd"
)

// group is the number of keys or labels that a kernel takes a step.
const group = 16

// keyBounds compares keys with their top bits flipped, as AVX2 knows only signed words.
func keyBounds() {
	isa := simd.AVX2
	TEXT("keysAVX2", NOSPLIT, fmt.Sprintf("func(keys *[%d]uint64, groups int) (low, high uint64)", group))
	Pragma("noescape")
	Doc("keysAVX2 is Keys for one or more groups.")
	keys, top := simd.Pointer("keys"), isa.Words(1<<63)
	load := func(i int) reg.VecVirtual { return isa.Apply(VXORPS, keys.Offset(i*isa.Bytes), top) }
	lows, highs := simd.Tabulate(8*group/isa.Bytes, load), simd.Tabulate(8*group/isa.Bytes, load)
	simd.Repeat("group", Load(Param("groups"), GP64()), func() {
		for i := range lows {
			key := load(i)
			lesser(key, lows[i], lows[i])
			greater(key, highs[i], highs[i])
		}
		simd.Advance(keys, 8*group)
	})
	fold := func(result string, pick func(...Op), vectors []reg.VecVirtual) {
		for _, v := range vectors[1:] {
			pick(v, vectors[0], vectors[0])
		}
		word := GP64()
		VMOVQ(isa.Fold(pick, vectors[0]), word)
		BTCQ(U8(63), word)
		Store(word, Return(result))
	}
	fold("low", lesser, lows)
	fold("high", greater, highs)
	VZEROUPPER()
	RET()
}

// narrowKeyBounds takes the bounds of the two halves of the keys, each by itself.
func narrowKeyBounds() {
	isa := simd.AVX2
	TEXT("halvesAVX2", NOSPLIT, fmt.Sprintf("func(keys *[%d]uint64, groups int) (low, high uint64)", group))
	Pragma("noescape")
	Doc("halvesAVX2 is keysAVX2 if high has at most 32 bits.")
	keys := simd.Pointer("keys")
	low, high := isa.Load(keys), isa.Load(keys)
	simd.Repeat("group", Load(Param("groups"), GP64()), func() {
		for i := 0; i < 8*group; i += 2 * isa.Bytes {
			a, b := isa.Load(keys.Offset(i)), isa.Load(keys.Offset(i+isa.Bytes))
			VPMINUD(isa.Apply(VPMINUD, a, b), low, low)
			VPMAXUD(isa.Apply(VPMAXUD, a, b), high, high)
		}
		simd.Advance(keys, 8*group)
	})
	for result, v := range []reg.Register{isa.Fold(VPMINUD, low), isa.Fold(VPMAXUD, high)} {
		word := GP64()
		VMOVQ(v, word)
		Store(word, ReturnIndex(result))
	}
	VZEROUPPER()
	RET()
}

// lesser and greater stand in for VPMINSQ and VPMAXSQ.
func lesser(ops ...Op)  { choose(ops[0], ops[1], ops[0], ops[1], ops[2]) }
func greater(ops ...Op) { choose(ops[1], ops[0], ops[0], ops[1], ops[2]) }

// choose sets out to yes where a < b, and elsewhere to no.
func choose(a, b, yes, no, out Op) {
	var mask Op = YMM()
	if IsXMM(out) {
		mask = XMM()
	}
	VPCMPGTQ(a, b, mask)
	VBLENDVPD(mask, yes, no, out)
}

func run() {
	isa := simd.AVX2
	TEXT("runAVX2", NOSPLIT, fmt.Sprintf("func(labels *[%d]int32, groups int) (alike int)", group))
	Pragma("noescape")
	Doc("runAVX2 returns how many of one or more groups, from the first on, hold only the first label.")
	labels, alike := simd.Pointer("labels"), simd.Count(0)
	first := isa.Apply(VPBROADCASTD, labels)
	simd.Repeat("group", Load(Param("groups"), GP64()), func() {
		PREFETCHT0(labels.Offset(ahead))
		differences := isa.Apply(VXORPS, labels, first)
		isa.Or(isa.Apply(VXORPS, labels.Offset(isa.Bytes), first), differences)
		VPTEST(differences, differences)
		JNZ(LabelRef("done"))
		INCQ(alike)
		simd.Advance(labels, 4*group)
	})
	Label("done")
	Store(alike, Return("alike"))
	VZEROUPPER()
	RET()
}
