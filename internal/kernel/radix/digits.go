package radix

import "sync"

// An item is a pair's index, below the leading bits of its key. The first of
// those are its two digits, whose counters fit in L1. The major digit is as wide
// as the number of items calls for.
const (
	indexBits    = 32
	minorBits    = 10
	minorShift   = majorShift - minorBits
	majorShift   = 64 - maxMajorBits
	maxMajorBits = 12
)

// counters are those of one sort by digits. They come from a pool, so that the many
// sorters of in-process ranks share a few.
type counters struct {
	minor [1 << minorBits]uint32
	major [1 << maxMajorBits]uint32
	// A key less low, times up, has its digits in their places.
	low, up   uint64
	majorBits int
}

var counterPool = sync.Pool{New: func() any { return new(counters) }}

// count makes the items, and counts their digits. Like the other passes it is
// kept out of line, where its variables stay in registers.
//
//go:noinline
func (c *counters) count(items []uint64, order []int32, pairs []Pair) {
	order = order[:len(items)]
	low, up := c.low, c.up
	for i := range items {
		index := uint64(uint32(order[i]))
		items[i] = c.add((pairs[index].Key-low)*up, index)
	}
}

// countUpTo is count for the pairs from start on, as long as their keys are not above
// high. Those must come before all others. It returns their number.
//
//go:noinline
func (c *counters) countUpTo(items []uint64, pairs []Pair, start int, high uint64) int {
	pairs = pairs[start:min(len(pairs), start+len(items))]
	items = items[:len(pairs)]
	low, up := c.low, c.up
	for i := c.countQuickly(items, pairs, start, high); i < len(pairs); i++ {
		key := pairs[i].Key
		if key > high {
			return i
		}
		items[i] = c.add((key-low)*up, uint64(start+i))
	}
	return len(pairs)
}

func (c *counters) add(lead, index uint64) (item uint64) {
	c.minor[lead>>minorShift%(1<<minorBits)]++
	c.major[lead>>majorShift]++
	return lead>>indexBits<<indexBits | index
}

func countsToStarts(counts []uint32) {
	var start uint32
	for digit, count := range counts {
		counts[digit], start = start, start+count
	}
}

//go:noinline
func (c *counters) byMinor(dst, src []uint64) {
	for _, item := range src[c.byMinorQuickly(dst, src):] {
		next := &c.minor[item>>minorShift%(1<<minorBits)]
		place := *next
		dst[place], *next = item, place+1
	}
}

//go:noinline
func (c *counters) byMajor(dst, src []uint64) {
	for _, item := range src[c.byMajorQuickly(dst, src):] {
		next := &c.major[item>>majorShift]
		place := *next
		dst[place], *next = item, place+1
	}
}
