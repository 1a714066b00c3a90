package sfc

import (
	"slices"

	"github.com/meander/meander/partition/internal/chain"
	"github.com/meander/meander/partition/internal/problem"
	"github.com/meander/meander/partition/internal/samplesort"
)

// sortedAxis is the order point by point. Its methods are collective.
type sortedAxis struct {
	*heldParts
	search *chain.Chain // the weights, in the form to search in
	fitted *ranges      // the last whose lower bound was searched for
}

// shiftSorted returns balanced ranges near any given parts. It is collective.
func shiftSorted(env problem.Env, p *problem.Problem, sorted *samplesort.Sorted, v *survey, parts []int32, loads []problem.Load) (_ *ranges, err error) {
	env.Clock.Enter("cuts")
	a := new(sortedAxis)
	if a.heldParts, err = heldPartsOf(env, p, sorted, parts); err != nil {
		return nil, err
	}
	if a.search, err = sorted.Chain.ForSearch(p.Targets.Reordered(p.Targets.Open()).Fractions); err != nil {
		return nil, err
	}
	starts, err := a.startsAboutMedians(loads, func(int32, int) {})
	if err != nil {
		return nil, err
	}
	s := &shifter{p: p, total: a.chain.Weight, places: placesFrom(starts, loads), axis: a}
	search := s.bestOfTwoStarts
	if v.strayShare >= scatteredShare {
		search = s.cutAnew
	}
	r, err := search()
	if err != nil {
		return nil, err
	}
	return r, a.spareWeightless(r)
}

func (a *sortedAxis) nearest(wanted []int64) (chain.Cuts, error) {
	return a.search.Nearest(wanted)
}

func (a *sortedAxis) settle(wanted, limits []int64) (chain.Cuts, error) {
	return a.search.Settle(wanted, limits)
}

// limits returns those of the tolerance if r can meet them. Otherwise it raises
// r.lowerBound, and returns the best that r can meet.
func (a *sortedAxis) limits(r *ranges) ([]int64, error) {
	total, tolerance, try := a.chain.Weight, a.p.Tolerance, r.probeOf(a.search)
	if a.fitted != nil && slices.Equal(a.fitted.targets.Fractions, r.targets.Fractions) {
		r.lowerBound = a.fitted.lowerBound
	} else if fit, err := try(r.targets.Limits(total, tolerance)); err != nil {
		return nil, err
	} else if fit != nil {
		r.lowerBound = 0 // of no interest, and below any tolerance
	} else {
		r.lowerBound = max(r.lowerBound, tolerance)
		if err := r.raiseLowerBound(total, try); err != nil {
			return nil, err
		}
	}
	a.fitted = r
	return r.targets.Limits(total, max(tolerance, r.lowerBound*slack)), nil
}
