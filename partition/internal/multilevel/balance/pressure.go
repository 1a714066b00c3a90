package balance

import (
	"math"

	"github.com/meander/meander/partition/internal/multilevel/kway"
)

// With several weights there is no one way downhill: a move that mends one bin may
// spoil another. Each bin then has a penalty, the square of its load above a
// mark, and a move must lower their sum. The mark starts at the target, and sinks
// for as long as the bin stays over its limit, which is the method of multipliers
// of Hestenes, "Multiplier and gradient methods" (1969). So a part that is hemmed
// in by full ones soon pushes weight into them, and they pass it on.

// raisePressures moves the marks. A pressure is the mass by which one has sunk.
// Only a part's keeper has followed it from the start. It is collective.
func (b *Balancer) raisePressures() error {
	s, g := b.State, b.State.Goal
	if b.pressures == nil {
		b.pressures = make([]float64, len(s.Loads))
	}
	grain := float64(g.TotalMass()) / float64(s.Graph.Total())
	for bin := s.Ledger.First * g.Width; bin < s.Ledger.End*g.Width; bin++ {
		change := float64(float64(-s.Room(bin)) * g.Scales[bin%g.Width])
		if s.Over(bin) { // however slightly, a whole vertex must go
			change += grain
		}
		b.pressures[bin] = max(0, b.pressures[bin]+float64(change/2))
	}
	for bin := range g.Bins(s.Ledger.Foreign()) {
		b.pressures[bin] = 0
	}
	return kway.Complete(s.Ledger, b.pressures)
}

// strain returns by how much the penalties of a part rise if weights enter it,
// where sign is 1, or leave it, where it is -1.
func (b *Balancer) strain(loads []int64, part int32, weights []int64, sign int64) (rise float64) {
	g := b.State.Goal
	for i, w := range weights {
		if bin := int(part)*len(weights) + i; w > 0 {
			above := float64(float64(loads[bin]-g.Targets[bin])*g.Scales[i]) + b.pressures[bin]
			before, after := max(0, above), max(0, above+float64(float64(sign*w)*g.Scales[i]))
			rise += float64((after - before) * (after + before))
		}
	}
	return rise
}

// concern returns the bin, among those of its part that have a need, in which a
// vertex has the most mass, and its weight there. That is 0 if there is none.
func (b *Balancer) concern(v int32) (bin int32, amount int64) {
	s, most := b.State, 0.0
	first := s.Parts[v] * int32(s.Goal.Width)
	for i, w := range s.Level.WeightsOf(v) {
		if w > 0 && b.queues[first+int32(i)].need > 0 {
			if mass := float64(w) * s.Goal.Scales[i]; mass > most {
				bin, amount, most = first+int32(i), w, mass
			}
		}
	}
	return bin, amount
}

// offerByPressure offers each vertex of an overloaded bin to the neighbour where
// it loses the least cut for the penalty that it saves.
func (b *Balancer) offerByPressure(d *desk, border []kway.Entry) {
	s := b.State
	for i := range border {
		e := &border[i]
		if e.To < 0 || !s.Level.Free(e.Vertex) {
			continue
		}
		c := candidate{rating: math.Inf(-1), vertex: e.Vertex, to: -1}
		if c.bin, c.amount = b.concern(e.Vertex); c.amount == 0 {
			continue
		}
		weights := s.Level.WeightsOf(e.Vertex)
		c.hint = -b.strain(s.Loads, s.Parts[e.Vertex], weights, -1)
		consider := func(to int32, gain int64) {
			// A little is taken off the gain, so that the saving counts where it is 0.
			saving := c.hint - b.strain(s.Loads, to, weights, 1)
			if rating := float64(gain-e.Inside/16) / saving; saving > 0 && (rating > c.rating || rating == c.rating && to < c.to) {
				c.rating, c.to = rating, to
			}
		}
		if e.Corner {
			for to, gain := range d.rater.Moves(e) {
				consider(to, gain)
			}
		} else {
			consider(e.To, e.Gain)
		}
		if c.to >= 0 {
			b.offer(d, c)
		}
	}
}

// whileRelieving lets a part take vertices as long as that lowers the penalties.
func (b *Balancer) whileRelieving() judge {
	return judge{destination, byPart, func(c *candidate, weights []int64) bool {
		return b.strain(b.loads, c.to, weights, 1) < c.hint && b.pencil(c.to, weights, 1)
	}}
}
