//go:build !amd64 || purego

package radix

const canStream = false

func scatterBatched(*uint64, *uint64, *int32, []int32, *uint64, *uint64) {}

func fence() {}
