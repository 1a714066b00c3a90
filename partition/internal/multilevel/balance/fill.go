package balance

import (
	"cmp"
	"slices"

	"github.com/meander/meander/internal/route"
	"github.com/meander/meander/partition/internal/multilevel/kway"
)

// mostLifts bounds the rounds in which light parts grow, a layer at a time.
const mostLifts = 24

// fill gives each empty part that is needed one vertex to grow from. It takes
// loosely held vertices that fit, and when those run out the lightest. It is collective.
func (b *Balancer) fill() error {
	s := b.State
	for _, fitting := range []bool{true, false} {
		for before := -1; s.Score.Emptied > 0 && s.Score.Emptied != before; s.KeepIfBetter() {
			before, b.quotient = s.Score.Emptied, nil
			if err := b.seed(fitting); err != nil {
				return err
			}
		}
	}
	return nil
}

// seed is a vertex that an empty part could start from.
type seed struct {
	// claim is how full its part is, or how light it is itself.
	claim  float64
	number int64
	mass   int64
}

func (b *Balancer) seed(fitting bool) error {
	s, g := b.State, b.State.Goal
	if err := s.KnowAll(); err != nil {
		return err
	}
	var empty []int32
	for part := range int32(g.Parts()) {
		if s.Emptied(part) {
			empty = append(empty, part)
		}
	}
	limit := func(part int32) int64 { return g.Mass(0, s.Limits[int(part)*g.Width]) }
	slices.SortStableFunc(empty, func(a, b int32) int { return cmp.Compare(limit(a), limit(b)) })
	seeds, err := b.gatherSeeds(int64(len(empty)), fitting, limit(empty[0]))
	if err != nil {
		return err
	}
	seeds = seeds[:min(len(seeds), len(empty))]
	slices.SortStableFunc(seeds, func(a, b seed) int { return cmp.Compare(a.mass, b.mass) })
	for i, seed := range seeds {
		if v, owned := s.Graph.Local(seed.number); owned {
			s.Move(v, empty[i])
		}
	}
	return s.Commit()
}

// gatherSeeds returns about as many seeds as are wanted, and one more for each
// part, those of the fullest parts first. It is collective.
func (b *Balancer) gatherSeeds(wanted int64, fitting bool, limit int64) ([]seed, error) {
	s, width := b.State, b.State.Goal.Width
	b.open(func(bin int) int64 {
		count := s.Counts[bin/width]
		return min(count-1, 1+int64(float64(wanted)*float64(count)/float64(s.Graph.Total()))) * kway.Bit(bin%width == 0)
	})
	for v := range int32(s.Graph.N) {
		c := candidate{rating: -float64(s.Level.Masses[v]), amount: 1, bin: s.Parts[v] * int32(width), vertex: v}
		if b.queues[c.bin].need == 0 || !s.Level.Free(v) || fitting && s.Level.Masses[v] > limit {
			continue
		}
		if fitting {
			c.rating = float64(b.leavingGain(v))
		}
		b.offer(&b.desk, c)
	}
	chosen, err := b.sift(b.drain(), b.upToNeed(judge{source, byBin, always}))
	if err != nil {
		return nil, err
	}
	seeds := make([]seed, len(chosen))
	for i, c := range chosen {
		seeds[i] = seed{float64(s.Loads[c.bin]) / float64(s.Goal.Targets[c.bin]), s.Graph.Number(c.vertex), s.Level.Masses[c.vertex]}
		if !fitting {
			seeds[i].claim = c.rating
		}
	}
	seeds, err = route.Joined(s.Graph.Comm, seeds)
	slices.SortFunc(seeds, func(a, b seed) int { return cmp.Or(cmp.Compare(b.claim, a.claim), cmp.Compare(a.number, b.number)) })
	return seeds, err
}

func (b *Balancer) liftAll() error {
	s := b.State
	for round, before := 0, (kway.Score{}); round < mostLifts && s.Underloaded && s.Score != before; round++ {
		before = s.Score
		if err := b.lift(); err != nil {
			return err
		}
		s.KeepIfBetter()
	}
	return nil
}

// lift runs one round in which each part under its floor takes the cheapest
// vertices next to it, from parts that stay fuller than it was. It is collective.
func (b *Balancer) lift() error {
	s := b.State
	b.open(func(part int) int64 { return s.Floors[part] - s.Loads[part] })
	fullness := func(part int32, load int64) float64 { return float64(load) / float64(s.Goal.Targets[part]) }
	spares := func(loads []int64, from int32, weight int64, taker float64) bool {
		return fullness(from, loads[from]-weight) > taker
	}
	b.alongBorder(func(d *desk, border []kway.Entry) {
		for i := range border {
			e := &border[i]
			if e.To < 0 || d.queues[e.To].need == 0 {
				continue
			}
			v, weight, taker := e.Vertex, s.Level.Weights[e.Vertex], fullness(e.To, s.Loads[e.To])
			if weight > 0 && s.Level.Free(v) && weight <= s.Room(int(e.To)) && spares(s.Loads, s.Parts[v], weight, taker) {
				b.offer(d, candidate{rating: relativeGain(e.Gain, weight), amount: weight, hint: taker, bin: e.To, vertex: v, to: e.To})
			}
		}
	})
	return b.settle(
		b.upToNeed(judge{destination, byBin, func(c *candidate, weights []int64) bool {
			return b.loads[c.to]+c.amount <= s.Limits[c.to] && b.pencil(c.to, weights, 1)
		}}),
		judge{source, byPart, func(c *candidate, weights []int64) bool {
			return spares(b.loads, c.from, c.amount, c.hint) && b.pencil(c.from, weights, -1)
		}},
	)
}
