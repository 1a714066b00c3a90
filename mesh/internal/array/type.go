package array

import (
	"encoding/binary"
	"math"
	"math/bits"
)

// Kind says how the bits of a number are meant.
type Kind uint8

// The kinds of number.
const (
	Signed Kind = iota
	Unsigned
	Real
)

// A Type is the binary form of a number.
type Type struct {
	Kind      Kind
	Size      int // 1, 2, 4 or 8 bytes
	BigEndian bool
}

// The little-endian types.
var (
	Int8    = Type{Kind: Signed, Size: 1}
	Uint8   = Type{Kind: Unsigned, Size: 1}
	Int16   = Type{Kind: Signed, Size: 2}
	Uint16  = Type{Kind: Unsigned, Size: 2}
	Int32   = Type{Kind: Signed, Size: 4}
	Uint32  = Type{Kind: Unsigned, Size: 4}
	Int64   = Type{Kind: Signed, Size: 8}
	Uint64  = Type{Kind: Unsigned, Size: 8}
	Float32 = Type{Kind: Real, Size: 4}
	Float64 = Type{Kind: Real, Size: 8}
)

// Named holds the types under the names that state their width, in lower case.
var Named = map[string]Type{
	"int8": Int8, "uint8": Uint8, "int16": Int16, "uint16": Uint16, "int32": Int32, "uint32": Uint32,
	"int64": Int64, "uint64": Uint64, "float32": Float32, "float64": Float64,
}

// Ordered returns t in the given byte order.
func (t Type) Ordered(bigEndian bool) Type {
	t.BigEndian = bigEndian
	return t
}

// Bits returns the number that starts raw as an unsigned integer.
func (t Type) Bits(raw []byte) uint64 {
	var value uint64
	switch t.Size {
	case 1:
		return uint64(raw[0])
	case 2:
		value = uint64(binary.LittleEndian.Uint16(raw))
	case 4:
		value = uint64(binary.LittleEndian.Uint32(raw))
	default:
		value = binary.LittleEndian.Uint64(raw)
	}
	if t.BigEndian {
		return bits.ReverseBytes64(value) >> (64 - 8*t.Size)
	}
	return value
}

// Int returns the number that starts raw, and whether an int64 holds it exactly.
func (t Type) Int(raw []byte) (int64, bool) {
	switch t.Kind {
	case Signed:
		spare := 64 - 8*t.Size
		return int64(t.Bits(raw)) << spare >> spare, true
	case Unsigned:
		value := int64(t.Bits(raw))
		return value, value >= 0
	}
	value := t.Float(raw)
	return int64(value), value == math.Trunc(value) && math.Abs(value) < 1<<63
}

// Float returns the number that starts raw.
func (t Type) Float(raw []byte) float64 {
	switch {
	case t.Kind == Signed:
		value, _ := t.Int(raw)
		return float64(value)
	case t.Kind == Unsigned:
		return float64(t.Bits(raw))
	case t.Size == 4:
		return float64(math.Float32frombits(uint32(t.Bits(raw))))
	}
	return math.Float64frombits(t.Bits(raw))
}
