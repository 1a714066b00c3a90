package scan

import (
	"encoding/binary"
	"math/bits"
	"strconv"
)

// Int reads a decimal integer.
func (s *Scanner) Int() int64 {
	var one [1]int64
	s.Ints(one[:])
	return one[0]
}

// Ints fills dst with decimal integers, faster than Int would.
func (s *Scanner) Ints(dst []int64) {
	buf, pos := s.buf, s.pos
	for i := range dst {
		for pos < len(buf) && (buf[pos] == ' ' || buf[pos] == '\t') {
			pos++
		}
		if pos+9 <= len(buf) {
			value, n := leadingDigits(binary.LittleEndian.Uint64(buf[pos:]))
			if n > 0 && s.class[buf[pos+n]] != inWord {
				dst[i] = int64(value)
				pos += n
				continue
			}
		}
		s.pos = pos
		dst[i] = s.anyInt()
		buf, pos = s.buf, s.pos
	}
	s.pos = pos
}

func (s *Scanner) anyInt() int64 {
	word := s.Word()
	value, ok := ParseInt(word)
	if !ok {
		_ = s.Expected("an integer", word)
	}
	return value
}

// ParseInt converts a whole word to an integer.
func ParseInt(word []byte) (int64, bool) {
	if value, n := appendDigits(0, word); n == len(word) && n > 0 && n <= 18 {
		return int64(value), true
	}
	value, err := strconv.ParseInt(string(word), 10, 64)
	if err != nil {
		return 0, false
	}
	return value, true
}

// leadingDigits converts the run of n digits that starts eight bytes of text,
// with no branch: it joins neighbours into pairs, then fours, then all eight.
func leadingDigits(text uint64) (value uint64, n int) {
	text ^= 0x3030303030303030
	n = bits.TrailingZeros64((text|(text+0x7676767676767676))&0x8080808080808080) >> 3
	text <<= uint(64 - 8*n)
	text = (text * (10<<8 + 1)) >> 8 & 0x00ff00ff00ff00ff
	text = (text * (100<<16 + 1)) >> 16 & 0x0000ffff0000ffff
	return (text * (10000<<32 + 1)) >> 32, n
}

var digitScale = [9]uint64{1, 1e1, 1e2, 1e3, 1e4, 1e5, 1e6, 1e7, 1e8}

// appendDigits extends value by the n digits that start text. It wraps around
// past 19 digits.
func appendDigits(value uint64, text []byte) (_ uint64, n int) {
	for n+8 <= len(text) {
		part, digits := leadingDigits(binary.LittleEndian.Uint64(text[n:]))
		value = value*digitScale[digits] + part
		n += digits
		if digits < 8 {
			return value, n
		}
	}
	for ; n < len(text) && text[n]-'0' <= 9; n++ {
		value = value*10 + uint64(text[n]-'0')
	}
	return value, n
}
