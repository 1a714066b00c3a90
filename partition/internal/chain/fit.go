package chain

import (
	"math"
	"slices"

	"github.com/meander/meander/internal/route"
	"github.com/meander/meander/mpi"
)

// A Rating says how full a part is with a load. It is finite, and not negative.
type Rating func(part int, load int64) float64

// Fit reports whether there are valid cuts: ones that keep each part within its limit
// and, given as many items as parts, leave none empty. It returns the highest rating
// of a part between the latest such cuts.
func (ch *Chain) Fit(limits []int64, rate Rating) (fullest float64, found bool, err error) {
	positions := slices.Repeat([]int64{ch.Count}, len(limits)+1)
	if ch.comm.Size() > route.FewRanks && ch.fillsParts(limits) && len(limits) > 1 {
		heaviest, err := ch.heaviestItem()
		if err != nil {
			return 0, false, err
		}
		if heaviest <= slices.Min(limits) {
			return ch.fitInOneSweep(positions, limits, rate)
		}
	}
	if found, err = ch.lower(positions, limits); !found {
		return 0, false, err
	}
	cuts, err := ch.at(positions)
	for j := range limits {
		fullest = max(fullest, rate(j, cuts.Weight[j+1]-cuts.Weight[j]))
	}
	return fullest, true, err
}

// fitInOneSweep serves where every item fits every part, so that no cut goes back. Each
// rank rates the parts that end on it, and none needs to hear of the other cuts.
func (ch *Chain) fitInOneSweep(cuts, limits []int64, rate Rating) (fullest float64, found bool, err error) {
	k, worst, sweeper := len(limits), []float64{0}, *ch
	sweeper.placed = func(cut int, previous, before int64) {
		worst[0] = max(worst[0], rate(cut-1, before-previous))
		if cut < k-1 {
			return
		}
		if rest := ch.Weight - before; rest > limits[cut] {
			worst[0] = math.Inf(1)
		} else {
			worst[0] = max(worst[0], rate(cut, rest))
		}
	}
	cuts[0] = 0
	leaveItems(cuts, 1)
	if _, err = sweeper.carrier(limits)(cuts, limits); err == nil {
		err = mpi.AllReduce(ch.comm, worst, mpi.Max)
	}
	if err != nil || math.IsInf(worst[0], 1) {
		return 0, false, err
	}
	return worst[0], true, nil
}
