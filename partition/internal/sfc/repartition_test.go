package sfc

import (
	"cmp"
	"fmt"
	"math"
	"slices"
	"testing"

	"github.com/meander/meander/partition/internal/methodtest"
	"github.com/meander/meander/partition/internal/problem"
)

func plain() problem.Improver { return &Method{} }

// drifted returns ranges whose points have flowed along the first axis within their
// box, and of which some have gained weight.
func drifted(t *testing.T, n, parts int, speed, gain float64) methodtest.Case {
	c := methodtest.Random(5, n, 2, parts)
	copy(c.Coords, []float64{0, 0, 1, 1})
	c.Current = c.Solve(t, 1, plain).Parts
	for i := range n {
		if c.Point(i)[1] < 0.3 {
			c.Weights[i] = gain
		}
	}
	return c.Moved(func(x []float64) { x[0] += speed * x[0] * (1 - x[0]) })
}

// The flow carries more than a part's weight across the middle of the curve, so the
// loads alone would misplace the parts.
func TestPlacesFollowFromStraysAsFromASort(t *testing.T) {
	c := drifted(t, 100_000, 300, 0.02, 1.5)
	for i := 0; i < c.Count(); i += 500 {
		c.Current[i] = 1000 // being closed
	}
	c.Threads = 2
	c.OnRanks(t, 3, func(env problem.Env, p *problem.Problem, _ []int) error {
		var m Method
		defer m.Release()
		curve := newCurve(env, p, alignedFrame(p.Points.Bounds))
		loads, err1 := p.Weights[0].Loads(env, p.Current, p.Parts())
		s, err2 := new(Method).takeSample(env, p, current{p.Current, loads, new(problem.Given)})
		v, err3 := m.surveyOf(env, s, curve.frame)
		l := newLocator(curve, v, p.Current)
		l.scan()
		places, err4 := l.places(loads)
		sorted, err5 := m.sorter.Sort(curve.input())
		held, err6 := heldPartsOf(env, p, sorted, p.Current)
		starts, err7 := held.startsAboutMedians(loads, func(int32, int) {})
		off := 0.0
		for part, start := range starts {
			off += math.Abs(places[part].Start-float64(start)) / float64(loads[part].Weight) / float64(len(starts))
		}
		if off > 0.01 || v.strayShare < 0.02 || v.strayShare > 0.2 {
			return fmt.Errorf("places are off by %g of a part, with %g of the points astray", off, v.strayShare)
		}
		return cmp.Or(err1, err2, err3, err4, err5, err6, err7)
	})
}

func TestFinePointsGetTheSamePartsBySelectionAsByTheSort(t *testing.T) {
	for _, test := range []struct {
		parts       int
		speed, gain float64
	}{{20, 0, 1.3}, {100, 0, 4}, {100, 0.004, 1.7}, {300, 0.002, 1.2}} {
		c := drifted(t, 60_000, test.parts, test.speed, test.gain)
		selected := c.Check(t, plain)
		sorted := c.Solve(t, 2, func() problem.Improver { return &Method{Positions: true} })
		if !slices.Equal(selected.Parts, sorted.Parts) || c.Imbalance(selected.Parts) > 1.03 {
			t.Errorf("%+v: the parts differ, or the imbalance is %g", test, c.Imbalance(selected.Parts))
		}
		c.OnRanks(t, 1, func(env problem.Env, p *problem.Problem, _ []int) error {
			env.Clock = new(problem.Clock)
			_, err := plain().Improve(env, p, slices.Clone(p.Current))
			if slices.ContainsFunc(env.Clock.Phases, func(p problem.Phase) bool { return p.Name == "sort" }) {
				return fmt.Errorf("%+v: all points were sorted", test)
			}
			return err
		})
	}
}
