package kway

import (
	"github.com/meander/meander/partition/internal/graph"
)

// MigrationCost returns what it costs for v to be in a part.
func (s *State) MigrationCost(v, part int32) int64 {
	if s.Goal.Price == 0 || s.Level.Current[v] == part {
		return 0
	}
	return int64(s.Goal.Price * float64(s.Level.MoveSizes[v]))
}

// load notes that the weights of v enter a part, if sign is 1, or leave it, if -1.
func (s *State) load(changes []int64, v, part int32, sign int64) {
	bins := changes[int(part)*s.Level.Width:]
	for i, w := range s.Level.WeightsOf(v) {
		bins[i] += sign * w
	}
}

// account is load for all that is summed over a part's vertices.
func (s *State) account(changes []int64, v, part int32, sign int64) {
	s.load(changes, v, part, sign)
	changes[len(s.Loads)+int(part)] += sign
	changes[len(changes)-1] += sign * 2 * s.MigrationCost(v, part)
}

// Move puts an owned vertex in another part.
func (s *State) Move(v, to int32) {
	s.undo, s.moved = append(s.undo, placement{v, s.Parts[v]}), append(s.moved, v)
	s.shift(s.share, v, to)
}

func (s *State) shift(changes []int64, v, to int32) {
	s.account(changes, v, s.Parts[v], -1)
	s.account(changes, v, to, 1)
	s.Parts[v] = to
}

// Step is the move of an owned vertex.
type Step struct{ Vertex, From, To int32 }

// MoveAll is Move for distinct vertices, of which each thread has a list.
func (s *State) MoveAll(steps [][]Step) {
	s.tally(len(steps), len(steps), func(changes []int64, thread, _ int) {
		for _, step := range steps[thread] {
			s.shift(changes, step.Vertex, step.To)
		}
	})
	for _, steps := range steps {
		for _, step := range steps {
			s.undo, s.moved = append(s.undo, placement{step.Vertex, step.From}), append(s.moved, step.Vertex)
		}
	}
}

// tally shares [0, n) among threads, each of which notes changes of its own, and adds those up.
func (s *State) tally(threads, n int, body func(changes []int64, start, end int)) {
	others := make([][]int64, threads)
	s.Env.Team.Chunks(threads, n, func(thread, start, end int) {
		if others[thread] = s.share; thread > 0 {
			others[thread] = make([]int64, len(s.share))
		}
		body(others[thread], start, end)
	})
	for _, changes := range others[1:] {
		for i, change := range changes {
			s.share[i] += change
		}
	}
}

// Commit ends a round of moves. It is collective.
func (s *State) Commit() error {
	if err := graph.Exchange(s.Graph, s.Parts); err != nil {
		return err
	}
	for i, part := range s.Parts[s.Graph.N:] {
		if part != s.ghostParts[i] {
			s.ghostParts[i] = part
			s.Ledger.meet(part)
			for _, v := range s.ghostAdjacent[s.ghostOffsets[i]:s.ghostOffsets[i+1]] {
				s.touch(&s.stale[0], v)
			}
		}
	}
	for i := 0; i < len(s.moved) && s.Ledger.sparse(); i++ {
		s.Ledger.meet(s.Parts[s.moved[i]])
	}
	s.reviewStale(s.touchMoved())
	return s.sum()
}
