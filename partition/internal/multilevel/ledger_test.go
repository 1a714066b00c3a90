package multilevel

import (
	"slices"
	"testing"

	"github.com/meander/meander/partition/internal/methodtest"
	"github.com/meander/meander/partition/internal/problem"
)

// With so many parts and ranks, each rank hears only of the parts near it.
func TestASparseLedgerGivesThePartsOfOneRank(t *testing.T) {
	const side, tile, parts, ranks = 138, 6, 529, 35
	tiles := func(weights ...func(distance float64) float64) methodtest.Case {
		c := weighed(parts, side, func(d float64) (all []float64) {
			for _, weight := range weights {
				all = append(all, weight(d))
			}
			return all
		})
		for i := range c.Count() {
			c.Current = append(c.Current, int32(i/side/tile*(side/tile)+i%side/tile))
		}
		return c
	}
	packed := tiles(func(d float64) float64 { return float64(1 + 11*(int(d*1e6)%5/4)) })
	tight := tiles(func(d float64) float64 { return 1 + 30*max(0, 0.2-d) + d })
	tight.Tolerance = 1.001
	// With as many closed parts again, the ranks that hold parts are not those that keep them.
	graded := tiles(func(d float64) float64 { return 1 + d/3 })
	graded.Parts, graded.Sizes = 2*parts, slices.Concat(slices.Repeat([]float64{1}, parts), make([]float64, parts))
	emptied := tiles(func(float64) float64 { return 1 })
	emptied.Threads = 2
	for i, part := range emptied.Current {
		emptied.Current[i] = max(part, 30)
	}
	// The second weight is missing far out, so it must leap as well as be pressed along.
	two := tiles(func(d float64) float64 { return 1 + d/3 }, func(d float64) float64 { return max(0, 0.8-d) })
	twoGraded := tiles(func(d float64) float64 { return 1 + d/3 }, func(d float64) float64 { return 2 - d/3 })
	twoGraded.Parts, twoGraded.Sizes = graded.Parts, graded.Sizes
	for name, test := range map[string]struct {
		methodtest.Case
		method func() problem.Improver
	}{
		"with flows":         {graded, like(Method{Strong: true, Connected: true, MoveCost: 0.01})},
		"with leaps":         {packed, automatic},
		"with concessions":   {tight, automatic},
		"with empty parts":   {emptied, automatic},
		"with two weights":   {two, automatic},
		"with two and flows": {twoGraded, like(Method{Strong: true, MoveCost: 0.01})},
	} {
		t.Run(name, func(t *testing.T) {
			if testing.Short() && test.Threads < 2 {
				t.Skip("slow with the race detector")
			}
			if got, want := test.Solve(t, ranks, test.method), test.Solve(t, 1, test.method); !slices.Equal(got.Parts, want.Parts) {
				t.Errorf("%d ranks give other parts than one, with a cut of %g against %g", ranks, *got.EdgeCut, *want.EdgeCut)
			}
		})
	}
}
