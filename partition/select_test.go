package partition_test

import (
	"cmp"
	"testing"

	"pgregory.net/rapid"

	"github.com/meander/meander/internal/mpitest"
	"github.com/meander/meander/mpi"
	"github.com/meander/meander/partition"
)

// selectRegardless runs selection with no forecast and no fallback, and holds
// any result to the sort's.
func (p problem) selectRegardless(t mpitest.T, ranks int) (s partition.Selection) {
	t.Helper()
	hands := dealOut(p.size(), ranks, 5)
	mpitest.Run(t, ranks, func(c *mpi.Comm) error {
		partitioner, err := partition.New(c)
		if err != nil {
			return err
		}
		defer partitioner.Close()
		want, err := p.call(c, hands[c.Rank()])
		got, again := partitioner.SelectRegardless(p.pick(hands[c.Rank()]), p.opt)
		if c.Rank() == 0 {
			s = got
		}
		if err := cmp.Or(err, again); err != nil || !got.Done {
			return err
		}
		return sameResult(got.Result, want)
	})
	return s
}

// The fallback would hide a selection that never finishes, so those that do are counted.
func TestSelectionItselfEqualsTheSort(t *testing.T) {
	tried, done := 0, 0
	rapid.Check(t, func(t *rapid.T) {
		p := drawProblem(t, 4000, rapid.SampledFrom([]int{3, 40, 200}).Draw(t, "parts"))
		if p.size() <= 16*p.opt.Parts {
			t.Skip("selection is never tried")
		}
		if tried++; p.selectRegardless(t, rapid.IntRange(1, 4).Draw(t, "ranks")).Done {
			done++
		}
	})
	if 5*done < tried {
		t.Errorf("selection finished %d of %d problems", done, tried)
	}
}

func TestTheFallbackIsForeseen(t *testing.T) {
	points := randomPoints(13, 100_000, 2)
	for _, test := range []struct {
		name string
		problem
		fallsBack bool
	}{
		{"equal weights", points.with(inParts(1000)), false},
		{"light points", points.weighing(1, 2, 3, 4).with(inParts(16)), false},
		{"light points, some of no weight", points.weighing(0, 1, 2).with(inParts(16)), false},
		{"heavy points", points.weighing(1, 2, 3, 50).with(inParts(256)), true},
	} {
		if s := test.selectRegardless(t, 2); s.Foreseen != test.fallsBack || s.Done == test.fallsBack {
			t.Errorf("%s: fallback foreseen %t, selection done %t", test.name, s.Foreseen, s.Done)
		}
	}
}
