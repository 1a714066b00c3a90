//go:build amd64 && !purego

package cpu

import "github.com/klauspost/cpuid/v2"

var vbmi = cpuid.CPU.Supports(cpuid.AVX512VBMI)

func widest() Level {
	switch {
	case !cpuid.CPU.Supports(cpuid.AVX2, cpuid.BMI2, cpuid.POPCNT):
		return Portable
	case cpuid.CPU.Supports(cpuid.AVX512F, cpuid.AVX512BW, cpuid.AVX512DQ, cpuid.AVX512VL):
		return AVX512
	}
	return AVX2
}
