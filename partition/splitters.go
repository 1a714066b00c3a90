package partition

import "github.com/meander/meander/internal/sieve"

const (
	// pointsPerLeaf is the size at which a bin is sorted within L2.
	pointsPerLeaf = 2048
	// maxStreams is the number of bins that one pass can scatter to at speed.
	maxStreams = 1024
	// binsPerRank leaves few bins that are too large to go to one rank.
	binsPerRank = 4
	// splitSlack says that a span may go whole to one rank if it is at most
	// 1/splitSlack of a rank's share. No rank then gets more than that extra.
	splitSlack = 8
)

// splitters say where each point goes in the sort. A lane is the points of one
// bin that go to one rank. Lanes are numbered in the order of the curve.
type splitters struct {
	sieve  *sieve.Sieve
	rankOf []int32 // by lane
	leaves []leaf  // the lanes that come to this rank
}

// leaf is a lane at its destination, where it is sorted alone.
type leaf struct {
	bin   int32
	count int
}

// split gives each rank an even share of the order. It sets each point's key
// and lane. It is collective.
func (c *cloud) split(keys []uint64, lanes []int32) (*splitters, error) {
	// Shares are by count, so the weights need not be read.
	counted := *c
	counted.weights = weights{}
	c, ranks := &counted, c.comm.Size()
	size := max(binsPerRank*ranks, int(min(c.total/pointsPerLeaf, maxStreams)), 32)
	h, err := c.histogram(max(size/2, min(4*size, 4*maxStreams)), size, lanes, keys)
	if err != nil {
		return nil, err
	}
	s := &splitters{sieve: h.sieve, rankOf: make([]int32, h.sieve.Bins()+ranks)}
	share := (c.total + int64(ranks) - 1) / int64(ranks)
	arriving := make([]int, h.sieve.Bins())
	decide := func(sp span) int32 {
		start, count := sp.before.count, sp.size.count
		if start/share != (start+count-1)/share && count > share/splitSlack {
			return undecided
		}
		rank := int32((start + count/2) / share)
		if int(rank) == c.comm.Rank() {
			arriving[sp.root] += int(count)
		}
		s.rankOf[sp.root+rank] = rank
		return sp.root + rank // neither term falls along the curve
	}
	for n := c.narrow(h, lanes, decide); len(n.spans) > 0; {
		if err := n.round(size, decide); err != nil {
			return nil, err
		}
	}
	for bin, count := range arriving {
		if count > 0 {
			s.leaves = append(s.leaves, leaf{int32(bin), count})
		}
	}
	return s, nil
}
