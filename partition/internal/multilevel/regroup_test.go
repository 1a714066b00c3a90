package multilevel

import (
	"testing"

	"github.com/meander/meander/partition/internal/methodtest"
)

// With blocks of some 8 points, this grid has as many as a graph of a billion points.
func TestManyBlocksCostLittleCutAndMovement(t *testing.T) {
	if testing.Short() {
		t.Skip("slow with the race detector")
	}
	c, manyBlocks := methodtest.Grid(16, 56, 56, 56), like(Method{AutoCost: true, largestBlock: 64})
	usual, fresh := c.Solve(t, 1, automatic), c.Check(t, manyBlocks)
	if *fresh.EdgeCut > 1.3**usual.EdgeCut {
		t.Errorf("the cut is %g, and %g with a single block", *fresh.EdgeCut, *usual.EdgeCut)
	}
	two := weighed(8, 400, func(d float64) []float64 { return []float64{1, 1 + 9*d} })
	if got, want := two.Solve(t, 2, manyBlocks), two.Solve(t, 1, automatic); *got.EdgeCut > 1.5**want.EdgeCut || two.Imbalance(got.Parts) > 1.03 {
		t.Errorf("with two weights the cut is %g against %g, and the imbalance %g", *got.EdgeCut, *want.EdgeCut, two.Imbalance(got.Parts))
	}
	c.Current = usual.Parts
	for i, part := range c.Current {
		if part < 2 {
			c.Weights[i] = 1.1
		}
	}
	if again := c.Check(t, manyBlocks); c.MovedShare(again.Parts) > 0.05 || *again.EdgeCut > 1.1**usual.EdgeCut {
		t.Errorf("%g of the points move, and the cut goes from %g to %g", c.MovedShare(again.Parts), *usual.EdgeCut, *again.EdgeCut)
	}
}
