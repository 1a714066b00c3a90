package partition_test

import (
	"errors"
	"math"
	"slices"
	"testing"

	"github.com/meander/meander/internal/mpitest"
	"github.com/meander/meander/mpi"
	"github.com/meander/meander/partition"
)

// loopTotals are sums over the steps of a run.
type loopTotals struct {
	moved, broken    int
	cut, cutOfRanges float64
}

// runLoop balances a grid as a ring of costly cells spreads over it.
func runLoop(t *testing.T, ranks, steps int, opt partition.Options) (totals loopTotals) {
	n := gridNetwork(80, 80, nil)
	n.weights, n.home = make([]float64, len(n.links)), n.stripes(opt.Parts)
	d := n.deal(ranks, 1)
	for step := range steps + 1 {
		for i := range n.weights {
			n.weights[i] = 1
			if math.Abs(math.Hypot(n.coords[2*i], n.coords[2*i+1])-float64(30+2*step)) < 6 {
				n.weights[i] = 3
			}
		}
		ranges, now := n.repartitioned(t, d, opt), opt
		if step == 0 {
			now.MoveCost = 0 // the data has no home yet
		}
		r := n.refined(t, d, ranges, now)
		if r.Imbalance > opt.Tolerance {
			t.Fatalf("step %d: the imbalance is %v", step, r.Imbalance)
		}
		if q := n.counted(r.Parts, opt.Parts); step > 0 {
			totals.cut, totals.broken = totals.cut+q.EdgeCut, totals.broken+q.DisconnectedParts
			totals.cutOfRanges += n.counted(ranges, opt.Parts).EdgeCut
			for i, part := range r.Parts {
				if part != n.home[i] {
					totals.moved++
				}
			}
		}
		n.home = r.Parts
	}
	return totals
}

// repartitioned runs Repartition from the homes, and returns all points' parts.
func (n *network) repartitioned(t *testing.T, d dealing, opt partition.Options) []int32 {
	parts := make([]int32, len(n.links))
	mpitest.Run(t, len(d.held), func(c *mpi.Comm) error {
		g, current := n.share(d, c.Rank(), n.home)
		points := partition.Points{Dim: 2, IDs: g.IDs, Weights: g.Weights}
		for _, i := range d.held[c.Rank()] {
			points.Coords = append(points.Coords, n.coords[2*i:2*i+2]...)
		}
		r, err := partition.Repartition(c, points, current, opt)
		for place, part := range r.Parts {
			parts[d.held[c.Rank()][place]] = part
		}
		return err
	})
	return parts
}

func TestRepartitionThenRefineInALoop(t *testing.T) {
	if testing.Short() {
		t.Skip("too slow for -short")
	}
	const steps = 12
	opt := partition.Options{Parts: 12, Tolerance: 1.05}
	free := runLoop(t, 1, steps, opt)
	opt.MoveCost = 0.1
	charged := runLoop(t, 1, steps, opt)
	t.Logf("free: %+v; charged: %+v", free, charged)
	if free.cut >= free.cutOfRanges || 20*(free.broken+charged.broken) > 2*steps*opt.Parts {
		t.Errorf("refining did too little: %+v and %+v", free, charged)
	}
	if 2*charged.moved > free.moved || charged.cut > 1.2*free.cut {
		t.Errorf("a move cost gave %+v, against %+v without", charged, free)
	}
	if spread := runLoop(t, 3, steps, opt); spread != charged {
		t.Errorf("three ranks gave %+v, and one %+v", spread, charged)
	}
}

func TestRefinedPartsHaveNoLookUps(t *testing.T) {
	n := gridNetwork(20, 20, nil)
	d, opt := n.deal(1, 1), partition.Options{Parts: 5}
	r := n.refined(t, d, n.stripes(5), opt)
	if _, err := r.Cuts.Owner([]float64{1, 1}); !errors.Is(err, partition.ErrNoCuts) {
		t.Errorf("a look-up gave %v", err)
	}
	if n.home = r.Parts; !slices.Equal(n.repartitioned(t, d, opt), r.Parts) {
		t.Error("Repartition changed parts that were within the tolerance")
	}
}
