//go:build !amd64 || purego

package sieve

func (*Sieve) classifyVectors([]int32, []uint64) int { return 0 }
