package refine

import (
	"cmp"
	"slices"

	"github.com/meander/meander/internal/graph"
	"github.com/meander/meander/mpi"
)

const (
	// After this many rounds without progress, weight may leap to parts that
	// it does not touch; after giveUpAfter the limits are taken as out of reach.
	leapAfter   = 12
	giveUpAfter = 20
	// mostSheds bounds the rounds of one rebalancing.
	mostSheds = 400
	// mostOffers bounds what one part offers in a round, and so what all gather.
	mostOffers = 1 << 14
)

// offer is a vertex that an overloaded part could do without.
type offer struct {
	merit    float64 // the gain for each unit of weight
	number   int64
	weight   int64
	from, to int32 // to is -1 for a leap to wherever there is most room
}

func compareOffers(a, b offer) int {
	switch {
	case a.merit > b.merit:
		return -1
	case a.merit < b.merit:
		return 1
	}
	return cmp.Compare(graph.Mix(uint64(a.number)), graph.Mix(uint64(b.number)))
}

// over reports whether a part is above its limit, and has a vertex to spare.
func (s *state) over(part int32) bool { return s.room(part) < 0 && s.counts[part] > 1 }

func (s *state) overloaded() bool {
	for part := range s.loads {
		if s.over(int32(part)) {
			return true
		}
	}
	return false
}

// balance sheds weight until all parts are within their limits, or that seems
// out of reach. It is collective.
func (s *state) balance() error {
	least, idle, leaps := s.score().excess, 0, 0
	for round := 0; round < mostSheds && idle < giveUpAfter && s.overloaded(); round++ {
		if round%4 == 3 {
			s.givers = nil
		}
		// A leap starts a stray piece, so there are few until they prove needed.
		if idle >= leapAfter || round >= mostSheds/2 || s.givers != nil && s.cutOff() {
			leaps = min(2*leaps+1, mostOffers)
			s.givers = nil
			if err := s.shed(false, leaps); err != nil {
				return err
			}
		}
		if err := s.shed(idle > 0, 0); err != nil {
			return err
		}
		s.keepIfBetter()
		if idle++; s.score().excess < least {
			least, idle = s.score().excess, 0
		}
	}
	return nil
}

// shed runs one round in which each overloaded part gives away its cheapest
// vertices. They go to a neighbour with room, or else to one that is nearer to
// room; with squeeze, also to one whose room is too small for them. If leaps is
// above 0, that many of each part's go to the roomiest parts instead. It is
// collective.
func (s *state) shed(squeeze bool, leaps int) error {
	heights, err := s.heights()
	if err != nil {
		return err
	}
	accepts := func(from, to int32, weight int64) bool {
		return weight <= s.room(to) || heights[to] < heights[from] && (squeeze || heights[to] > 0)
	}
	lists := s.newShortlists(cmp.Or(leaps, mostOffers))
	if leaps > 0 {
		s.offerAnywhere(lists)
	} else {
		s.offerAtBorders(lists, accepts)
	}
	offers, _, err := mpi.AllGatherV(s.comm, lists.drain())
	if err != nil {
		return err
	}
	if s.comm.Size() > 1 {
		for _, o := range offers {
			lists.add(o)
		}
		offers = lists.drain()
	}
	s.settle(offers, accepts)
	return s.commit()
}

func (s *state) offerAtBorders(lists *shortlists, accepts func(from, to int32, weight int64) bool) {
	for i := range s.entries {
		e := &s.entries[i]
		from := s.parts[e.vertex]
		if lists.needs[from] == 0 || e.to < 0 {
			continue
		}
		to, gain, weight := e.to, e.gain, s.level.weights[e.vertex]
		if weight == 0 || merit(gain, weight) < lists.bars[from] {
			continue
		}
		if !accepts(from, to, weight) {
			if e.choices == 1 {
				continue
			}
			if to, gain = s.bestMove(e, func(to int32) bool { return accepts(from, to, weight) }); to < 0 {
				continue
			}
		}
		lists.add(offer{merit(gain, weight), s.g.Number(e.vertex), weight, from, to})
	}
}

func (s *state) offerAnywhere(lists *shortlists) {
	mostRoom := s.room(s.roomiest())
	for v, from := range s.parts[:s.g.N] {
		v, weight := int32(v), s.level.weights[v]
		if lists.needs[from] == 0 || weight == 0 || weight > mostRoom {
			continue
		}
		gain := s.level.toll(v, from)
		neighbors, weights := s.g.Edges(v)
		for j, u := range neighbors {
			gain -= weights[j] * count(s.parts[u] == from)
		}
		lists.add(offer{merit(gain, weight), s.g.Number(v), weight, from, -1})
	}
}

func merit(gain, weight int64) float64 { return float64(gain) / float64(weight) }

func (s *state) roomiest() (best int32) {
	for part := range int32(len(s.loads)) {
		if s.room(part) > s.room(best) {
			best = part
		}
	}
	return best
}

// settle takes up the offers in turn, in the same way on every rank.
func (s *state) settle(offers []offer, accepts func(from, to int32, weight int64) bool) {
	// The loads are only pencilled in here: the commit adds up the real moves.
	loads, counts := s.loads, s.counts
	s.loads, s.counts = slices.Clone(loads), slices.Clone(counts)
	for _, o := range offers {
		if o.to < 0 {
			if o.to = s.roomiest(); o.weight > s.room(o.to) {
				continue
			}
		}
		if !s.over(o.from) || !accepts(o.from, o.to, o.weight) {
			continue
		}
		s.loads[o.from] -= o.weight
		s.loads[o.to] += o.weight
		s.counts[o.from]--
		if v, owned := s.g.Local(o.number); owned {
			s.move(v, o.to)
		}
	}
	s.loads, s.counts = loads, counts
}
