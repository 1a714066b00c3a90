package scan

import (
	"bytes"
	"errors"
	"math"
	"math/bits"
	"strconv"
)

// Float reads a decimal number, as [ParseFloat] does.
func (s *Scanner) Float() float64 {
	if s.More() {
		text := s.buf[s.pos:]
		if value, n := leadingFloat(text); n > 0 && n < len(text) && s.class[text[n]] != inWord {
			s.pos += n
			return value
		}
	}
	word := s.Word()
	value, ok := ParseFloat(word)
	if !ok {
		_ = s.Expected("a number", word)
	}
	return value
}

// ParseFloat converts a whole word to the nearest float64. It takes Fortran's
// 1.0D+00 and 0.1-100, and NaN and infinities, which the caller must judge.
func ParseFloat(word []byte) (float64, bool) {
	if value, n := leadingFloat(word); n == len(word) {
		return value, n > 0
	}
	if bytes.ContainsAny(word, "_xX") { // Go's own spellings
		return 0, false
	}
	var room [48]byte
	text := room[:0]
	for i, c := range word {
		switch {
		case isExponentMark(c):
			c = 'e'
		case (c == '+' || c == '-') && isBareExponent(word, i):
			text = append(text, 'e')
		}
		text = append(text, c)
	}
	value, err := strconv.ParseFloat(string(text), 64)
	return value, err == nil || errors.Is(err, strconv.ErrRange)
}

func isExponentMark(c byte) bool { return c|0x20 == 'e' || c|0x20 == 'd' }

// isBareExponent reports whether the sign at word[i] starts an exponent of
// three digits, for which Fortran leaves out the letter.
func isBareExponent(word []byte, i int) bool {
	return i > 0 && len(word) == i+4 && word[i-1]-'0' <= 9 && word[i+1] != '0' &&
		bytes.IndexByte(word[:i], '.') >= 0 && word[i+2] != '.' && word[i+3] != '.'
}

// leadingFloat converts the n bytes of a common number at the start of text.
// n is 0 for anything that needs the general method.
func leadingFloat(text []byte) (value float64, n int) {
	negative, n := leadingSign(text)
	mantissa, digits := appendDigits(0, text[n:])
	n += digits
	significant, exponent := digits, 0
	if n < len(text) && text[n] == '.' {
		n++
		start := n
		if mantissa == 0 && digits <= 19 {
			for significant = 0; n < len(text) && text[n] == '0'; {
				n++
			}
		}
		var more int
		mantissa, more = appendDigits(mantissa, text[n:])
		n += more
		significant += more
		digits += n - start
		exponent = start - n
	}
	if digits == 0 || significant > 19 {
		return 0, 0
	}
	if n < len(text) && isExponentMark(text[n]) {
		down, sign := leadingSign(text[n+1:])
		power, length := appendDigits(0, text[n+1+sign:])
		if length == 0 || length > 4 {
			return 0, 0
		}
		n += 1 + sign + length
		if down {
			power = -power
		}
		exponent += int(power)
	}
	value, ok := scaleByTen(mantissa, exponent)
	if !ok {
		return 0, 0
	}
	if negative {
		value = -value
	}
	return value, n
}

func leadingSign(text []byte) (negative bool, n int) {
	if len(text) > 0 && (text[0] == '-' || text[0] == '+') {
		return text[0] == '-', 1
	}
	return false, 0
}

// powersOfFive holds those that fit in 64 bits.
var powersOfFive = func() (powers [28]uint64) {
	powers[0] = 1
	for i := 1; i < len(powers); i++ {
		powers[i] = 5 * powers[i-1]
	}
	return powers
}()

// scaleByTen returns mantissa × 10^exponent, correctly rounded, where that is cheap.
func scaleByTen(mantissa uint64, exponent int) (float64, bool) {
	exact := mantissa < 1<<53 // and so are the powers of ten up to 10^22
	switch {
	case mantissa == 0 || exponent == 0:
		return float64(mantissa), true
	case exact && 0 < exponent && exponent <= 22:
		return float64(mantissa) * math.Pow10(exponent), true
	case exact && -22 <= exponent && exponent < 0:
		return float64(mantissa) / math.Pow10(-exponent), true
	case exponent > 0 || -exponent >= len(powersOfFive):
		return 0, false
	}
	// Divide by 5^-exponent to 63 bits or more. With any remainder marked in the
	// lowest bit, the conversion to 53 bits rounds as the exact quotient would.
	divisor := powersOfFive[-exponent]
	up, down := bits.LeadingZeros64(mantissa), bits.LeadingZeros64(divisor)
	mantissa <<= up
	quotient, remainder := bits.Div64(mantissa>>1, mantissa<<63, divisor<<down)
	if remainder != 0 {
		quotient |= 1
	}
	powerOfTwo := math.Float64frombits(uint64(1023+exponent+down-up-63) << 52)
	return float64(quotient) * powerOfTwo, true
}
