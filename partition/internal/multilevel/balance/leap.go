package balance

import (
	"cmp"
	"slices"
	"sort"

	"github.com/meander/meander/partition/internal/multilevel/kway"
)

// needsLeap reports whether a known part has room, or a need of it, that no border leads to.
func (b *Balancer) needsLeap() bool {
	s := b.State
	for bin := range s.Goal.Bins(s.Ledger.Known) {
		if s.Goal.Width == 1 && b.distances[bin] == unreachable && s.Over(bin) {
			return true
		}
		if s.Loads[bin] == 0 && s.Limits[bin] > 0 && s.Goal.Mass(bin%s.Goal.Width, s.Limits[bin]) >= s.Heaviest {
			return true
		}
	}
	return false
}

// Leap sheds the cheapest vertices straight into the parts with room, near or not,
// for as long as that helps. It moves the least data, whatever the cut. It is collective.
func (b *Balancer) Leap() error {
	s := b.State
	for round, before := 0, int64(-1); round < giveUpAfter && s.Overloaded && s.Score.Excess != before; round++ {
		if before = s.Score.Excess; s.Goal.Width > 1 {
			if err := b.raisePressures(); err != nil {
				return err
			}
		}
		if err := b.leap(s.Graph.Total()); err != nil {
			return err
		}
	}
	return nil
}

// leap runs one round in which each overloaded bin gives up to most of its
// most loosely held vertices to the roomiest parts, near or not. It is collective.
func (b *Balancer) leap(most int64) error {
	s, width := b.State, b.State.Goal.Width
	if err := s.KnowAll(); err != nil {
		return err
	}
	b.quotient = nil
	b.open(func(bin int) int64 { return most * kway.Bit(s.Over(bin)) })
	roomy := make([][]int32, width)
	for weight := range roomy {
		roomy[weight] = b.roomiest(weight)
	}
	for v := range int32(s.Graph.N) {
		bin, amount := b.concern(v)
		if amount == 0 || !s.Level.Free(v) {
			continue
		}
		weight := int(bin) % width
		fits := sort.Search(len(roomy[weight]), func(i int) bool { return s.Room(int(roomy[weight][i])*width+weight) < amount })
		if fits == 0 {
			continue
		}
		c := candidate{rating: relativeGain(b.leavingGain(v), amount), amount: 1, bin: bin, vertex: v}
		if c.to = roomy[weight][b.lot(v)%uint64(fits)]; width > 1 {
			c.hint = -b.strain(s.Loads, s.Parts[v], s.Level.WeightsOf(v), -1)
		}
		b.offer(&b.desk, c)
	}
	if width > 1 {
		return b.settle(b.upToNeed(b.whileOver()), b.whileRelieving())
	}
	return b.settle(b.upToNeed(b.whileOver()), judge{destination, byPart, func(c *candidate, weights []int64) bool {
		return b.loads[c.to]+weights[0] <= s.Limits[c.to] && b.pencil(c.to, weights, 1)
	}})
}

// evict is for parts whose vertices are all too heavy for the room that there is.
// Each gives its lightest to one of the parts of finest grain, which can then shed
// as much in small change. It is collective.
func (b *Balancer) evict() error {
	s := b.State
	if err := s.KnowAll(); err != nil {
		return err
	}
	b.open(func(part int) int64 { return kway.Bit(s.Over(part)) })
	grain := func(part int32) int64 { return s.Loads[part] / max(s.Counts[part], 1) }
	hosts := slices.DeleteFunc(s.Goal.OpenParts(), func(part int32) bool { return s.Room(int(part)) < 0 })
	slices.SortStableFunc(hosts, func(a, b int32) int { return cmp.Compare(grain(a), grain(b)) })
	hostOf := make([]int32, len(s.Loads))
	for part := range hostOf {
		if hostOf[part] = -1; s.Over(part) && len(hosts) > 0 {
			hostOf[part], hosts = hosts[0], hosts[1:]
		}
	}
	for v, weight := range s.Level.Weights {
		if host := hostOf[s.Parts[v]]; host >= 0 && weight > grain(host) && weight <= s.Limits[host] && s.Level.Free(int32(v)) {
			b.offer(&b.desk, candidate{rating: -float64(weight), amount: 1, bin: s.Parts[v], vertex: int32(v), to: host})
		}
	}
	b.quotient = nil
	return b.settle(b.upToNeed(b.whileOver()), judge{destination, byPart, always})
}

func always(*candidate, []int64) bool { return true }

// upToNeed stops a judge at the need of each queue.
func (b *Balancer) upToNeed(j judge) judge {
	l, width := b.State.Ledger, b.State.Goal.Width
	seen, first := make([]int64, (l.End-l.First)*width), int32(l.First*width)
	return judge{j.part, j.byBin, func(c *candidate, weights []int64) bool {
		wanted := seen[c.bin-first] < b.queues[c.bin].need
		seen[c.bin-first] += c.amount
		return wanted && j.accepts(c, weights)
	}}
}

// roomiest returns the parts with at least half the most room in a weight, by room.
func (b *Balancer) roomiest(weight int) (roomy []int32) {
	s, most := b.State, b.mostRoom(weight, 0, b.State.Goal.Parts())
	room := func(part int32) int64 { return s.Room(int(part)*s.Goal.Width + weight) }
	for part := range int32(s.Goal.Parts()) {
		if room(part) > most/2 {
			roomy = append(roomy, part)
		}
	}
	slices.SortStableFunc(roomy, func(a, b int32) int { return cmp.Compare(room(b), room(a)) })
	return roomy
}

// leavingGain returns the gain of moving v to a part that it has no edges to.
func (b *Balancer) leavingGain(v int32) int64 {
	s := b.State
	gain := s.MigrationCost(v, s.Parts[v]) - s.MigrationCost(v, -1)
	neighbors, weights := s.Graph.Edges(v)
	for j, u := range neighbors {
		gain -= weights[j] * kway.Bit(s.Parts[u] == s.Parts[v])
	}
	return gain
}
