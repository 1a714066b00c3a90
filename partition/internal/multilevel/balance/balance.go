package balance

import (
	"slices"

	"github.com/meander/meander/mpi"
	"github.com/meander/meander/partition/internal/multilevel/kway"
)

const (
	// After this many rounds without progress, weight may leap to parts that
	// it does not touch; after giveUpAfter the limits are taken as out of reach.
	leapAfter   = 12
	giveUpAfter = 24
	// A round makes progress if the excess has fallen by one part in this many.
	progress = 64
	// mostRounds bounds the rounds of one rebalancing.
	mostRounds    = 400
	packingRounds = 16
	// mostEvictions bounds the last resort.
	mostEvictions = 3
	// A choosy part gives at most one in this many of its border in a round.
	choice = 3
	// roundsPerMap says how often the parts' neighbours are found anew.
	roundsPerMap = 4
)

// Balancer brings the parts of one state within their bounds.
type Balancer struct {
	State *kway.State
	// Packed reports that vertices have had to leap for want of slack.
	Packed bool

	round     uint64
	evictions int
	desk
	helpers []*desk // of the other threads
	drained []candidate
	weights []int64
	// loads and counts are the state's, with moves pencilled in.
	loads, counts []int64

	quotient  *quotient // with one weight; nil if out of date
	distances []int32
	pressures []float64 // with several
}

// Balance moves vertices until no part is empty, over its limits or under its
// floor, or that seems out of reach. It keeps the best partition on the way. It is
// collective.
func (b *Balancer) Balance() error {
	b.State.KeepIfBetter()
	if err := b.fill(); err != nil {
		return err
	}
	if err := b.shedAll(); err != nil {
		return err
	}
	s := b.State
	for ; s.Overloaded && s.Level.Depth == 0 && s.Goal.Width == 1 && b.evictions < mostEvictions; b.evictions++ {
		if err := b.evict(); err != nil {
			return err
		}
		if err := b.shedAll(); err != nil {
			return err
		}
	}
	return b.liftAll()
}

// Round runs one round for the parts that are over their limits, and one for
// those under their floors, if there are any. It is collective.
func (b *Balancer) Round() error {
	if b.State.Overloaded {
		if err := b.survey(); err != nil {
			return err
		}
		if err := b.shed(false, false); err != nil {
			return err
		}
	}
	if b.State.Underloaded {
		return b.lift()
	}
	return nil
}

func (b *Balancer) shedAll() error {
	s := b.State
	least, idle, leaps := s.Score.Excess, 0, int64(0)
	beforeLeaping := b.roundsBeforeLeaping()
	for round := 0; round < mostRounds && idle < giveUpAfter*b.patience() && s.Overloaded; round++ {
		if round%roundsPerMap == roundsPerMap-1 {
			b.quotient = nil
		}
		if err := b.survey(); err != nil {
			return err
		}
		// A leap starts a stray piece, so there are few until they prove needed.
		if leap, err := s.Ledger.Any(idle >= leapAfter || round >= beforeLeaping || b.needsLeap()); err != nil {
			return err
		} else if leap {
			b.Packed = b.Packed || round == packingRounds && beforeLeaping == packingRounds
			leaps = min(2*leaps+1, s.Graph.Total())
			if err := b.leap(leaps); err != nil {
				return err
			}
			if err := b.survey(); err != nil {
				return err
			}
		}
		if err := b.shed(idle > 0, true); err != nil {
			return err
		}
		s.KeepIfBetter()
		if idle++; s.Score.Excess < least-least/progress {
			least, idle = s.Score.Excess, 0
		}
	}
	return nil
}

// roundsBeforeLeaping is short if a part's slack is less than a vertex. Balancing
// is then a matter of packing, which moves between neighbours solve only by chance.
func (b *Balancer) roundsBeforeLeaping() int {
	if s := b.State; s.Goal.Width == 1 && s.Heaviest > slices.Max(s.Limits)-slices.Max(s.Goal.Targets) {
		return packingRounds
	}
	return mostRounds / 2
}

// patience is greater with several weights, where one is often mended at the
// cost of another.
func (b *Balancer) patience() int { return min(b.State.Goal.Width, 2) }

// survey finds out in which direction weight should flow. It is collective.
func (b *Balancer) survey() error {
	if b.State.Goal.Width > 1 {
		return b.raisePressures()
	}
	return b.measureDistances()
}

// excess is the need of a bin that is over.
func (b *Balancer) excess(bin int) int64 { return -b.State.Room(bin) * kway.Bit(b.State.Over(bin)) }

// shed runs one round in which each overloaded part gives away its cheapest
// vertices. With one weight they go to a neighbour with room, or else to one that
// is nearer to room; with squeeze, also to one whose room is too small for them.
// With choosy, a part gives only the best of its border, even if it must lose more.
// It is collective.
func (b *Balancer) shed(squeeze, choosy bool) error {
	s := b.State
	if b.open(b.excess); s.Goal.Width > 1 {
		b.alongBorder(b.offerByPressure)
		return b.settle(b.whileOver(), b.whileRelieving())
	}
	downhill := func(from, to int32) bool {
		return b.distances[to] < b.distances[from] && (squeeze || b.distances[to] > 0)
	}
	b.alongBorder(func(d *desk, border []kway.Entry) {
		for i := range border {
			if e := &border[i]; d.queues[s.Parts[e.Vertex]].need > 0 && e.To >= 0 {
				b.offerAtBorder(d, e, downhill)
			}
		}
	})
	if choosy {
		if err := kway.Reduce(s.Ledger, mpi.Sum, b.offered); err != nil {
			return err
		}
		for _, part := range s.Ledger.Known {
			b.queues[part].need = min(b.queues[part].need, 1+b.offered[part]/choice)
		}
	}
	return b.settle(b.upToNeed(b.whileOver()), judge{destination, byPart, func(c *candidate, weights []int64) bool {
		return (b.loads[c.to]+c.amount <= s.Limits[c.to] || c.hint > 0) && b.pencil(c.to, weights, 1)
	}})
}

func (b *Balancer) offerAtBorder(d *desk, e *kway.Entry, downhill func(from, to int32) bool) {
	s := b.State
	from, to, gain, weight := s.Parts[e.Vertex], e.To, e.Gain, s.Level.Weights[e.Vertex]
	if weight == 0 || !s.Level.Free(e.Vertex) {
		return
	}
	allowed := func(to int32) bool { return weight <= s.Room(int(to)) || downhill(from, to) }
	direct := allowed(to)
	if (direct || e.Corner) && relativeGain(gain, weight) >= d.queues[from].bar() {
		if !direct {
			to, gain = d.rater.BestMove(e, allowed)
		}
		if to >= 0 {
			mayOverfill := float64(kway.Bit(downhill(from, to)))
			b.offer(d, candidate{rating: relativeGain(gain, weight), amount: weight, hint: mayOverfill, bin: from, vertex: e.Vertex, to: to})
		}
	}
	d.offered[from] += weight * kway.Bit(direct)
}

// whileOver lets a part give vertices away until their bin is within its limit.
func (b *Balancer) whileOver() judge {
	return judge{source, byBin, func(c *candidate, weights []int64) bool {
		return b.loads[c.bin] > b.State.Limits[c.bin] && b.counts[c.from] > 1 && b.pencil(c.from, weights, -1)
	}}
}
