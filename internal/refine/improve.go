package refine

import "github.com/meander/meander/internal/graph"

// effort says how hard a level is worked.
type effort struct {
	rounds   int // at most
	patience int // rounds in a row without progress
	// daring is the loss at which a vertex still wishes to move, in sixteenths
	// of the weight of its edges into its own part.
	daring int64
}

// wish is a move that a vertex would like to make in this round.
type wish struct {
	gain  int64
	order uint32 // breaks ties
	to    int32  // 1 + the part, or 0 for no wish
}

var quick = 2
var prog = int64(1000)

// improve runs rounds of moves that ignore the limits, each followed by some
// rebalancing, and ends at the best partition seen. It is collective.
func (s *state) improve(e effort) error {
	if err := s.balance(); err != nil {
		return err
	}
	s.keepIfBetter()
	lowest := s.cut + s.tolls
	for round, idle := 0, 0; round < e.rounds && idle < e.patience; round++ {
		if err := s.moveTogether(e.daring); err != nil {
			return err
		}
		for try := 0; try < quick && s.overloaded(); try++ {
			if err := s.shed(false, 0); err != nil {
				return err
			}
		}
		s.keepIfBetter()
		if idle++; s.cut+s.tolls < lowest-lowest/prog {
			lowest, idle = s.cut+s.tolls, 0
		}
	}
	if s.cut+s.tolls < s.best.cost {
		if err := s.balance(); err != nil {
			return err
		}
		s.keepIfBetter()
	}
	return s.revert()
}

// moveTogether makes one round of moves. Vertices wish to move even at a small
// loss. Each then supposes that its neighbours with better wishes do move, and
// goes ahead if it loses nothing by that. So a stretch of border can cross a
// ridge that would stop any one of its vertices.
func (s *state) moveTogether(daring int64) error {
	s.round++
	wishers := s.makeWishes(daring)
	if err := graph.Share(s.g, s.wishes); err != nil {
		return err
	}
	s.movers = s.movers[:0]
	for _, v := range wishers {
		if s.gainAfterBetters(v) >= 0 {
			s.movers = append(s.movers, placement{v, s.parts[v]})
		}
	}
	for _, m := range s.movers {
		s.entryOf(m.vertex).rests = s.round + 1 // or it might just move back
		s.move(m.vertex, s.wishes[m.vertex].to-1)
	}
	for _, v := range wishers {
		s.wishes[v] = wish{}
	}
	if err := s.commit(); err != nil || s.score().emptied == 0 {
		return err
	}
	for _, m := range s.movers {
		if s.emptied(m.part) {
			s.move(m.vertex, m.part)
		}
	}
	return s.commit()
}

// makeWishes fills in the owned vertices' wishes, and returns those with one.
func (s *state) makeWishes(daring int64) []int32 {
	if s.wishes == nil {
		s.wishes = make([]wish, s.g.Span())
	}
	s.wishers = s.wishers[:0]
	for i := range s.entries {
		e := &s.entries[i]
		if e.to < 0 || e.rests >= s.round || -e.gain > e.inside/16*daring {
			continue
		}
		// The limits are only upper ones, so small parts would wither.
		if own := s.parts[e.vertex]; s.loads[own] < s.Targets[own]-s.Targets[own]/4 && s.loads[e.to] > s.Targets[e.to] {
			continue
		}
		order := graph.Mix(uint64(s.g.Number(e.vertex)) + uint64(s.round)<<48)
		s.wishes[e.vertex] = wish{e.gain, uint32(order), e.to + 1}
		s.wishers = append(s.wishers, e.vertex)
	}
	return s.wishers
}

// gainAfterBetters returns the gain of v's wish once all better wishes next to
// it have come true.
func (s *state) gainAfterBetters(v int32) int64 {
	mine := s.wishes[v]
	own, to, gain := s.parts[v], mine.to-1, mine.gain
	worth := func(part int32) int64 { return count(part == to) - count(part == own) }
	neighbors, weights := s.g.Edges(v)
	for j, u := range neighbors {
		theirs := &s.wishes[u]
		better := count(theirs.gain > mine.gain) | count(theirs.gain == mine.gain)&count(theirs.order > mine.order)
		gain += weights[j] * (worth(theirs.to-1) - worth(s.parts[u])) * (better & count(theirs.to != 0))
	}
	return gain
}

// count is 1 or 0, without a branch.
func count(holds bool) int64 {
	if holds {
		return 1
	}
	return 0
}
