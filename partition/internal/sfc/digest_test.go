package sfc

import (
	"cmp"
	"fmt"
	"math/rand/v2"
	"slices"
	"testing"

	"github.com/meander/meander/partition/internal/problem"
)

// Pages are of one part, mixed, too mixed to sum up, weightless and being closed.
func TestTheDigestTellsWhatThePointsDo(t *testing.T) {
	c, rng := drifted(t, 60_000, 50, 0.1, 2.5), rand.New(rand.NewPCG(3, 4))
	for i := range c.Count() {
		switch x := c.Point(i); {
		case x[1] > 0.8:
			c.Current[i] = rng.Int32N(60)
		case x[1] > 0.6:
			c.Weights[i] = float64(i % 2 * int(2*x[0]))
		case x[1] < 0.15:
			c.Current[i] = 50 + int32(i%2*int(2*x[0]))
		}
	}
	c.OnRanks(t, 3, func(env problem.Env, p *problem.Problem, _ []int) error {
		var m Method
		defer m.Release()
		loads, err1 := p.Weights[0].Loads(env, p.Current, p.Parts())
		sorted, err2 := m.sorter.Sort(newCurve(env, p, alignedFrame(p.Points.Bounds)).input())
		quick, err3 := heldPartsOf(env, p, sorted, p.Current)
		r, total := newRanges(p, p.Targets.Open(), sorted.Chain.Weight), sorted.Chain.Weight
		cuts, err4 := sorted.Nearest(r.ideal(total))
		plain := *quick
		r.cuts, plain.digest = cuts, digest{}
		tell := func(h *heldParts) string {
			var medians []int
			starts, err1 := h.startsAboutMedians(loads, func(part int32, median int) { medians = append(medians, int(part), median) })
			overlaps, err2 := h.overlaps(r)
			return fmt.Sprint(starts, medians, overlaps, err1, err2)
		}
		if got, want := tell(quick), tell(&plain); got != want || len(slices.Compact(quick.digest.ends)) < 20 {
			return fmt.Errorf("a digest of %d sums tells\n%s\nand the points\n%s", len(quick.digest.sums), got, want)
		}
		return cmp.Or(err1, err2, err3, err4)
	})
}
