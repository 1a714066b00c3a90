//go:build amd64 && !purego

package fixed

import "github.com/klauspost/cpuid/v2"

var haveAVX512 = cpuid.CPU.Supports(cpuid.AVX512F, cpuid.AVX512DQ)

// convertVectors converts as many whole vectors as it can, and returns the
// number of weights in them.
func (s Scale) convertVectors(dst []int64, weights []float64) int {
	const lanes = 8
	if !haveAVX512 || len(dst) < lanes {
		return 0
	}
	convertAVX512(&dst[0], &weights[0], len(dst)/lanes, s.first, s.second, 0.5)
	return len(dst) / lanes * lanes
}
