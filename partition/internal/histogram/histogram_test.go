package histogram_test

import (
	"fmt"
	"slices"
	"testing"

	"github.com/meander/meander/internal/route"
	"github.com/meander/meander/partition/internal/histogram"
	"github.com/meander/meander/partition/internal/methodtest"
	"github.com/meander/meander/partition/internal/problem"
)

// The classifier labels each point with the third of the weight in which it starts.
func TestRoundsFindWeightedQuantiles(t *testing.T) {
	const n, third = 30_000, 20_000
	c := methodtest.Random(1, n, 1, 1).Weighing(1, 2, 3)
	c.Threads = 2
	for name, keys := range methodtest.KeySets(n) {
		want, before := make([]int32, n), 0.0
		for _, i := range keys.Sorted() {
			want[i], before = int32(before/third), before+c.Weights[i]
		}
		for _, ranks := range []int{1, 3} {
			c.OnRanks(t, ranks, func(env problem.Env, p *problem.Problem, hand []int) error {
				got, rounds, err := quantiles(keys.Input(env, p, hand), third)
				if err == nil && (rounds > 12 || !slices.Equal(got, route.Picked(want, hand, 1))) {
					return fmt.Errorf("%s keys: wrong labels, or too many rounds: %d", name, rounds)
				}
				return err
			})
		}
	}
}

func quantiles(in histogram.Input, step float64) (labels []int32, rounds int, err error) {
	classify := func(v *histogram.Interval) (int32, int64) {
		first := int32(in.Weights.Float(v.Before.Weight) / step)
		if v.Size.Count > 1 && in.Weights.Float(v.Before.Weight+v.Size.Weight) > float64(first+1)*step {
			return histogram.Undecided, 0
		}
		return first, 0
	}
	var space histogram.Workspace
	defer space.Release()
	labels = make([]int32, in.Census.Local)
	h, err := space.Take(in, 64, 64, labels, nil)
	if err != nil {
		return nil, 0, err
	}
	r, binLabels := h.Classify(classify)
	for r.Activate(h, binLabels, labels); err == nil && r.Pending() > 0; rounds++ {
		err = r.Round(64, classify)
	}
	return labels, rounds, err
}
