package hilbert

import (
	"math/bits"
	"sync"
)

// A table's indices and entries both hold a state above stepBits of payload.
// Nine bits are three levels in 3-D and four in 2-D. A 3-D table then has
// 24 KiB, and stays in the L1 cache; with one more level it would have 192 KiB.
const (
	stepBits    = 9
	payloadMask = 1<<stepBits - 1
	tableSize   = 32 << stepBits // a power of two, so that a mask bounds an index
)

// tables hold the machine of one dimension, several levels a step. A cell is
// the bits that those levels take from each coordinate, joined by gather.
type tables struct {
	stride int               // levels a step
	digits [tableSize]uint16 // state, cell → next state, digits
	cells  [tableSize]uint16 // state, digits → next state, cell
	lanes  laneTables
}

var lazyTables = [...]func() *tables{
	2: sync.OnceValue(func() *tables { return newTables(2) }),
	3: sync.OnceValue(func() *tables { return newTables(3) }),
}

func tablesFor(dim int) *tables { return lazyTables[dim]() }

func newTables(dim int) *tables {
	states, transitions := machine(dim)
	t := &tables{stride: stepBits / dim, lanes: newLaneTables(states, transitions)}
	point := make([]uint64, dim)
	for cell := range 1 << (dim * t.stride) {
		clear(point)
		t.appendCell(point, uint64(cell))
		for first := range states {
			state, digits := first, 0
			for bit := t.stride - 1; bit >= 0; bit-- {
				step := transitions[state][gather(point, bit, 1)]
				state, digits = step.next, digits<<dim|int(step.digit)
			}
			t.digits[first<<stepBits|cell] = uint16(state<<stepBits | digits)
			t.cells[first<<stepBits|digits] = uint16(state<<stepBits | cell)
		}
	}
	return t
}

// appendCell appends a cell's bits to the coordinates, undoing gather.
func (t *tables) appendCell(point []uint64, cell uint64) {
	stride := t.stride & 63
	for i := len(point) - 1; i >= 0; i-- {
		point[i] = point[i]<<stride | cell&(1<<stride-1)
		cell >>= stride
	}
}

// start returns the lowest level of the first step that covers k levels, and
// the entry that leads to that step. The step may begin above the curve's top
// level: to the machine, those are more leading zeros.
func (t *tables) start(c Curve, k int) (bit int, entry uint16) {
	levels := ceilDiv(k, t.stride) * t.stride
	if c.skipExchanges(levels) {
		entry = 1 << stepBits
	}
	return levels - t.stride, entry
}

// follow returns the table's entry for a payload, in the state of entry.
func follow(table *[tableSize]uint16, entry uint16, payload uint64) uint16 {
	return table[(uint64(entry&^payloadMask)|payload)%tableSize]
}

// encode sets a zeroed key from coordinates of k bits. It takes as many levels at a time
// as fill a word, packed as in encodeBlock.
func (t *tables) encode(c Curve, key Key, point []uint64, k int) {
	first, entry := t.start(c, k)
	most := 64 / c.dim
	for top := first + t.stride; top > 0; top = (top - 1) / most * most {
		low := (top - 1) / most * most
		var packed, digits uint64
		for _, x := range point {
			packed = packed<<most | x>>low&(1<<most-1)
		}
		if packed <<= most - (top - low); c.dim == 2 {
			digits, entry = t.encodePacked(packed, pick2D, join2D, (top-low)/4, 4, 8, entry)
		} else {
			digits, entry = t.encodePacked(packed, pick3D, join3D, (top-low)/3, 3, 9, entry)
		}
		key.put(low*c.dim, digits)
	}
}

// decode sets a zeroed point from a key of k digits.
func (t *tables) decode(c Curve, point []uint64, key Key, k int) {
	for bit, entry := t.start(c, k); bit >= 0; bit -= t.stride {
		entry = follow(&t.cells, entry, key.get(bit*c.dim, t.stride*c.dim))
		t.appendCell(point, uint64(entry&payloadMask))
	}
}

// encodeBlock is the portable kernel. It returns the union of the coordinates'
// bits; if that is out of range, the keys mean nothing.
//
// Each point is packed into a word, x_n on top, and moved up so that the first
// step's bits lead each coordinate. A mask then picks a step's bits from all
// coordinates at once, and one product joins them at the top of the word, where
// no other partial product reaches.
func (t *tables) encodeBlock(c Curve, keys []uint64, points []uint32) (union uint32) {
	for _, x := range points {
		union |= x
	}
	first, start := t.start(c, min(bits.Len32(union), c.level))
	steps := first/t.stride + 1
	up := (64/c.dim - steps*t.stride) & 63
	if c.dim == 2 {
		for i := range keys {
			p := points[2*i:][:2]
			packed := (uint64(p[0])<<32 | uint64(p[1])) << up
			keys[i], _ = t.encodePacked(packed, pick2D, join2D, steps, 4, 8, start)
		}
		return union
	}
	for i := range keys {
		p := points[3*i:][:3]
		packed := (uint64(p[0])<<42 | uint64(p[1])<<21 | uint64(p[2])) << up
		keys[i], _ = t.encodePacked(packed, pick3D, join3D, steps, 3, 9, start)
	}
	return union
}

// The masks and the factors of encodeBlock.
const (
	pick2D, join2D = 15<<60 | 15<<28, 1 | 1<<28
	pick3D, join3D = 7<<60 | 7<<39 | 7<<18, 1<<1 | 1<<19 | 1<<37
)

// encodePacked is small enough to be inlined, which makes constants of pick,
// join, stride, and width, the bits of key a step.
func (t *tables) encodePacked(packed, pick, join uint64, steps, stride, width int, entry uint16) (key uint64, _ uint16) {
	for range steps {
		entry = follow(&t.digits, entry, packed&pick*join>>(64-width))
		key, packed = key<<width|uint64(entry&payloadMask), packed<<stride
	}
	return key, entry
}
