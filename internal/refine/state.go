package refine

import (
	"slices"

	"github.com/meander/meander/internal/graph"
	"github.com/meander/meander/mpi"
)

// state is a partition of one level. Moves change it at once on the rank that
// makes them, and commit brings everything else into line.
type state struct {
	*refiner
	level  *level
	g      *graph.Graph
	limits []int64
	parts  []int32 // for the span

	// These are the same on all ranks, as of the last commit.
	loads, counts []int64
	cut, tolls    int64 // each counted twice
	round         int32
	// changes are this rank's changes since then: to loads, counts, cut, tolls.
	changes []int64

	border
	history

	ghostParts                  []int32 // as of the last commit
	ghostOffsets, ghostAdjacent []int32

	wishes  []wish
	wishers []int32
	movers  []placement
	lists   *shortlists
	givers  [][]int32 // see heights.go
}

// newState starts from the owned vertices' parts. If near is not nil, only the
// vertices in it may lie on a border. It is collective.
func (r *refiner) newState(l *level, parts, near []int32) (*state, error) {
	k := len(r.Targets)
	s := &state{
		refiner: r, level: l, g: l.g, limits: r.limitsOn(l),
		loads: make([]int64, k), counts: make([]int64, k), changes: make([]int64, 2*k+2),
	}
	var err error
	if s.parts, err = graph.WithGhosts(l.g, parts); err != nil {
		return nil, err
	}
	s.ghostParts = slices.Clone(s.parts[l.g.N:])
	s.ghostOffsets, s.ghostAdjacent = l.g.GhostNeighbors()
	s.slots, s.links = make([]int32, l.g.N), make([]int64, k)
	s.entries = make([]entry, 0, len(near))
	for v, part := range s.parts[:l.g.N] {
		s.account(int32(v), part, 1)
		if near == nil {
			s.review(int32(v))
		}
	}
	for _, v := range near {
		s.review(v)
	}
	return s, s.sum()
}

// project returns the same partition on the next finer level. It is collective.
func (s *state) project(fine *level) (*state, error) {
	parts, near := make([]int32, fine.g.N), make([]int32, 0, 3*len(s.entries))
	for v, c := range fine.coarser {
		parts[v] = s.parts[c]
		if slot := s.slots[c]; slot > 0 && s.entries[slot-1].to >= 0 {
			near = append(near, int32(v))
		}
	}
	return s.newState(fine, parts, near)
}

// account notes that v enters a part, if sign is 1, or leaves it, if -1.
func (s *state) account(v, part int32, sign int64) {
	k := len(s.loads)
	s.changes[part] += sign * s.level.weights[v]
	s.changes[k+int(part)] += sign
	s.changes[2*k+1] += sign * 2 * s.level.toll(v, part)
}

// move puts an owned vertex in another part.
func (s *state) move(v, to int32) {
	s.undo = append(s.undo, placement{v, s.parts[v]})
	s.account(v, s.parts[v], -1)
	s.account(v, to, 1)
	s.parts[v] = to
	s.touch(v)
	for _, u := range s.g.Neighbors(v) {
		if int(u) < s.g.N {
			s.touch(u)
		}
	}
}

// commit ends a round of moves. It is collective.
func (s *state) commit() error {
	if err := graph.Share(s.g, s.parts); err != nil {
		return err
	}
	for i, part := range s.parts[s.g.N:] {
		if part != s.ghostParts[i] {
			s.ghostParts[i] = part
			for _, v := range s.ghostAdjacent[s.ghostOffsets[i]:s.ghostOffsets[i+1]] {
				s.touch(v)
			}
		}
	}
	s.reviewTouched()
	return s.sum()
}

// sum applies the changes of all ranks.
func (s *state) sum() error {
	k := len(s.loads)
	s.changes[2*k], s.cutChange = s.cutChange, 0
	if err := mpi.AllReduce(s.comm, s.changes, mpi.Sum); err != nil {
		return err
	}
	for part := range k {
		s.loads[part] += s.changes[part]
		s.counts[part] += s.changes[k+part]
	}
	s.cut += s.changes[2*k]
	s.tolls += s.changes[2*k+1]
	clear(s.changes)
	return nil
}

// room returns how much more a part may take, which is negative if it is over.
func (s *state) room(part int32) int64 { return s.limits[part] - s.loads[part] }
