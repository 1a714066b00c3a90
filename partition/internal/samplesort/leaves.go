package samplesort

import (
	"math"
	"sort"

	"github.com/meander/meander/internal/kernel/radix"
)

// sortLeaves sorts a range of leaves into order, and sums their weights from 0.
// It returns those that have equal keys, and where in order they end. Its inner
// loops are kept out of line, where their variables stay in registers.
func (s *Sorted) sortLeaves(sorter *radix.Sorter, first, last int) (tied []run, next int) {
	held, split := s.held, s.split
	var queues []radix.Queue
	for _, seg := range s.exchange.segments() {
		skipped := sort.Search(seg.end-seg.start, func(i int) bool {
			return first == 0 || held[seg.start+i].Key > split.leaves[first-1].lastKey
		})
		queues, next = append(queues, radix.Queue{Start: seg.start + skipped, End: seg.end}), next+skipped
	}
	var sum int64
	for _, l := range split.leaves[first:last] {
		order := s.order[next:][:l.count]
		if l.sort(sorter, order, held, queues) {
			tied = append(tied, run{next, next + l.count})
		}
		sum = radix.SumValues(s.Sums[next+1:], order, held, sum)
		next += l.count
	}
	return tied, next
}

// sort takes the leaf's points from the queues, and reports whether any keys are equal.
func (l leaf) sort(sorter *radix.Sorter, order []int32, held []radix.Pair, queues []radix.Queue) (tied bool) {
	if l.snug {
		return sorter.SortFronts(order, held, queues, l.firstKey, l.lastKey)
	}
	low, high := collectLeaf(order, held, queues, l.lastKey)
	return sorter.Sort(order, held, low, high)
}

// collectLeaf lists the points up to lastKey from the front of each queue, and
// returns their least and greatest keys.
//
//go:noinline
func collectLeaf(order []int32, held []radix.Pair, queues []radix.Queue, lastKey uint64) (low, high uint64) {
	n, low := 0, uint64(math.MaxUint64)
	for q, queue := range queues {
		i, records := queue.Start, held[:queue.End]
		for ; i < len(records) && records[i].Key <= lastKey; i++ {
			order[n], low, high = int32(i), min(low, records[i].Key), max(high, records[i].Key)
			n++
		}
		queues[q].Start = i
	}
	return low, high
}

// joinSums makes one running sum of the threads' own, given where each ends.
func (s *Sorted) joinSums(ends []int) {
	s.Sums[0] = 0
	for thread := 1; thread < len(ends); thread++ {
		offset, sums := s.Sums[ends[thread-1]], s.Sums[ends[thread-1]+1:ends[thread]+1]
		s.in.Env.Team.Chunks(len(ends), len(sums), func(_, start, end int) {
			for i := start; i < end; i++ {
				sums[i] += offset
			}
		})
	}
}
