package sfc

import (
	"math"
	"slices"

	"github.com/meander/meander/partition/internal/chain"
	"github.com/meander/meander/partition/internal/problem"
)

// A probe fills each range in turn up to its limit. It returns nil if points are left
// over, and else what it knows of the imbalance.
type probe func(limits []int64) (*bracket, error)

// bracket holds a value between its ends.
type bracket struct {
	least, most float64
}

// raiseLowerBound bisects until slack times the bound can be met. The parts depend on each
// of its trials, so it returns chain.ErrHidden if a probe leaves one in doubt. It is collective.
func (r *ranges) raiseLowerBound(total int64, try probe) error {
	const margin = 1 + 1e-9 // over rounding
	// With room for one more point in every part, no cut can be in the way.
	upper := (1 + float64(r.weights.Heaviest)/float64(total)/slices.Min(r.targets.Fractions)) * margin
	for trial := r.lowerBound * slack; upper > r.lowerBound*slack; {
		found, err := try(r.targets.Limits(total, trial))
		if err != nil {
			return err
		}
		if found == nil {
			r.lowerBound = trial
		} else if upper = min(trial, found.most*margin); found.least < found.most && upper > r.lowerBound*slack {
			return chain.ErrHidden
		}
		if found != nil && upper*slack < trial {
			trial = upper / slack * margin // loads come in coarse steps, so this may be the best
		} else {
			trial = math.Sqrt(r.lowerBound * upper)
		}
	}
	return nil
}

// probeOf returns the probe of a whole chain, which leaves no doubt.
func (r *ranges) probeOf(ch *chain.Chain) probe {
	return func(limits []int64) (*bracket, error) {
		fullest, found, err := ch.Fit(limits, func(j int, load int64) float64 { return r.targets.Ratio(j, load, ch.Weight) })
		if !found || err != nil {
			return nil, err
		}
		imbalance := max(fullest, 1)
		return &bracket{imbalance, imbalance}, nil
	}
}

// probeOfOutline returns a probe that sees the loads of only the first ranges. Where all
// weights are a few units, one of those is mostly as full as any can be.
func (r *ranges) probeOfOutline(env problem.Env, o *chain.Outline, local int, total int64) probe {
	var unit int64 // 0 until a trial fails: the search ends if the first fits
	return func(limits []int64) (_ *bracket, err error) {
		if r.weights.Heaviest > slices.Min(limits) {
			return nil, chain.ErrHidden
		}
		loads, found, err := o.Fit(limits)
		if !found && err == nil && unit == 0 {
			unit, err = r.weights.Unit(env, local)
		}
		if !found {
			return nil, err
		}
		b := bracket{1, 1}
		for j, load := range loads {
			b.least = max(b.least, r.targets.Ratio(j, load, total))
		}
		for j, limit := range limits {
			b.most = max(b.most, r.targets.Ratio(j, limit&-max(unit, 1), total))
		}
		return &b, nil
	}
}
