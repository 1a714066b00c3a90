package partition

import (
	"math/bits"

	"github.com/meander/meander/mpi"
)

const (
	forecastSample = 512
	// forecastBits of a weight keep the sum of a sample's cubes within 64 bits.
	forecastBits = 16
)

// searchLikely guesses whether the cuts nearest to equal loads will miss the
// promise of balance, so that selection would work in vain. The guess affects
// only the time of a call, never its result. It is collective.
//
// A cut falls in a point with a chance in proportion to its weight w, and moves
// by up to w/2 to its nearer end. So a part's load strays with a variance of
// Σw³/Σw/6. Among k parts, some will stray by z deviations, where z² is about
// 1.2·(log2(k) - 2.5).
func (c *cloud) searchLikely() (bool, error) {
	w, labels := &c.weights, c.sizedParts()
	// The conversions keep the products from being fused: all ranks must agree.
	room := func(total float64) float64 {
		return float64(float64(c.newLayout(labels, int64(total)).floor*slack)-1) * total / float64(len(labels))
	}
	if w.lightest == w.heaviest || w.lightest > 0 && room(float64(w.lightest*c.total)) >= float64(w.heaviest) {
		return false, nil
	}
	mean, variance, err := c.sampleMoments()
	if err != nil || mean == 0 {
		return false, err
	}
	allowed, zSquared := room(mean*float64(c.total)), 1.2*(float64(bits.Len(uint(len(labels))))-3.5)
	return allowed < float64(w.heaviest) && allowed*allowed < zSquared*variance, nil
}

// sampleMoments estimates the mean weight of a point, and the variance of a
// part's load. It is collective.
func (c *cloud) sampleMoments() (mean, variance float64, err error) {
	shift, sums := max(bits.Len64(uint64(c.weights.heaviest))-forecastBits, 0), make([]int64, 3)
	for _, i := range c.samplePoints(forecastSample) {
		w := c.weights.at(int(i)) >> shift
		sums[0], sums[1], sums[2] = sums[0]+1, sums[1]+w, sums[2]+w*w*w
	}
	if err := mpi.AllReduce(c.comm, sums, mpi.Sum); err != nil || sums[1] == 0 {
		return 0, 0, err
	}
	unit := float64(int64(1) << shift)
	return float64(sums[1]) / float64(sums[0]) * unit, float64(sums[2]) / float64(sums[1]) / 6 * unit * unit, nil
}
