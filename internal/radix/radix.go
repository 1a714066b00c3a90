package radix

import "math/bits"

// Pair is a key and what travels with it.
type Pair struct {
	Key, Value uint64
}

const (
	insertionLimit = 32      // at most this many pairs are sorted by insertion
	cacheLimit     = 1 << 15 // at most this many, and their spare copy, fit in L2
	maxDigitBits   = 11      // the counters of two digits fit in L1
	maxDigits      = 1 << maxDigitBits
	splitBits      = 8 // more streams than this thrash the TLB without huge pages
	// spareBits is how many more bits than log2(n) a piece is ordered by, so
	// that about one key in 2^spareBits collides with another.
	spareBits = 6
)

// Sort orders pairs by key, and keeps pairs with equal keys in their order.
// It overwrites spare, which must be at least as long as pairs.
func Sort(pairs, spare []Pair) {
	if len(pairs) <= insertionLimit {
		insertionSort(pairs)
		return
	}
	low, high := pairs[0].Key, pairs[0].Key
	for i := range pairs {
		low, high = min(low, pairs[i].Key), max(high, pairs[i].Key)
	}
	switch width := bits.Len64(high - low); {
	case width == 0:
	case len(pairs) > cacheLimit:
		splitAndSort(pairs, spare[:len(pairs)], low, width)
	default:
		sortInCache(pairs, spare[:len(pairs)], low, width)
	}
}

// splitAndSort sorts keys in [low, low+2^width) by their leading digit, then
// each piece alone.
func splitAndSort(pairs, spare []Pair, low uint64, width int) {
	shift := uint(max(width-splitBits, 0)) & 63
	var next [1 << splitBits]int
	for i := range pairs {
		next[uint8((pairs[i].Key-low)>>shift)]++
	}
	start := 0
	for d, n := range next {
		next[d], start = start, start+n
	}
	for _, p := range pairs {
		d := uint8((p.Key - low) >> shift)
		spare[next[d]] = p
		next[d]++
	}
	start = 0
	for _, end := range next {
		Sort(spare[start:end], pairs)
		start = end
	}
	copy(pairs, spare)
}

// sortInCache sorts keys in [low, low+2^width) by their two leading digits,
// the lesser first, and then finishes the runs in which both are equal.
func sortInCache(pairs, spare []Pair, low uint64, width int) {
	digitBits := min((bits.Len(uint(len(pairs)))+spareBits)/2, maxDigitBits)
	minorShift := uint(max(width-2*digitBits, 0))
	major := digit{low: low, shift: minorShift + uint(digitBits), mask: 1<<digitBits - 1}
	minor := digit{low: low, shift: minorShift, mask: major.mask}

	var minorNext, majorNext [maxDigits]uint16
	for i := range pairs {
		minorNext[minor.of(pairs[i].Key)]++
		majorNext[major.of(pairs[i].Key)]++
	}
	minor.distribute(spare, pairs, &minorNext)
	major.distribute(pairs, spare, &majorNext)
	if minorShift > 0 {
		finishRuns(pairs, spare, low, minorShift)
	}
}

// digit is a field of bits in a key's distance from low.
type digit struct {
	low, mask uint64
	shift     uint
}

// of returns the key's digit. The constant masks spare the compiler its checks.
func (d digit) of(key uint64) uint64 {
	return (key - d.low) >> (d.shift & 63) & d.mask & (maxDigits - 1)
}

// distribute copies src to dst in the order of the digit, given its counts.
// Inlined, it would keep its variables on the stack.
//
//go:noinline
func (d digit) distribute(dst, src []Pair, counts *[maxDigits]uint16) {
	var start uint16
	for i, n := range counts[:d.mask+1] {
		counts[i], start = start, start+n
	}
	for _, p := range src {
		next := &counts[d.of(p.Key)]
		dst[*next] = p
		*next++
	}
}

// finishRuns sorts each run of keys that agree above shift and is out of order.
func finishRuns(pairs, spare []Pair, low uint64, shift uint) {
	lead := func(i int) uint64 { return (pairs[i].Key - low) >> (shift & 63) }
	for i := 1; i < len(pairs); i++ {
		if pairs[i-1].Key <= pairs[i].Key {
			continue
		}
		start, end := i-1, i+1
		for start > 0 && lead(start-1) == lead(i) {
			start--
		}
		for end < len(pairs) && lead(end) == lead(i) {
			end++
		}
		Sort(pairs[start:end], spare)
		i = end
	}
}

func insertionSort(pairs []Pair) {
	for i := 1; i < len(pairs); i++ {
		p, j := pairs[i], i
		for ; j > 0 && pairs[j-1].Key > p.Key; j-- {
			pairs[j] = pairs[j-1]
		}
		pairs[j] = p
	}
}
