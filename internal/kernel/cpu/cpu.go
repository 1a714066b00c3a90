package cpu

import (
	"os"
	"strings"
)

// Level is an instruction set. Each includes those before it.
type Level int

// The instruction sets that have kernels. AVX2 is that of Haswell, with BMI2. AVX512 is
// that of Skylake: F, BW, DQ and VL.
const (
	Portable Level = iota
	AVX2
	AVX512
)

func (l Level) String() string {
	return [...]string{"portable", "AVX2", "AVX-512"}[l]
}

var active = limited(widest(), os.Getenv("MEANDER_CPU"))

// limited returns the level that a setting leaves of a processor's.
func limited(level Level, setting string) Level {
	switch strings.ToLower(setting) {
	case "portable":
		return Portable
	case "avx2":
		return min(level, AVX2)
	}
	return level
}

// Has reports whether kernels may use a level.
func Has(level Level) bool {
	return active >= level
}

// HasBytePermute reports whether kernels may use AVX-512 with VBMI, which Skylake
// and Cascade Lake lack.
func HasBytePermute() bool {
	return Has(AVX512) && vbmi
}

// Each makes each level that may be used the active one in turn, the widest first.
// It is for tests and benchmarks, which must run no kernel meanwhile on another goroutine.
func Each(yield func(Level) bool) {
	defer func(before Level) { active = before }(active)
	for active >= Portable && yield(active) {
		active--
	}
}
