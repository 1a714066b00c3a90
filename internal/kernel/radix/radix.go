package radix

import (
	"math"
	"math/bits"

	"github.com/meander/meander/internal/scratch"
)

// Pair is a key and what travels with it.
type Pair struct {
	Key, Value uint64
}

const (
	insertionLimit = 24 // at most this many pairs are sorted by insertion
	// spareBits is how many more bits than log2(n) the keys are ordered by, so
	// that about one key in 2^spareBits collides with another.
	spareBits = 7
)

// A Sorter keeps its work space from one sort to the next. The zero value is ready.
type Sorter struct {
	items, spare []uint64
	unsorted     [][]int32 // runs of the order whose keys share both digits
}

// Order returns the indices of pairs by ascending key, and by index among equal keys.
func (s *Sorter) Order(pairs []Pair) []int32 {
	order := scratch.Make[int32](len(pairs))
	for i := range order {
		order[i] = int32(i)
	}
	low, high := extremes(order, pairs)
	s.Sort(order, pairs, low, high)
	return order
}

// Sort orders some indices of pairs by their keys, which lie from low to high,
// and keeps the order of equal keys. It reports whether there are any such.
func (s *Sorter) Sort(order []int32, pairs []Pair, low, high uint64) (tied bool) {
	tied = s.sortOnce(order, pairs, low, high)
	return s.sortRest(pairs) || tied
}

// sortOnce is Sort, but may leave runs unsorted.
func (s *Sorter) sortOnce(order []int32, pairs []Pair, low, high uint64) (tied bool) {
	switch {
	case len(order) <= insertionLimit:
		return insertionSort(order, pairs)
	case low == high:
		return true
	}
	items, c := s.begin(len(order), low, high)
	c.count(items, order, pairs)
	s.finish(order, items, c)
	return false
}

// Queue is the pairs from Start to End.
type Queue struct {
	Start, End int
}

// SortFronts is Sort for the pairs at the fronts of some queues whose keys are not above
// high, which it removes. They must fill order, no key may be below low, and all keys behind
// them must be above high. It reads them only once, so its bounds should be close.
func (s *Sorter) SortFronts(order []int32, pairs []Pair, queues []Queue, low, high uint64) (tied bool) {
	items, c := s.begin(len(order), low, high)
	for q, done := 0, 0; q < len(queues); q++ {
		n := c.countUpTo(items[done:], pairs[:queues[q].End], queues[q].Start, high)
		queues[q].Start, done = queues[q].Start+n, done+n
	}
	s.finish(order, items, c)
	return s.sortRest(pairs)
}

// sortRest sorts the runs that digits have left, and reports whether any keys are equal.
func (s *Sorter) sortRest(pairs []Pair) (tied bool) {
	for last := len(s.unsorted) - 1; last >= 0; last = len(s.unsorted) - 1 {
		order := s.unsorted[last]
		s.unsorted = s.unsorted[:last]
		low, high := extremes(order, pairs)
		tied = s.sortOnce(order, pairs, low, high) || tied
	}
	return tied
}

// begin returns room for n items, and their counters.
func (s *Sorter) begin(n int, low, high uint64) ([]uint64, *counters) {
	if len(s.items) < n {
		s.items, s.spare = scratch.Make[uint64](n+n/4), scratch.Make[uint64](n+n/4)
	}
	c := counterPool.Get().(*counters)
	zeros := bits.LeadingZeros64(high - low)
	c.majorBits = min(max(bits.Len(uint(n))+spareBits-minorBits, 4, maxMajorBits-zeros), maxMajorBits)
	c.low, c.up = low, 1<<(zeros+c.majorBits-maxMajorBits)
	clear(c.minor[:])
	clear(c.major[:1<<c.majorBits])
	return s.items[:n], c
}

// finish orders counted items by their two digits, and notes what remains unsorted.
func (s *Sorter) finish(order []int32, items []uint64, c *counters) {
	defer counterPool.Put(c)
	countsToStarts(c.minor[:])
	countsToStarts(c.major[:1<<c.majorBits])
	c.byMinor(s.spare[:len(items)], items)
	c.byMajor(items, s.spare[:len(items)])
	for done := 0; done < len(items); {
		if done += takeAscending(order[done:], items[done:]); done < len(items) {
			done = s.takeRun(order, items, done)
		}
	}
}

// takeAscending copies the items' indices to order for as long as their leading
// bits strictly ascend, and returns their number.
//
//go:noinline
func takeAscending(order []int32, items []uint64) int {
	order = order[:len(items)]
	order[0] = int32(items[0])
	i := 1 + takeQuickly(order[1:], items[1:], items[0])
	for ; i < len(items) && items[i]>>indexBits > items[i-1]>>indexBits; i++ {
		order[i] = int32(items[i])
	}
	return i
}

// takeRun copies the indices of all items that share their digits with item i,
// notes them as unsorted, and returns their end.
func (s *Sorter) takeRun(order []int32, items []uint64, i int) (end int) {
	start, digits := i, items[i]>>minorShift
	for start > 0 && items[start-1]>>minorShift == digits {
		start--
	}
	for end = i; end < len(items) && items[end]>>minorShift == digits; end++ {
		order[end] = int32(items[end])
	}
	s.unsorted = append(s.unsorted, order[start:end])
	return end
}

// SumValues continues a running sum over the values of some pairs, in an order, and returns its end.
//
//go:noinline
func SumValues(sums []int64, order []int32, pairs []Pair, sum int64) int64 {
	sums = sums[:len(order)]
	i := sumQuickly(sums, order, pairs, sum)
	if i > 0 {
		sum = sums[i-1]
	}
	for ; i < len(order); i++ {
		sum += int64(pairs[order[i]].Value)
		sums[i] = sum
	}
	return sum
}

func extremes(order []int32, pairs []Pair) (low, high uint64) {
	low = math.MaxUint64
	for _, index := range order {
		low, high = min(low, pairs[index].Key), max(high, pairs[index].Key)
	}
	return low, high
}

func insertionSort(order []int32, pairs []Pair) (tied bool) {
	for i := 1; i < len(order); i++ {
		index, j := order[i], i
		key := pairs[index].Key
		for ; j > 0 && pairs[order[j-1]].Key > key; j-- {
			order[j] = order[j-1]
		}
		order[j] = index
		tied = tied || j > 0 && pairs[order[j-1]].Key == key
	}
	return tied
}
