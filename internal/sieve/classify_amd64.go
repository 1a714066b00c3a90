//go:build amd64 && !purego

package sieve

import "github.com/klauspost/cpuid/v2"

var haveAVX512 = cpuid.CPU.Supports(cpuid.AVX512F, cpuid.AVX512DQ)

// group is the number of keys that a kernel takes a step.
const group = 64

// classifyVectors classifies as many whole groups as it can, and returns the
// number of keys in them.
func (s *Sieve) classifyVectors(marks []int32, keys []uint64) int {
	groups := len(keys) / group
	if !haveAVX512 || groups == 0 {
		return 0
	}
	kernel := searchAVX512
	if s.segments == 1 {
		kernel = measureAVX512
	}
	kernel((*[group]int32)(marks), (*[group]uint64)(keys), groups, s.rulers[0].low, &s.packed, &s.tree)
	return groups * group
}
