package balance

import (
	"math"
	"slices"

	"github.com/meander/meander/internal/route"
	"github.com/meander/meander/mpi"
	"github.com/meander/meander/partition/internal/graph"
	"github.com/meander/meander/partition/internal/multilevel/kway"
)

const (
	unreachable = math.MaxInt32
	// farthest is the most borders that weight crosses on its way to room.
	farthest = 48
)

// quotient is this rank's share of the graph of the parts: those that could give
// to part p are givers[starts[p]:starts[p+1]].
type quotient struct{ starts, givers []int32 }

// drawQuotient finds which parts could give to which. Borders shift slowly, so
// one map serves many rounds.
func (b *Balancer) drawQuotient() {
	s := b.State
	takers, givers := make([]int32, 0, len(s.Border)), make([]int32, 0, len(s.Border))
	last := make([]int32, s.Goal.Parts()) // 1 + the last giver of each part, which spares most repeats
	for i := range s.Border {
		if e := &s.Border[i]; e.To >= 0 && last[e.To] != s.Parts[e.Vertex]+1 && s.Level.Free(e.Vertex) {
			takers, givers, last[e.To] = append(takers, e.To), append(givers, s.Parts[e.Vertex]), s.Parts[e.Vertex]+1
		}
	}
	starts, order := graph.Group(takers, s.Goal.Parts())
	b.quotient = &quotient{starts, route.Picked(givers, order, 1)}
}

// measureDistances finds how many borders lie between each part and the nearest
// with room, so that weight can be passed on through parts that are full. The
// ranks search their own borders, and compare, until nothing changes. It is collective.
func (b *Balancer) measureDistances() error {
	s := b.State
	if b.quotient == nil {
		b.drawQuotient()
	}
	if err := b.startDistances(); err != nil {
		return err
	}
	for known := s.Ledger.Known; ; {
		before := route.Picked(b.distances, known, 1)
		if b.quotient.search(b.distances, known); s.Graph.Comm.Size() == 1 {
			return nil
		}
		if err := kway.Reduce(s.Ledger, mpi.Min, b.distances); err != nil {
			return err
		}
		if changed, err := s.Ledger.Any(!slices.Equal(route.Picked(b.distances, known, 1), before)); !changed || err != nil {
			return err
		}
	}
}

// startDistances marks the parts with room. That counts if any vertex would fit in it, or
// there is none much better. It is collective.
func (b *Balancer) startDistances() error {
	s := b.State
	enough, most := max(s.Heaviest, 1), []int64{b.mostRoom(0, s.Ledger.First, s.Ledger.End)}
	err := s.Ledger.Overall(most, mpi.Max)
	if most[0] < enough {
		enough = most[0]/2 + 1
	}
	b.distances = route.Resized(b.distances, len(s.Loads))
	for _, part := range s.Ledger.Known {
		if b.distances[part] = unreachable; s.Room(int(part)) >= enough {
			b.distances[part] = 0
		}
	}
	return err
}

// search lowers the distances as far as this rank's borders allow.
func (q *quotient) search(distances, known []int32) {
	var queue []int32
	for _, part := range known {
		if distances[part] < farthest && q.starts[part] < q.starts[part+1] {
			queue = append(queue, part)
		}
	}
	for i := 0; i < len(queue); i++ {
		taker := queue[i]
		for _, giver := range q.givers[q.starts[taker]:q.starts[taker+1]] {
			if distance := distances[taker] + 1; distance < distances[giver] && distance <= farthest {
				distances[giver], queue = distance, append(queue, giver)
			}
		}
	}
}

// mostRoom returns the greatest room in one weight of the parts from first to end.
func (b *Balancer) mostRoom(weight, first, end int) (most int64) {
	s := b.State
	for part := first; part < end; part++ {
		most = max(most, s.Room(part*s.Goal.Width+weight))
	}
	return most
}
