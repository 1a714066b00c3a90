//go:build !amd64 || purego

package radix

func (*counters) countQuickly([]uint64, []Pair, int, uint64) int { return 0 }

func (*counters) byMinorQuickly(_, _ []uint64) int { return 0 }

func (*counters) byMajorQuickly(_, _ []uint64) int { return 0 }

func takeQuickly([]int32, []uint64, uint64) int { return 0 }

func sumQuickly([]int64, []int32, []Pair, int64) int { return 0 }
