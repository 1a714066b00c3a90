package samplesort

import (
	"github.com/meander/meander/internal/kernel/splitter"
	"github.com/meander/meander/internal/parallel"
	"github.com/meander/meander/partition/internal/histogram"
	"github.com/meander/meander/partition/internal/problem"
)

const (
	// pointsPerLeaf is the size at which a bin is sorted within L2.
	pointsPerLeaf = 2048
	// maxStreams is the number of bins that one pass can scatter to at speed.
	maxStreams = 1024
	// binsPerRank leaves few bins that are too large to go to one rank.
	binsPerRank = 4
	// splitSlack says that an interval may go whole to one rank if it is at most
	// 1/splitSlack of a rank's share. No rank then gets more than that extra.
	splitSlack = 8
)

// splitters say where each point goes in the sort. A bucket is the points of one
// bin that go to one rank. Buckets are numbered in sorted order.
type splitters struct {
	tree     *splitter.Tree
	buckets  []int32 // by point, above fineBits other bits
	fineBits int
	runs     parallel.Runs // of the points, by thread
	counts   [][]int32     // by thread and bucket
	rankOf   []int32       // by bucket
	leaves   []leaf        // the buckets that come to this rank
	// partsEqualKeys says that points with the same key may go to two ranks.
	partsEqualKeys bool
}

// leaf is a bucket at its destination, or a few short ones, and is sorted alone.
type leaf struct {
	firstKey, lastKey uint64
	count             int
	// snug says that its keys probably fill much of their range.
	snug bool
}

// split gives each rank an even share of the order. It sets each point's key
// and index. It is collective.
func (s *Sorter) split(in histogram.Input, keys []uint64, indices []int32) (*splitters, error) {
	in.Weights = nil // shares are by count
	ranks := in.Env.Comm.Size()
	bins := max(binsPerRank*ranks, int(min(in.Census.Total/pointsPerLeaf, maxStreams)), 32)
	h, err := s.histogram.Take(in, max(bins/2, min(4*bins, 4*maxStreams)), bins, indices, keys)
	if err != nil {
		return nil, err
	}
	split := &splitters{tree: h.Tree, runs: h.Runs, rankOf: make([]int32, h.Tree.Bins()+ranks)}
	arriving := make([]int, h.Tree.Bins())
	classify := split.byShare(in, arriving)
	if r, binLabels := h.Classify(classify); len(r.Undecided) == 0 {
		split.bucketEachBin(h, binLabels)
	} else {
		split.buckets = s.buckets.Take(len(indices))
		for r.Activate(h, binLabels, split.buckets); len(r.Undecided) > 0; {
			if err := r.Round(bins, classify); err != nil {
				return nil, err
			}
		}
		split.countBuckets(in.Env)
	}
	split.makeLeaves(arriving)
	return split, nil
}

// byShare labels intervals with their buckets, and notes where those go. It adds
// up, by bin, the points that arrive at this rank.
func (s *splitters) byShare(in histogram.Input, arriving []int) histogram.Classifier {
	ranks, own := int64(in.Env.Comm.Size()), int32(in.Env.Comm.Rank())
	share := (in.Census.Total + ranks - 1) / ranks
	return func(v *histogram.Interval) (int32, int64) {
		start, count := v.Before.Count, v.Size.Count
		if start/share != (start+count-1)/share && count > share/splitSlack {
			return histogram.Undecided, 0
		}
		rank := int32((start + count/2) / share)
		if rank == own {
			arriving[v.Bin] += int(count)
		}
		s.partsEqualKeys = s.partsEqualKeys || v.AmongEqualKeys()
		s.rankOf[v.Bin+rank] = rank
		return v.Bin + rank, 0 // neither term falls along the order
	}
}

// bucketEachBin numbers the buckets as the bins, of which none is divided. The
// indices then serve as they are, and the histogram has the counts.
func (s *splitters) bucketEachBin(h *histogram.Histogram, binLabels []int32) {
	s.buckets, s.fineBits = h.Indices, h.Tree.FineBits()
	for bin, size := range h.Global {
		if size.Count > 0 {
			s.rankOf[bin] = binLabels[bin] - int32(bin)
		}
	}
	s.rankOf = s.rankOf[:len(h.Global)]
	for _, loads := range h.ByThread {
		counts := make([]int32, len(loads))
		for bin, size := range loads {
			counts[bin] = int32(size.Count)
		}
		s.counts = append(s.counts, counts)
	}
}

func (s *splitters) countBuckets(env problem.Env) {
	s.counts = make([][]int32, s.runs.Threads())
	env.Team.Over(s.runs, func(thread, start, end int) {
		counts := make([]int32, len(s.rankOf))
		for _, bucket := range s.buckets[start:end] {
			counts[bucket]++
		}
		s.counts[thread] = counts
	})
}

func (s *splitters) makeLeaves(arriving []int) {
	for bin, count := range arriving {
		if count == 0 {
			continue
		}
		l := leaf{lastKey: s.tree.LastKey(int32(bin)), count: count}
		l.firstKey, l.snug = s.tree.FirstKey(int32(bin))
		if last := len(s.leaves) - 1; last >= 0 && s.leaves[last].count+count <= pointsPerLeaf {
			s.leaves, l.count, l.snug = s.leaves[:last], s.leaves[last].count+count, false
		}
		s.leaves = append(s.leaves, l)
	}
}
