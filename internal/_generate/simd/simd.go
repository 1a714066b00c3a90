// Package simd lets one avo generator write a kernel for both AVX2 and AVX-512.
//
// It is part of a module of its own, so that users of meander never depend on
// avo. "go generate ./..." at the top of the repository runs the generators.
package simd

import (
	"encoding/binary"
	"fmt"
	"log"

	. "github.com/mmcloughlin/avo/build"
	. "github.com/mmcloughlin/avo/operand"
	"github.com/mmcloughlin/avo/reg"
)

// ISA is an instruction set, known by the size of its vectors.
type ISA struct {
	Name  string
	Bytes int
}

// The instruction sets that have kernels.
var (
	AVX2   = ISA{"AVX2", 32}
	AVX512 = ISA{"AVX512", 64}
	All    = []ISA{AVX2, AVX512}
)

// Wide reports whether this is AVX-512.
func (isa ISA) Wide() bool { return isa.Bytes == 64 }

// Vector returns a new register.
func (isa ISA) Vector() reg.VecVirtual {
	if isa.Wide() {
		return ZMM()
	}
	return YMM()
}

// Apply emits an instruction whose last operand is a new register, and returns
// that register.
func (isa ISA) Apply(instruction func(...Op), operands ...Op) reg.VecVirtual {
	v := isa.Vector()
	instruction(append(operands, v)...)
	return v
}

// Load returns a new register that holds the operand.
func (isa ISA) Load(from Op) reg.VecVirtual { return isa.Apply(VMOVUPS, from) }

// Zero returns a new register of zeros.
func (isa ISA) Zero() reg.VecVirtual {
	v := isa.Vector()
	VXORPS(v, v, v)
	return v
}

// Broadcast returns a new register with a parameter in every lane. avo's Load would
// use an SSE instruction, which costs some hundred cycles amid AVX ones.
func (isa ISA) Broadcast(instruction func(...Op), name string) reg.VecVirtual {
	param, err := Param(name).Resolve()
	if err != nil {
		log.Fatal(err)
	}
	return isa.Apply(instruction, param.Addr)
}

// Words returns a new register with the same value in every 64-bit lane.
func (isa ISA) Words(value uint64) reg.VecVirtual {
	return isa.Apply(VPBROADCASTQ, Data(fmt.Sprintf("word%x", value), []uint32{uint32(value), uint32(value >> 32)}))
}

// Or emits into |= v.
func (isa ISA) Or(v Op, into reg.VecVirtual) {
	if isa.Wide() {
		VPORD(v, into, into)
	} else {
		VPOR(v, into, into)
	}
}

// And returns v & mask.
func (isa ISA) And(mask Op, v reg.VecVirtual) reg.VecVirtual {
	out := isa.Vector()
	if isa.Wide() {
		VPANDD(mask, v, out)
	} else {
		VPAND(mask, v, out)
	}
	return out
}

// Xor emits out = a ^ b.
func (isa ISA) Xor(a Op, b, out reg.VecVirtual) {
	if isa.Wide() {
		VPXORD(a, b, out)
	} else {
		VPXOR(a, b, out)
	}
}

// Fold combines the 64-bit lanes of v with an instruction, and returns a
// register whose low lane has the result.
func (isa ISA) Fold(instruction func(...Op), v reg.VecVirtual) reg.Register {
	upper := YMM()
	if isa.Wide() {
		VEXTRACTF64X4(U8(1), v, upper)
		instruction(upper, v.AsY(), v.AsY())
	}
	VEXTRACTF128(U8(1), v.AsY(), upper.AsX())
	instruction(upper.AsX(), v.AsX(), v.AsX())
	VPSHUFD(U8(0b11_10_11_10), v.AsX(), upper.AsX())
	instruction(upper.AsX(), v.AsX(), v.AsX())
	return v.AsX()
}

// LowHalves joins the low 32 bits of the words of two AVX2 vectors, in order.
func LowHalves(a, b reg.VecVirtual) reg.VecVirtual {
	return AVX2.Apply(VPERMQ, U8(0b11_01_10_00), AVX2.Apply(VSHUFPS, U8(0b10_00_10_00), b, a))
}

// Pointer loads a parameter that is a pointer, or the base of a slice.
func Pointer(name string) Mem {
	param := Param(name)
	if _, err := param.Resolve(); err != nil {
		param = param.Base()
	}
	return Mem{Base: Load(param, GP64())}
}

var constants = map[string]Mem{}

// Data returns read-only data, a whole number of 64-bit words long. Its
// name must be unique to its contents.
func Data[T uint8 | uint32 | float64](name string, values []T) Mem {
	if mem, ok := constants[name]; ok {
		return mem
	}
	data, err := binary.Append(nil, binary.LittleEndian, values)
	if err != nil {
		log.Fatal(err)
	}
	constants[name] = GLOBL(name, RODATA|NOPTR)
	for offset := 0; offset < len(data); offset += 8 {
		DATA(offset, U64(binary.LittleEndian.Uint64(data[offset:])))
	}
	return constants[name]
}

// Bytes returns a vector with the same value in every byte.
func Bytes(value uint8) Mem {
	return Data(fmt.Sprintf("bytes%02x", value), Tabulate(64, func(int) uint8 { return value }))
}

// Tabulate returns f(0) to f(n-1).
func Tabulate[T any](n int, f func(i int) T) []T {
	values := make([]T, n)
	for i := range values {
		values[i] = f(i)
	}
	return values
}

// Repeat emits a loop that runs body count times, at least once.
func Repeat(label string, count reg.Register, body func()) {
	Label(label)
	body()
	DECQ(count)
	JNZ(LabelRef(label))
}

// Count returns a new register that holds n.
func Count(n int) reg.Register {
	count := GP64()
	MOVQ(U32(n), count)
	return count
}

// Advance moves a pointer on.
func Advance(pointer Mem, bytes int) { ADDQ(I32(bytes), pointer.Base) }
