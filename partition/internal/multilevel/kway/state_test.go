package kway_test

import (
	"fmt"
	"math"
	"slices"
	"testing"

	"github.com/meander/meander/internal/idmap"
	"github.com/meander/meander/partition/internal/multilevel/kway"
	"github.com/meander/meander/partition/internal/multilevel/stagetest"
)

var quarters = stagetest.Grid{Side: 40, Parts: 4, Part: func(x, y int) int { return x/20 + y/20*2 }}

// stir moves one vertex in seven at random, and checks every gain by the rows.
func stir(s *kway.State) error {
	for round := range uint64(3) {
		for v := range int32(s.Graph.N) {
			if lot := idmap.Mix(uint64(s.Graph.Number(v)) + round<<32); lot%7 == 0 {
				s.Move(v, int32(lot>>62))
			}
		}
		if err := s.Commit(); err != nil {
			return err
		}
	}
	for _, e := range s.Border {
		var links [4]int64
		for _, u := range s.Graph.Neighbors(e.Vertex) {
			links[s.Parts[u]] += stagetest.Unit
		}
		inside := links[s.Parts[e.Vertex]]
		links[s.Parts[e.Vertex]] = 0
		if best := slices.Max(links[:]); best == 0 != (e.To < 0) || best > 0 && (e.Gain != best-inside || int(e.To) != slices.Index(links[:], best)) {
			return fmt.Errorf("%+v has the links %v", e, links)
		}
	}
	return nil
}

func TestFiguresAndGainsFollowTheMoves(t *testing.T) {
	if r := quarters.Run(t, stir); r.Cut < 500 {
		t.Errorf("the cut is only %d", r.Cut)
	}
}

func TestRevertGoesBackToTheBest(t *testing.T) {
	r := quarters.Run(t, func(s *kway.State) error {
		if err := stir(s); err != nil {
			return err
		}
		s.KeepIfBetter()
		return s.Revert()
	})
	if r.Cut != 80 {
		t.Errorf("the cut is %d", r.Cut)
	}
}

// Each weight is worst in another part, which another rank keeps.
func TestASparseLedgerScoresEveryWeight(t *testing.T) {
	tiles := stagetest.Grid{Side: 50, Parts: 625, Ranks: 35, Tolerance: 1, Part: func(x, y int) int { return x/2 + y/2*25 }}
	tiles.Weights = func(x, y int) []int64 { return []int64{1 + 625*kway.Bit(x+y == 0), 1 + 2500*kway.Bit(x+y == 98)} }
	tiles.Run(t, func(s *kway.State) error {
		if known := len(s.Ledger.Known); s.Graph.Comm.Size() > 1 && known > tiles.Parts/3 {
			return fmt.Errorf("a rank hears of %d parts", known)
		}
		if want := (629.0/5 - 1) + (2504.0/8 - 1); math.Abs(s.Score.Worst-want) > 1e-9 {
			return fmt.Errorf("the worst fractions add up to %g, want %g", s.Score.Worst, want)
		}
		return s.KnowAll()
	})
}

func TestScoresPutEmptyPartsBeforeBalanceBeforeTheCut(t *testing.T) {
	scores := []kway.Score{{Cost: 1}, {Cost: 9}, {Overcut: 1}, {Worst: 0.1, Excess: 5}, {Worst: 0.2, Excess: 1}, {Emptied: 1}}
	for i, score := range scores[1:] {
		if !scores[i].Better(score) || score.Better(scores[i]) {
			t.Errorf("%+v should beat %+v", scores[i], score)
		}
	}
}
