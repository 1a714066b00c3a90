package partition

import (
	"slices"

	"github.com/meander/meander/internal/parallel"
	"github.com/meander/meander/internal/radix"
	"github.com/meander/meander/internal/route"
	"github.com/meander/meander/mpi"
)

// shuffle is the sort's all-to-all, which later values can follow in either
// direction. An array that follows it has three sections:
//
//	| leaving | staying | arriving |
//	|  local points     |
//	          |  held points       |
//
// so what stays on its rank is never copied.
type shuffle struct {
	comm             *mpi.Comm
	slots            []int32 // each local point's index in such an array
	sent, received   []int   // by rank, 0 for this one
	leaving, staying int
	length           int
}

// scatter turns each point's lane into its slot, and exchanges the records of
// key and weight. It returns those that this rank now holds. It is collective.
func (c *cloud) scatter(s *splitters, keys []uint64, lanes []int32) (*shuffle, []radix.Pair, error) {
	next := make([][]int32, c.threads(c.local))
	parallel.Chunks(len(next), c.local, func(thread, start, end int) {
		counts := make([]int32, len(s.rankOf))
		for _, lane := range lanes[start:end] {
			counts[lane]++
		}
		next[thread] = counts
	})
	sh := &shuffle{comm: c.comm, slots: lanes}
	if err := sh.arrange(s.rankOf, next); err != nil {
		return nil, nil, err
	}
	records := c.space.records.Take(sh.length)
	scatters := make([]*radix.Scatter, len(next))
	parallel.Chunks(len(next), c.local, func(thread, start, end int) {
		scatter, weights := radix.NewScatter(records, next[thread]), make([]int64, min(blockSize, end-start))
		for start, end := range blocks(start, end) {
			c.weights.fill(weights[:end-start], start)
			scatter.Add(lanes[start:end], keys[start:end], reinterpret[uint64](weights))
		}
		scatter.Done()
		scatters[thread] = scatter
	})
	for _, scatter := range scatters {
		scatter.Flush()
	}
	return sh, records[sh.leaving:], forward(sh, records)
}

// arrange turns each thread's counts by lane into first slots, and tells the
// ranks what they will receive.
func (sh *shuffle) arrange(rankOf []int32, counts [][]int32) error {
	me := sh.comm.Rank()
	sh.sent, sh.received = make([]int, sh.comm.Size()), make([]int, sh.comm.Size())
	for _, byLane := range counts {
		for lane, count := range byLane {
			sh.sent[rankOf[lane]] += int(count)
		}
	}
	sh.staying, sh.sent[me] = sh.sent[me], 0
	sh.leaving = len(sh.slots) - sh.staying
	next := sh.starts(sh.sent, 0, sh.leaving)
	for lane, rank := range rankOf {
		for _, byLane := range counts {
			byLane[lane], next[rank] = int32(next[rank]), next[rank]+int(byLane[lane])
		}
	}
	err := mpi.AllToAll(sh.comm, sh.sent, sh.received)
	sh.length = len(sh.slots) + route.Starts(sh.received)[len(sh.received)]
	return err
}

// starts lays the other ranks' blocks end to end from one index, and puts this
// rank's at another.
func (sh *shuffle) starts(counts []int, others, own int) []int {
	starts := route.Starts(counts)[:len(counts)]
	for rank := range starts {
		starts[rank] += others
	}
	starts[sh.comm.Rank()] = own
	return starts
}

// segment is the held points that came from one rank, in the order of lanes.
type segment struct {
	rank, start, end int
}

// segments returns those that are not empty, by ascending start.
func (sh *shuffle) segments() []segment {
	segments := []segment{{sh.comm.Rank(), 0, sh.staying}}
	for rank, count := range sh.received {
		start := segments[len(segments)-1].end
		segments = append(segments, segment{rank, start, start + count})
	}
	return slices.DeleteFunc(segments, func(s segment) bool { return s.start == s.end })
}

// forward fills the arriving section of values. It is collective.
func forward[T any](sh *shuffle, values []T) error {
	return mpi.AllToAllV(sh.comm, values[:sh.leaving], sh.sent, values[len(sh.slots):], sh.received)
}

// backward fills the leaving section of values. It is collective.
func backward[T any](sh *shuffle, values []T) error {
	return mpi.AllToAllV(sh.comm, values[len(sh.slots):], sh.received, values[:sh.leaving], sh.sent)
}
