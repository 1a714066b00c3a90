package contiguity_test

import (
	"cmp"
	"slices"
	"testing"

	"github.com/meander/meander/partition/internal/multilevel/balance"
	"github.com/meander/meander/partition/internal/multilevel/contiguity"
	"github.com/meander/meander/partition/internal/multilevel/jet"
	"github.com/meander/meander/partition/internal/multilevel/kway"
	"github.com/meander/meander/partition/internal/multilevel/stagetest"
)

func joined(s *kway.State) error {
	refiner := &jet.Refiner{State: s, Balancer: &balance.Balancer{State: s}}
	return (&contiguity.Joiner{State: s, Refiner: refiner, Effort: jet.Effort{Rounds: 6, Loss: 8}}).Join()
}

// island is two halves, with a square of part 0 inside part 1, across two ranks.
func island(x, y int) int { return int(kway.Bit(x >= 20 && (x/4 != 7 || y/4 != 2))) }

func TestAStrayPieceJoinsThePartRoundIt(t *testing.T) {
	if r := (stagetest.Grid{Side: 40, Parts: 2, Part: island}).Run(t, joined); r.Cut != 40 {
		t.Errorf("the cut is %d", r.Cut)
	}
}

func TestThePartMakesRoomForIt(t *testing.T) {
	wider := func(x, y int) int { return int(kway.Bit(x >= 19 && (x/4 != 7 || y/10 != 1))) }
	r := stagetest.Grid{Side: 40, Parts: 2, Part: wider, Tolerance: 1.01}.Run(t, joined)
	if r.Parts[15*40+30] != 1 || slices.Max(r.Loads) > 808 {
		t.Errorf("the cut is %d, and the loads %v", r.Cut, r.Loads)
	}
}

func TestAPieceWithAFixedVertexStays(t *testing.T) {
	fixed := func(x, y int) int { return int(kway.Bit(x == 29 && y == 9 || x+y == 0)) - 1 }
	if r := (stagetest.Grid{Side: 40, Parts: 2, Part: island, Fixed: fixed}).Run(t, joined); r.Cut != 56 {
		t.Errorf("the cut is %d", r.Cut)
	}
}

// With so many ranks and parts, a rank hears of only the loads near it.
func TestOnlyTheStraysThatFitJoin(t *testing.T) {
	const side, fits, tooLarge = 340, 5*340 + 5, 335*340 + 325
	tile := func(x, y int) int { return y/10*(side/20) + x/20 }
	free := map[int]int{fits: 1, tooLarge: 200, tooLarge + 1: 200}
	// These leave the last tile no room, and part 200 enough.
	lent := map[int]int{335*side + 319: 577, 336*side + 319: 577, 337*side + 319: 577, 115*side + 260: 199}
	part := func(x, y int) int { return cmp.Or(free[y*side+x], lent[y*side+x], tile(x, y)) }
	fixed := func(x, y int) int {
		if free[y*side+x] > 0 {
			return -1
		}
		return part(x, y)
	}
	r := stagetest.Grid{Side: side, Parts: 578, Part: part, Fixed: fixed, Tolerance: 1.006, Ranks: 34}.Run(t, joined)
	if r.Parts[fits] != 0 || r.Parts[tooLarge] != 200 {
		t.Errorf("the strays are in parts %d and %d", r.Parts[fits], r.Parts[tooLarge])
	}
}
