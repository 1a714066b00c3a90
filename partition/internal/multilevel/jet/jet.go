package jet

import (
	"math"
	"slices"

	"github.com/meander/meander/internal/idmap"
	"github.com/meander/meander/internal/scratch"
	"github.com/meander/meander/partition/internal/graph"
	"github.com/meander/meander/partition/internal/multilevel/balance"
	"github.com/meander/meander/partition/internal/multilevel/kway"
)

// A part counts as light up to this fraction of its target above the floor.
const margin = 0.01

// Effort says how hard a level is worked.
type Effort struct {
	Rounds int64
	// Loss is the negative gain at which a vertex still proposes to move in the
	// first round, in sixteenths of the weight of its edges into its own part. It
	// falls evenly to nothing, as in annealing.
	Loss int64
}

// Refiner lowers the cut of one state.
type Refiner struct {
	State    *kway.State
	Balancer *balance.Balancer
	// Seed varies the order of moves of equal gain.
	Seed uint64

	round      int32
	candidates []candidate // for the span
	light      []bool      // by part
	// A vertex heavier than bulky moves only where it fits, as the balance could
	// hardly be restored.
	bulky int64
	// These are by thread.
	proposers []proposers
	movers    [][]kway.Step
}

// proposers are the vertices that have a candidate, and their gains.
type proposers struct {
	vertices []int32
	gains    []int64
}

// candidate is a move that a vertex would like to make in this round.
type candidate struct {
	priority uint32 // 0 for no candidate
	to       int32
}

// priority orders candidates by gain, to two or three digits, and then by lot.
func priority(gain int64, lot uint64) uint32 {
	bits := math.Float32bits(float32(gain))
	bits ^= uint32(int32(bits)>>31) | 1<<31 // now in the order of the gains
	return bits&^0xffff | uint32(lot>>48)
}

// Refine runs rounds of moves that ignore the limits, each followed by one of
// rebalancing, and ends at the best partition seen. It is collective.
func (r *Refiner) Refine(e Effort) error {
	s := r.State
	for left := e.Rounds; left > 0; left-- {
		if err := r.moveTogether((e.Loss*left + e.Rounds - 1) / e.Rounds); err != nil {
			return err
		}
		if err := r.Balancer.Round(); err != nil {
			return err
		}
		s.KeepIfBetter()
	}
	if err := r.Balancer.Balance(); err != nil {
		return err
	}
	return s.Revert()
}

// moveTogether makes one round of moves. Vertices propose to move even at a small
// loss. Each then supposes that its neighbours with better candidates do move, and
// goes ahead if it loses nothing by that. So a stretch of border can cross a
// ridge that would stop any one of its vertices.
func (r *Refiner) moveTogether(loss int64) error {
	s := r.State
	r.startRound()
	threads := s.Threads(len(s.Border))
	s.Env.Team.Chunks(threads, len(s.Border), func(thread, start, end int) {
		r.proposers[thread] = r.propose(r.proposers[thread], s.Border[start:end], loss)
	})
	if err := graph.Exchange(s.Graph, r.candidates); err != nil {
		return err
	}
	s.Env.Team.Chunks(threads, threads, func(thread, _, _ int) {
		r.movers[thread] = r.confirm(r.movers[thread][:0], r.proposers[thread])
	})
	s.MoveAll(r.movers[:threads])
	s.Env.Team.Chunks(threads, threads, func(thread, _, _ int) {
		for _, v := range r.proposers[thread].vertices {
			r.candidates[v] = candidate{}
		}
	})
	emptied := s.Score.Emptied
	if err := s.Commit(); err != nil || s.Score.Emptied <= emptied {
		return err
	}
	for _, movers := range r.movers[:threads] {
		for _, m := range movers {
			if s.Emptied(m.From) {
				s.Move(m.Vertex, m.From)
			}
		}
	}
	return s.Commit()
}

func (r *Refiner) startRound() {
	s := r.State
	if r.round++; r.candidates == nil {
		r.candidates, r.light = scratch.Make[candidate](s.Graph.Span()), make([]bool, s.Goal.Parts())
		r.proposers, r.movers = make([]proposers, len(s.Raters)), make([][]kway.Step, len(s.Raters))
		if r.bulky = math.MaxInt64; s.Goal.Width == 1 {
			r.bulky = max(slices.Max(s.Limits)-slices.Max(s.Goal.Targets), 4*s.Goal.Grain(s.Level, 0))
		}
	}
	if s.Floors == nil {
		return
	}
	for _, part := range s.Ledger.Known {
		r.light[part] = float64(s.Loads[part]) < float64(s.Goal.Targets[part])*(s.Goal.Floor+margin)
	}
}

// propose fills in the candidates of a stretch of the border, and returns the
// vertices that have one, in the memory of earlier ones.
func (r *Refiner) propose(earlier proposers, border []kway.Entry, loss int64) proposers {
	s, salt, p := r.State, r.Seed+uint64(r.round)<<48, proposers{earlier.vertices[:0], earlier.gains[:0]}
	for i := range border {
		e := &border[i]
		if kway.Bit(e.To < 0)|kway.Bit(e.Locked >= r.round)|kway.Bit(-e.Gain > e.Inside>>4*loss) != 0 || !s.Level.Free(e.Vertex) {
			continue
		}
		if s.Heaviest > r.bulky && s.Level.Masses[e.Vertex] > max(r.bulky, s.Room(int(e.To))) {
			continue
		}
		// Curved borders move inwards, so light parts would wither unaided.
		gain := e.Gain
		switch from := s.Parts[e.Vertex]; {
		case r.light[from] && !r.light[e.To]:
			continue
		case r.light[e.To] && !r.light[from] && s.Level.Depth > 0:
			gain += e.Inside / 4
		}
		lot := idmap.Mix(uint64(s.Graph.Number(e.Vertex)) + salt)
		r.candidates[e.Vertex] = candidate{priority(e.Gain, lot), e.To}
		p.vertices, p.gains = append(p.vertices, e.Vertex), append(p.gains, gain)
	}
	return p
}

// confirm appends the moves of the proposers that go ahead.
func (r *Refiner) confirm(movers []kway.Step, p proposers) []kway.Step {
	s := r.State
	for i, v := range s.Graph.Visit(p.vertices) {
		if p.gains[i]+r.afterburner(v) >= 0 {
			s.EntryOf(v).Locked = r.round + 1 // or it might just move back
			movers = append(movers, kway.Step{Vertex: v, From: s.Parts[v], To: r.candidates[v].to})
		}
	}
	return movers
}

// afterburner returns how the gain of v's candidate changes once all better
// candidates next to it have come true.
func (r *Refiner) afterburner(v int32) (change int64) {
	s := r.State
	candidates, parts := r.candidates, s.Parts
	mine, own := candidates[v], parts[v]
	neighbors, weights := s.Graph.Edges(v)
	for j, u := range neighbors {
		theirs, now := candidates[u], parts[u]
		shift := kway.Bit(theirs.to == mine.to) - kway.Bit(theirs.to == own) - kway.Bit(now == mine.to) + kway.Bit(now == own)
		change += weights[j] * shift & -kway.Bit(theirs.priority > mine.priority)
	}
	return change
}
