package hilbert

import (
	"encoding/binary"
	"math/big"
	"math/bits"
)

// Key is a position on a curve whose keys may exceed 64 bits: one integer in
// [Curve.KeyWords] words, the most significant first. So [slices.Compare] puts
// the keys of a curve in the curve's order.
type Key []uint64

// KeyWords returns the length of the curve's keys: ⌈dim·level/64⌉.
func (c Curve) KeyWords() int { return ceilDiv(c.keyBits(), 64) }

// Big returns the key as an integer.
func (k Key) Big() *big.Int {
	bytes := make([]byte, 0, 8*len(k))
	for _, word := range k {
		bytes = binary.BigEndian.AppendUint64(bytes, word)
	}
	return new(big.Int).SetBytes(bytes)
}

// setBig sets the key to an integer that fits it.
func (k Key) setBig(value *big.Int) {
	bytes := value.FillBytes(make([]byte, 8*len(k)))
	for i := range k {
		k[i] = binary.BigEndian.Uint64(bytes[8*i:])
	}
}

func (k Key) bitLen() int {
	for i, word := range k {
		if word != 0 {
			return 64*(len(k)-1-i) + bits.Len64(word)
		}
	}
	return 0
}

// put sets the bits of value, moved up to the given bit of the key.
func (k Key) put(bit int, value uint64) {
	word, shift := len(k)-1-bit>>6, bit&63
	k[word] |= value << shift
	if word > 0 {
		k[word-1] |= value >> (64 - shift)
	}
}

// get returns width bits of the key, from the given bit up.
func (k Key) get(bit, width int) uint64 {
	word, shift := len(k)-1-bit>>6, bit&63
	value := k[word] >> shift
	if word > 0 {
		value |= k[word-1] << (64 - shift)
	}
	return value & (1<<width - 1)
}
