package proximity_test

import (
	"testing"

	"github.com/meander/meander/partition/internal/methodtest"
	"github.com/meander/meander/partition/internal/problem"
	"github.com/meander/meander/partition/internal/proximity"
	"github.com/meander/meander/partition/internal/sfc"
)

func TestKeeperCopiesOnlyPartsThatChange(t *testing.T) {
	c := methodtest.Random(1, 5000, 3, 8)
	curve := func() problem.Improver { return new(sfc.Method) }
	ranges := c.Solve(t, 1, curve).Parts
	for wantCopy, current := range map[bool][]int32{false: ranges, true: make([]int32, c.Count())} {
		c.Current = current
		c.OnRanks(t, 1, func(env problem.Env, p *problem.Problem, _ []int) error {
			keeper, copied := proximity.Keeper{Improver: curve(), Otherwise: newMethod().(proximity.Method)}, false
			defer keeper.Release()
			room := func(n int) []int32 { copied = true; return make([]int32, n) }
			_, err := problem.ImproveInPlace(env, keeper, p, p.Current, &problem.Given{Room: room})
			if copied != wantCopy {
				t.Errorf("copied is %v, want %v", copied, wantCopy)
			}
			return err
		})
	}
}
