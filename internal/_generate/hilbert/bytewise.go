package main

import (
	. "github.com/mmcloughlin/avo/build"
	. "github.com/mmcloughlin/avo/operand"
	"github.com/mmcloughlin/avo/reg"

	"github.com/meander/meander/internal/_generate/simd"
)

// bytewise is the encoder for AVX-512. It has a plane for each level, with a byte
// for each point, and looks the curve up in tables. There are three passes:
//
//	spread  points → planes of corners
//	walk    corners → digits, in place, from the coarsest level down
//	pack    planes of digits → keys
type bytewise struct{ encoder }

// chains is the number of vectors in a plane. They walk together: a step waits for the
// one before it, so a single vector would leave the shuffle units idle.
const chains = blockPoints / 64

func (e bytewise) emit() {
	e.declare("digits, turns *[64]byte, ")
	planes := aligned(e.levels() * blockPoints)
	ahead := e.prefetchers(simd.Pointer("next"))

	union := e.spread(planes, ahead[0])
	Store(union, Return("union"))
	e.walk(planes, ahead[1], union)
	e.pack(planes, ahead[2])
	VZEROUPPER()
	RET()
}

// prefetchers shares a block among the three passes, about as their times are.
func (e bytewise) prefetchers(next Mem) [3]prefetcher {
	lines := e.blockLines()
	inWalk := max(lines/2/e.levels(), 1)
	inOthers := (lines - inWalk*e.levels() + 2*chains - 1) / (2 * chains)
	return [3]prefetcher{
		e.prefetcherFrom(next, 0, inOthers), e.prefetcherFrom(next, inOthers*chains, inWalk),
		e.prefetcherFrom(next, lines-inOthers*chains, inOthers),
	}
}

// walk runs the machine over the k levels that the union of the coordinates
// has. The planes above hold corner 0, which is also digit 0.
func (e bytewise) walk(planes Mem, ahead prefetcher, union reg.GPVirtual) {
	k, first := skip(union)
	SHLQ(U8(e.dim), first)

	digits, turns := e.Load(simd.Pointer("digits")), e.Load(simd.Pointer("turns"))
	plane := Mem{Base: GP64(), Disp: -blockPoints}
	IMUL3Q(U32(blockPoints), k, plane.Base)
	ADDQ(planes.Base, plane.Base)
	start := XMM()
	VMOVQ(first, start)
	states := simd.Tabulate(chains, func(int) reg.VecVirtual { return e.Apply(VPBROADCASTB, start) })
	simd.Repeat("level", k, func() {
		ahead.step()
		for i, state := range states {
			e.step(plane.Offset(i*e.Bytes), state, digits, turns)
		}
		simd.Advance(plane, -blockPoints)
	})
	Label("walked")
}

// step replaces a vector of corners by digits, and moves their states on.
func (e bytewise) step(corners Mem, state, digits, turns reg.VecVirtual) {
	index := e.Vector()
	e.Xor(corners, state, index)
	e.Xor(e.Apply(VPERMB, turns, index), state, state)
	VMOVUPS(e.Apply(VPERMB, digits, index), corners)
}

// pack joins the planes' digits into the eight bytes of each key.
func (e bytewise) pack(planes Mem, ahead prefetcher) {
	Comment("Pack the planes' digits into keys.")
	keys := simd.Pointer("keys")
	e.eachVector("pack", planes, ahead, func(planes Mem) {
		bytes := simd.Tabulate(8, func(b int) (joined reg.VecVirtual) {
			for level := 8 * b / e.dim; level < e.levels() && level*e.dim < 8*b+8; level++ {
				var mask Op
				shift := level*e.dim - 8*b
				if shift < 0 || shift+e.dim > 8 { // the digit straddles two bytes
					digit := 1<<e.dim - 1
					mask = simd.Bytes(uint8(digit << (shift + 8) >> 8))
				}
				joined = e.merge(joined, e.Load(planes.Offset(level*blockPoints)), shift, mask)
			}
			return joined
		})
		for i, v := range e.interleave(bytes, 1) {
			VMOVUPS(v, keys.Offset(i*e.Bytes))
		}
		simd.Advance(keys, 8*e.Bytes)
	})
}

// merge returns into | v<<shift & mask, byte by byte. A negative shift goes
// right, a nil register is 0, and a nil mask keeps all. There is no shift of
// bytes, so the mask must drop any bits that cross from a neighbour.
func (e bytewise) merge(into, v reg.VecVirtual, shift int, mask Op) reg.VecVirtual {
	switch {
	case shift > 0:
		v = e.Apply(VPSLLW, U8(shift), v)
	case shift < 0:
		v = e.Apply(VPSRLW, U8(-shift), v)
	}
	switch {
	case into == nil && mask == nil:
		return v
	case into == nil:
		return e.And(mask, v)
	case mask == nil:
		e.Or(v, into)
	default:
		VPTERNLOGD(U8(0xf8), mask, v, into)
	}
	return into
}
