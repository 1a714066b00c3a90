package sfc

import (
	"math"
	"math/bits"
	"slices"

	"github.com/meander/meander/mpi"
)

const (
	// maxReachShare is the inverse of the largest share of a part that is worth
	// sorting on each side of a cut.
	maxReachShare = 8
	// fewUnits is the most that the heaviest point may have, if one of the first few
	// parts of a sweep is to be exactly full.
	fewUnits = 16
	// patchShare is the inverse of the share of the parts that a patch is taken to hold.
	patchShare = 4
	// shortOutline is a number of points whose weights any rank can hold.
	shortOutline = 1 << 16
)

// forecast guesses how far from equal loads the cuts will lie, and whether selection
// can find them. The guess affects only the time of a call, never its result. The
// conversions in it keep products from being fused: all ranks must agree. It is
// collective.
//
// A cut falls in a point with a chance in proportion to its weight w, and moves
// by up to w/2 to its nearer end. So a part's load strays with a variance of
// Σw³/Σw/6. Among k parts, some will stray by z deviations, where z² is about
// 1.2·(log2(k) - 2.5).
func (c *curve) forecast() (reach int64, promising bool, err error) {
	p, w, labels := c.p, c.weights, c.p.Targets.Open()
	k, heaviest := float64(len(labels)), float64(w.Heaviest)
	room := func(total float64) float64 {
		return float64(float64(newRanges(p, labels, int64(total)).lowerBound*slack)-1) * total / k
	}
	if w.Equal() || w.Lightest > 0 && room(float64(w.Lightest*p.Total)) >= heaviest {
		return 0, true, nil
	}
	s, err := c.sampleMoments()
	if err != nil || s.mean == 0 {
		return 0, true, err
	}
	total := float64(s.mean * float64(p.Total))
	allowed, zSquared := room(total), 1.2*(float64(bits.Len(uint(len(labels))))-3.5)
	if allowed >= heaviest {
		return 0, true, nil
	}
	spare := allowed - float64(s.unit/2)
	if allowed-s.waste < s.unit || s.patchy { // whole numbers round the limit down, and that decides
		if spare, err = c.exactSpare(int64(s.unit)); err != nil {
			return 0, false, err
		}
	}
	// Every rank gets the weights of all points within reach.
	most := min(total/maxReachShare, float64(max(p.Share(c.env), shortOutline))*s.mean/2) / k
	if far := heaviest + heaviest + s.push(k, spare, heaviest, p.Targets.Reordered(labels).Equal()); far <= most {
		return int64(far), true, nil
	}
	return 0, allowed*allowed >= zSquared*s.variance, nil
}

// push guesses the most weight that some of k parts push on to their neighbours, if the
// limits leave each so much to spare.
//
// A full part falls short of its limit by Σw²/Σw/2 on average, less half a unit. So the push is
// a random walk, which drifts back by the spare less that waste. Without such a drift the
// lower bound must be raised, which takes the whole order unless the parts are equal and
// each weight is a few units. In a patch of one weight all parts waste the same, and that adds up.
func (s moments) push(k, spare, heaviest float64, equalParts bool) float64 {
	drift, whole := spare-s.waste+float64(s.unit/2), s.unit*fewUnits >= heaviest
	if drift <= 0 {
		if !whole || !equalParts || math.IsInf(spare, -1) {
			return math.Inf(1)
		}
		drift = math.Abs(math.Remainder(drift, s.unit)) // of the limit that is hardest to judge
	}
	push := min(2.5*s.variance/drift, math.Sqrt(k*s.variance))
	if s.patchy && whole {
		push += float64(k / patchShare * max(heaviest-s.unit-spare, 0))
	}
	return push
}

// exactSpare returns the mean room in whole units that the true limits leave, or -Inf
// if a point is too heavy for one. It is collective.
func (c *curve) exactSpare(unit int64) (float64, error) {
	total := []int64{c.weights.Sum(0, c.p.Local)}
	if err := mpi.AllReduce(c.env.Comm, total, mpi.Sum); err != nil {
		return 0, err
	}
	r := newRanges(c.p, c.p.Targets.Open(), total[0])
	limits, spare := r.targets.Limits(total[0], r.lowerBound*slack), -float64(total[0])
	if slices.Min(limits) < r.weights.Heaviest {
		return math.Inf(-1), nil
	}
	for _, limit := range limits {
		spare += float64(limit - limit%unit)
	}
	return spare / float64(len(limits)), nil
}
