package sfc

import (
	"cmp"
	"slices"

	"github.com/meander/meander/internal/route"
	"github.com/meander/meander/mpi"
	"github.com/meander/meander/partition/internal/problem"
)

const (
	// maxStrayShare is the share of stray points up to which parts are nearly ranges.
	maxStrayShare = 0.05
	// scatteredShare is that from which a part's place says nothing of its points.
	scatteredShare = 0.85
)

// survey is what a sample tells of how the current parts lie along a curve.
type survey struct {
	// order has the sampled parts by their medians, and medians has the keys of those.
	order   []int32
	medians []uint64
	// strayShare is the share of the sample that lies further from its part's median
	// than it could if the part were a range.
	strayShare float64
	// exact reports that all points are known to be ranges. There are then no medians.
	exact bool
}

func (v *survey) nearlyRanges() bool {
	return v.strayShare <= maxStrayShare
}

// surveyOfRanges returns what a sample would tell, if the parts are ranges that share no spot,
// and otherwise nil. None may be closed. It is collective.
func (c *curve) surveyOfRanges(now current) (*survey, error) {
	c.env.Clock.Enter("survey")
	l, err := c.layoutOf(now.parts)
	if err != nil || l.overlap >= 0 {
		return nil, err
	}
	// A part that the sample missed would have no place.
	if sampled, err := sampledParts(c.env, c.p, now); err != nil || sampled < len(l.labels) {
		return nil, err
	}
	return &survey{order: l.labels, exact: true}, nil
}

// surveyOf lays a sample along a frame's curve. It is collective.
func (m *Method) surveyOf(env problem.Env, s *sample, f *frame) (*survey, error) {
	if s.Total == 0 {
		return &survey{}, nil
	}
	if v, err := m.surveyor.survey(env, s, f); v != nil || err != nil {
		return v, err
	}
	return m.surveyBySort(env, s, f)
}

// surveyBySort is collective.
func (m *Method) surveyBySort(env problem.Env, s *sample, f *frame) (*survey, error) {
	env.Clock = nil
	sorted, err := m.sorter.Sort(newCurve(env, s.Problem, f).input())
	if err != nil {
		return nil, err
	}
	held, err := heldPartsOf(env, s.Problem, sorted, s.parts)
	if err != nil {
		return nil, err
	}
	loads, err := s.Weights[0].Loads(env, s.parts, s.Parts())
	if err != nil {
		return nil, err
	}
	keys := make([]uint64, s.Parts()+1) // and last the number of strays
	starts, err := held.startsAboutMedians(loads, func(part int32, median int) { keys[part] = sorted.Key(median) })
	if err != nil {
		return nil, err
	}
	for i, part := range held.parts {
		if offset := sorted.Chain.Before + sorted.Sums[i] - starts[part]; offset < 0 || offset >= loads[part].Weight {
			keys[s.Parts()]++
		}
	}
	if err := mpi.AllReduce(env.Comm, keys, mpi.Sum); err != nil {
		return nil, err
	}
	v := &survey{order: make([]int32, 0, s.Parts()), strayShare: float64(keys[s.Parts()]) / float64(s.Total)}
	for part := range int32(s.Parts()) {
		if loads[part].Count > 0 {
			v.order = append(v.order, part)
			starts[part] += loads[part].Count / 2 * s.Weights[0].Heaviest
		}
	}
	slices.SortFunc(v.order, func(a, b int32) int { return cmp.Compare(starts[a], starts[b]) })
	v.medians = route.Picked(keys, v.order, 1)
	return v, nil
}
