package chain

import (
	"errors"
	"math"
	"slices"
)

// Settle returns valid cuts near the wanted weights, for limits that fit.
//
// A part that is too heavy can shed items forwards or backwards, and either may
// push on through its neighbours. Settle tries both, and takes for each such
// run of cuts the one that strays less.
func (ch *Chain) Settle(wanted, limits []int64) (Cuts, error) {
	nearest, err := ch.Nearest(wanted)
	if err != nil {
		return Cuts{}, err
	}
	return ch.SettleFrom(nearest, wanted, limits)
}

// SettleFrom is Settle where the nearest cuts are known. It may change them.
func (ch *Chain) SettleFrom(nearest Cuts, wanted, limits []int64) (Cuts, error) {
	if ch.fillsParts(limits) {
		separate(nearest, wanted)
	}
	early, err := ch.approach(nearest.Position, limits, 0, ch.raise, ch.lower)
	if err != nil {
		return Cuts{}, err
	}
	late, err := ch.approach(nearest.Position, limits, ch.Count, ch.lower, ch.raise)
	if err != nil {
		return Cuts{}, err
	}
	takeNearer(early, late, wanted)
	return early, nil
}

// separate spreads forwards the cuts that coincide just after a heavy item, so
// that none has to cross it. It leaves their weights stale.
func separate(cuts Cuts, wanted []int64) {
	at, pushed := cuts.Position, false
	for j := 1; j < len(at)-1; j++ {
		pushed = at[j] <= at[j-1] && (pushed || cuts.Weight[j] > wanted[j])
		if pushed {
			at[j] = at[j-1] + 1
		}
	}
}

type shift func(cuts, limits []int64) (bool, error)

// approach moves cuts towards one end of the chain until they are valid. If some
// lie beyond the valid cuts nearest to that end, they start from those.
func (ch *Chain) approach(wanted, limits []int64, end int64, away, towards shift) (Cuts, error) {
	cuts := slices.Clone(wanted)
	switch valid, err := towards(cuts, limits); {
	case err != nil:
		return Cuts{}, err
	case ch.hidden.doubtful():
		return Cuts{}, ErrHidden
	case valid:
		return ch.at(cuts)
	}
	cuts = slices.Repeat([]int64{end}, len(wanted))
	if err := must(away(cuts, limits)); err != nil {
		return Cuts{}, err
	}
	for j, position := range wanted {
		if (position > cuts[j]) == (end == 0) {
			cuts[j] = position
			ch.hidden.forget(j)
		}
	}
	if err := must(towards(cuts, limits)); err != nil {
		return Cuts{}, err
	}
	if ch.hidden.doubtful() {
		return Cuts{}, ErrHidden
	}
	return ch.at(cuts)
}

func must(valid bool, err error) error {
	if err == nil && !valid {
		return errors.New("chain: no cuts meet the limits")
	}
	return err
}

// takeNearer copies b over a wherever it is nearer to wanted, a run at a time
// between two cuts that they share. That keeps a valid.
func takeNearer(a, b Cuts, wanted []int64) {
	start, gain := 0, 0.0
	for j, weight := range wanted {
		gain += math.Abs(float64(a.Weight[j]-weight)) - math.Abs(float64(b.Weight[j]-weight))
		if a.Position[j] != b.Position[j] {
			continue
		}
		if gain > 0 {
			copy(a.Position[start:j], b.Position[start:j])
			copy(a.Weight[start:j], b.Weight[start:j])
		}
		start, gain = j, 0
	}
}
