//go:build !amd64 || purego

package extent

type lanes struct{}

func (lanes) add([]float64, int) (taken bool) { return false }

func (lanes) widen(_, _ []float64) (finite bool) { return true }

func keysInVectors(keys []uint64) (low, high uint64, rest []uint64) { return keys[0], keys[0], keys }

func runInVectors([]int32) int { return 0 }

func labelledInVectors(_, _, _ []float64, _ []int32, _ int) int { return 0 }
