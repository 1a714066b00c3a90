package problem

import "testing"

func TestWeightsAreAlikeOnlyInOneScaleAndWidth(t *testing.T) {
	unequal, equal := newWeights(nil, 1, 3, 1000), EqualWeights(1, 1000)
	for name, test := range map[string]struct {
		a, b *Weights
		want bool
	}{
		"other extremes":           {unequal, newWeights(nil, 0, 2.5, 900), true},
		"another scale":            {unequal, newWeights(nil, 1, 5, 1000), false},
		"fewer and heavier points": {unequal, newWeights(nil, 1, 6, 500), false},
		"another equal weight":     {equal, EqualWeights(7, 900), true},
		"more equal points":        {equal, EqualWeights(1, 2000), false},
	} {
		if test.a.Like(test.b) != test.want {
			t.Errorf("%s: Like is %v", name, !test.want)
		}
	}
}
