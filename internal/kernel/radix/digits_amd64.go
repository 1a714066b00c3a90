//go:build amd64 && !purego

package radix

// Each of these does the start of a pass, and returns the number of items in that.

func (c *counters) countQuickly(items []uint64, pairs []Pair, start int, high uint64) int {
	if len(pairs) < group {
		return 0
	}
	return countGroups((*[group]uint64)(items), &pairs[0].Key, len(pairs)/group, &c.minor, &c.major, c.low, c.up, high, start) - start
}

func (c *counters) byMinorQuickly(dst, src []uint64) int {
	if len(src) >= group {
		dealByMinor(&dst[0], (*[group]uint64)(src), len(src)/group, &c.minor)
	}
	return len(src) / group * group
}

func (c *counters) byMajorQuickly(dst, src []uint64) int {
	if len(src) >= group {
		dealByMajor(&dst[0], (*[group]uint64)(src), len(src)/group, &c.major)
	}
	return len(src) / group * group
}

func takeQuickly(order []int32, items []uint64, before uint64) int {
	if len(items) < group {
		return 0
	}
	return takeGroups((*[group]int32)(order), (*[group]uint64)(items), len(items)/group, before)
}

func sumQuickly(sums []int64, order []int32, pairs []Pair, sum int64) int {
	if len(order) >= group {
		sumGroups((*[group]int64)(sums), (*[group]int32)(order), len(order)/group, &pairs[0].Value, sum)
	}
	return len(order) / group * group
}
