package problem_test

import (
	"fmt"
	"testing"

	"github.com/meander/meander/partition/internal/methodtest"
	"github.com/meander/meander/partition/internal/problem"
)

func TestOnePointOnAnyRankSetsTheUnit(t *testing.T) {
	for _, finest := range []float64{2, 1, 0.25} {
		c := methodtest.Random(1, 3000, 2, 2).Weighing(0, 2, 6)
		c.Weights[1234] = 3 * finest
		c.OnRanks(t, 3, func(env problem.Env, p *problem.Problem, _ []int) error {
			w := p.Weights[0]
			unit, err := w.Unit(env, p.Local)
			if err == nil && w.Float(unit) != finest {
				err = fmt.Errorf("the unit is %g, want %g", w.Float(unit), finest)
			}
			return err
		})
	}
}
