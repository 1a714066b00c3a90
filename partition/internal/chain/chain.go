package chain

import (
	"slices"

	"github.com/meander/meander/mpi"
)

// Chain is one rank's piece of the sequence.
type Chain struct {
	// Count and Weight are those of the whole sequence.
	Count, Weight int64
	// First and Before are the count and the weight on the earlier ranks.
	First, Before int64

	comm     *mpi.Comm
	sums     []int64
	mirrored bool
	stride   int     // only ranks that are multiples of it hold items
	hidden   *hidden // nil but in an outline
	// placed is nil, or is told the weight before each cut that this rank places, and before the previous.
	placed func(cut int, previous, before int64)
}

// Cuts are the k+1 ends of k parts, as numbers and weights of earlier items.
type Cuts struct {
	Position, Weight []int64
}

// New joins the ranks' pieces. sums[i] is the weight of this rank's first i
// items, for i up to their number. The chain keeps sums, and the caller may
// change all but the last between calls.
func New(c *mpi.Comm, sums []int64) (*Chain, error) {
	total := []int64{int64(len(sums) - 1), sums[len(sums)-1]}
	before := slices.Clone(total)
	if err := mpi.ExScan(c, before); err != nil {
		return nil, err
	}
	if err := mpi.AllReduce(c, total, mpi.Sum); err != nil {
		return nil, err
	}
	return &Chain{Count: total[0], Weight: total[1], First: before[0], Before: before[1], comm: c, sums: sums, stride: 1}, nil
}

// Local returns the place of a cut in this rank's piece, or the nearer end.
func (ch *Chain) Local(position int64) int {
	return int(min(max(position-ch.First, 0), int64(len(ch.sums)-1)))
}

// Nearest returns the cuts nearest to k+1 ascending weights: an item lies
// before a cut if its middle does. The first and last are the chain's ends.
func (ch *Chain) Nearest(wanted []int64) (Cuts, error) {
	local, view, i, n := make([]int, len(wanted)), ch.view(), 0, len(ch.sums)-1
	for j, weight := range wanted {
		i = view.furthest(i, n, weight-1)
		if i < n && view.before(i)+view.before(i+1) < 2*weight {
			i++
		}
		local[j] = i
	}
	local[0], local[len(local)-1] = 0, n
	return ch.join(local)
}

// at returns the cuts at the given positions, which it keeps.
func (ch *Chain) at(positions []int64) (Cuts, error) {
	weights := make([]int64, len(positions))
	for j, position := range positions {
		weights[j] = ch.sums[ch.Local(position)]
	}
	return Cuts{Position: positions, Weight: weights}, mpi.AllReduce(ch.comm, weights, mpi.Sum)
}

// join makes cuts from their places in each rank's piece.
func (ch *Chain) join(local []int) (Cuts, error) {
	n := len(local)
	both := make([]int64, 2*n)
	for j, i := range local {
		both[j], both[n+j] = int64(i), ch.sums[i]
	}
	return Cuts{Position: both[:n:n], Weight: both[n:]}, mpi.AllReduce(ch.comm, both, mpi.Sum)
}

// HasEmptyPart reports whether two cuts coincide.
func (c Cuts) HasEmptyPart() bool {
	return !increasing(c.Position)
}

func increasing(positions []int64) bool {
	for j := 1; j < len(positions); j++ {
		if positions[j] <= positions[j-1] {
			return false
		}
	}
	return true
}
