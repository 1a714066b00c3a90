package hilbert

import (
	"fmt"
	"math/bits"
)

// maxWordDim is the largest dimension whose digits fit a machine word.
const maxWordDim = 64

// Encode returns the position of point on the curve. It needs dim·level ≤ 64.
func (c Curve) Encode(point []uint64) (uint64, error) {
	if err := c.checkNarrow(len(point), 1); err != nil {
		return 0, err
	}
	var key [1]uint64
	err := c.encode(key[:], point)
	return key[0], err
}

// Decode sets point to the point at position key. It needs dim·level ≤ 64.
// After an error, point is unchanged.
func (c Curve) Decode(point []uint64, key uint64) error {
	if err := c.checkNarrow(len(point), 1); err != nil {
		return err
	}
	return c.decode(point, Key{key})
}

// EncodeWide sets key, of length [Curve.KeyWords], to the position of point on
// the curve. It needs level ≤ 64. After an error, key is unchanged.
func (c Curve) EncodeWide(key Key, point []uint64) error {
	if err := c.checkWide(key, point); err != nil {
		return err
	}
	return c.encode(key, point)
}

// DecodeWide sets point to the point at position key, of length
// [Curve.KeyWords]. It needs level ≤ 64. After an error, point is unchanged.
func (c Curve) DecodeWide(point []uint64, key Key) error {
	if err := c.checkWide(key, point); err != nil {
		return err
	}
	return c.decode(point, key)
}

func (c Curve) checkWide(key Key, point []uint64) error {
	switch {
	case c.level > 64:
		return fmt.Errorf("%w: coordinates have %d bits; use the Big calls", ErrTooWide, c.level)
	case len(key) != c.KeyWords():
		return fmt.Errorf("%w: the key has %d words, want %d", ErrLength, len(key), c.KeyWords())
	}
	return c.checkPoints(len(point), 1)
}

// encode checks the point's range, and picks the fastest form of algorithm 4.
func (c Curve) encode(key Key, point []uint64) error {
	k := 0
	for axis, x := range point {
		if k = max(k, bits.Len64(x)); k > c.level {
			return c.coordinateError(axis, x)
		}
	}
	clear(key)
	switch {
	case c.dim <= maxTableDim:
		tablesFor(c.dim).encode(c, key, point, k)
	case c.dim <= maxWordDim:
		c.encodeWords(key, point, k)
	default:
		w := newWalk(c)
		for axis, x := range point {
			w.x[axis].SetUint64(x)
		}
		w.encodeSkipping((*walk).encodeBits)
		key.setBig(&w.key)
	}
	return nil
}

// decode checks the key's range, and picks the fastest form of algorithm 8.
func (c Curve) decode(point []uint64, key Key) error {
	length := key.bitLen()
	if length > c.keyBits() {
		return c.keyError(key.Big())
	}
	clear(point)
	switch k := ceilDiv(length, c.dim); {
	case c.dim <= maxTableDim:
		tablesFor(c.dim).decode(c, point, key, k)
	case c.dim <= maxWordDim:
		c.decodeWords(point, key, k)
	default:
		w := newWalk(c)
		w.key.Set(key.Big())
		w.decodeSkipping((*walk).decodeBits)
		for axis, x := range w.x {
			point[axis] = x.Uint64()
		}
	}
	return nil
}

// encodeWords is algorithm 4 on machine words, for a zeroed key and coordinates
// of k bits. A bit that has been read is never read again, so it is not dropped.
func (c Curve) encodeWords(key Key, point []uint64, k int) {
	var scratch [maxWordDim]uint64
	x := scratch[:copy(scratch[:], point)]
	if c.skipExchanges(k) {
		x[0], x[c.dim-1] = x[c.dim-1], x[0]
	}
	for bit := k - 1; bit >= 0; bit-- {
		r := quadrant(gather(x, bit, 1), c.dim)
		key.put(bit*c.dim, r)
		g := geneOf(r, c.dim)
		flip(x, g.reverse, ^uint64(0))
		x[0], x[g.exchange] = x[g.exchange], x[0]
	}
}

// decodeWords is algorithm 8 on machine words, for a zeroed point and a key of
// k digits.
func (c Curve) decodeWords(x []uint64, key Key, k int) {
	for bit := range k {
		r := key.get(bit*c.dim, c.dim)
		g := geneOf(r, c.dim)
		x[0], x[g.exchange] = x[g.exchange], x[0]
		flip(x, g.reverse, 1<<bit-1)
		flip(x, gray(r), 1<<bit)
	}
	if c.skipExchanges(k) {
		x[0], x[c.dim-1] = x[c.dim-1], x[0]
	}
}

// gather joins width bits of each coordinate, from the given bit up, x_n's on
// top. With a width of 1 that is a corner.
func gather(point []uint64, bit, width int) (joined uint64) {
	for _, x := range point {
		joined = joined<<(width&63) | x>>(bit&63)&(1<<(width&63)-1)
	}
	return joined
}

// flip complements the given bits of the coordinates that axes names.
func flip(point []uint64, axes, bits uint64) {
	for i := len(point) - 1; i >= 0; i-- {
		point[i] ^= bits & -(axes & 1)
		axes >>= 1
	}
}
