package chain

import (
	"slices"

	"github.com/meander/meander/internal/route"
	"github.com/meander/meander/mpi"
)

// itemsPerPart is the length, in items a part, up to which a rank's piece is hardly
// larger than the cuts that it holds anyway.
const itemsPerPart = 16

// ForSearch returns the chain in the form that is quickest to sweep for parts of these
// sizes. A short one is copied whole to every rank, and needs no more messages. One
// that a probe would have to follow over many ranks is gathered on few.
func (ch *Chain) ForSearch(sizes []float64) (*Chain, error) {
	ranks, k := int64(ch.comm.Size()), int64(len(sizes))
	if ch.Count <= itemsPerPart*k {
		return ch.whole()
	}
	stride := itemsPerPart * k * ranks / ch.Count
	if ranks <= route.FewRanks || stride < 2 || ch.broadcasts(k, ranks/stride) || ch.composes(k, slices.Min(sizes) == slices.Max(sizes)) {
		return ch, nil
	}
	return ch.gathered(int(stride))
}

// whole copies the chain to every rank.
func (ch *Chain) whole() (*Chain, error) {
	mine := plus(slices.Clone(ch.sums), ch.Before)
	if ch.comm.Rank() > 0 {
		mine = mine[1:]
	}
	sums, err := route.Joined(ch.comm, mine)
	return &Chain{Count: ch.Count, Weight: ch.Weight, comm: mpi.Self(), sums: sums, stride: 1}, err
}

// gathered joins the pieces of every stride ranks on the first of them.
func (ch *Chain) gathered(stride int) (*Chain, error) {
	mine, holder := plus(slices.Clone(ch.sums[1:]), ch.Before), int32(ch.comm.Rank()/stride*stride)
	_, sums, err := route.Deliver(ch.comm, slices.Repeat([]int32{holder}, len(mine)), mine)
	few := *ch
	few.sums, few.stride = slices.Insert(plus(sums, -ch.Before), 0, 0), stride
	return &few, err
}

// plus adds a weight to each of some sums, in place.
func plus(sums []int64, weight int64) []int64 {
	for i := range sums {
		sums[i] += weight
	}
	return sums
}
