package partition

import (
	"slices"
	"sort"

	"github.com/meander/meander/internal/chain"
	"github.com/meander/meander/internal/parallel"
	"github.com/meander/meander/internal/radix"
)

// sorted is a rank's run of the global order.
//
// The sample sort scatters the points into cache-sized lanes before its one
// all-to-all, and the receiver sorts each lane from all senders at once. That
// takes the place of both a full local sort and a merge. Only keys and weights
// travel, so points with equal keys are left in no order until breakTies.
type sorted struct {
	*cloud
	*shuffle
	chain *chain.Chain
	order []int32 // the held points, in the order of the curve
	sums  []int64 // the weight before each, and after the last
	ties  []run   // of order, not yet broken
}

// run is a range of indices.
type run struct {
	start, end int
}

// sort orders the points of all ranks. It is collective.
func (c *cloud) sort() (*sorted, error) {
	// The keys are dead after the scatter, and the sums take their memory.
	keys, lanes := c.space.keys.Take(c.local), c.space.slots.Take(c.local)
	split, err := c.split(keys, lanes)
	if err != nil {
		return nil, err
	}
	sh, held, err := c.scatter(split, keys, lanes)
	if err != nil {
		return nil, err
	}
	s := &sorted{cloud: c, shuffle: sh, order: c.space.order.Take(len(held)), sums: reinterpret[int64](c.space.keys.Take(len(held) + 1))}
	threads := c.threads(len(held))
	ties, ends := make([][]run, threads), make([]int, threads)
	parallel.Chunks(threads, len(split.leaves), func(thread, start, end int) {
		ties[thread], ends[thread] = s.sortLeaves(held, split, start, end)
	})
	s.ties = slices.Concat(ties...)
	s.joinSums(ends)
	s.chain, err = chain.New(c.comm, s.sums)
	return s, err
}

// sortLeaves sorts a range of leaves into order, and sums their weights from 0.
// It returns their runs of equal keys, and where in order they end. Its inner
// loops are kept out of line, where their variables stay in registers.
func (s *sorted) sortLeaves(held []radix.Pair, split *splitters, first, last int) (ties []run, next int) {
	segments, largest := s.segments(), 0
	for i := range segments {
		seg := &segments[i]
		skipped := sort.Search(seg.end-seg.start, func(i int) bool {
			return first < len(split.leaves) && split.sieve.Bin(held[seg.start+i].Key) >= split.leaves[first].bin
		})
		seg.start, next = seg.start+skipped, next+skipped
	}
	for _, l := range split.leaves[first:last] {
		largest = max(largest, l.count)
	}
	buffer, sum := make([]radix.Pair, 2*largest), int64(0)
	for _, l := range split.leaves[first:last] {
		pairs := buffer[:l.count]
		collectLeaf(pairs, held, segments, split.sieve.LastKey(l.bin))
		radix.Sort(pairs, buffer[l.count:])
		var tied bool
		if sum, tied = emitLeaf(s.order[next:], s.sums[next+1:], pairs, held, sum); tied {
			ties = appendTies(ties, pairs, next)
		}
		next += l.count
	}
	return ties, next
}

// collectLeaf takes the keys up to lastKey from the front of each segment, each
// with its index in held.
//
//go:noinline
func collectLeaf(pairs, held []radix.Pair, segments []segment, lastKey uint64) {
	n := 0
	for s, seg := range segments {
		i, records := seg.start, held[:seg.end]
		for ; i < len(records) && records[i].Key <= lastKey; i++ {
			pairs[n] = radix.Pair{Key: records[i].Key, Value: uint64(i)}
			n++
		}
		segments[s].start = i
	}
}

// emitLeaf writes out a sorted leaf, and reports whether any of its keys are equal.
//
//go:noinline
func emitLeaf(order []int32, sums []int64, pairs, held []radix.Pair, sum int64) (_ int64, tied bool) {
	order, sums = order[:len(pairs)], sums[:len(pairs)]
	last := ^pairs[0].Key
	for i, p := range pairs {
		sum += int64(held[p.Value].Value)
		order[i], sums[i] = int32(p.Value), sum
		if p.Key == last {
			tied = true
		}
		last = p.Key
	}
	return sum, tied
}

// appendTies appends the runs of equal keys in pairs, which start at offset.
func appendTies(ties []run, pairs []radix.Pair, offset int) []run {
	for i := 1; i < len(pairs); i++ {
		if pairs[i].Key != pairs[i-1].Key {
			continue
		}
		start := i - 1
		for i < len(pairs) && pairs[i].Key == pairs[start].Key {
			i++
		}
		ties = append(ties, run{offset + start, offset + i})
	}
	return ties
}

// joinSums makes one running sum of the threads' own, given where each ends.
func (s *sorted) joinSums(ends []int) {
	s.sums[0] = 0
	for thread := 1; thread < len(ends); thread++ {
		offset, sums := s.sums[ends[thread-1]], s.sums[ends[thread-1]+1:ends[thread]+1]
		parallel.Chunks(len(ends), len(sums), func(_, start, end int) {
			for i := start; i < end; i++ {
				sums[i] += offset
			}
		})
	}
}

// positions returns each local point's place in the order. It is collective.
func (s *sorted) positions() ([]int64, error) {
	if err := s.breakTies(everyRun); err != nil {
		return nil, err
	}
	values := make([]int64, s.length)
	for i, held := range s.order {
		values[s.leaving+int(held)] = s.chain.First + int64(i)
	}
	positions := make([]int64, s.local)
	err := backward(s.shuffle, values)
	for i, slot := range s.slots {
		positions[i] = values[slot]
	}
	return positions, err
}

// inOrder returns the values of the held points, in the order of the curve,
// given those of the local points. It is collective.
func (s *sorted) inOrder(local []int32) ([]int32, error) {
	values := s.space.labels.Take(s.length)
	for i, slot := range s.slots {
		values[slot] = local[i]
	}
	ordered := make([]int32, len(s.order))
	err := forward(s.shuffle, values)
	for i, held := range s.order {
		ordered[i] = values[s.leaving+int(held)]
	}
	return ordered, err
}
