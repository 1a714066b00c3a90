package kway

import (
	"slices"
	"sync"

	"github.com/meander/meander/internal/parallel"
	"github.com/meander/meander/internal/scratch"
	"github.com/meander/meander/mpi"
	"github.com/meander/meander/partition/internal/graph"
	"github.com/meander/meander/partition/internal/multilevel/coarsen"
	"github.com/meander/meander/partition/internal/problem"
)

// State is a partition of one level. Moves change it at once on the rank that
// makes them, and Commit brings everything else into line.
type State struct {
	Env   problem.Env
	Goal  *Goal
	Level *coarsen.Level
	Graph *graph.Graph
	// Limits are the greatest load of each bin on this level, and Floors the least
	// of each part. Floors is nil if the goal has none.
	Limits, Floors []int64
	// Heaviest is the greatest mass of a vertex on any rank.
	Heaviest int64
	// Parts covers the span. Only Move and MoveAll may change it.
	Parts []int32

	// Ledger says for which parts Loads and Counts hold.
	Ledger *Ledger

	// These are the same on all ranks, as of the last commit. Loads are by bin,
	// and Counts are the vertices of each part.
	Loads, Counts  []int64
	Cut, Migration int64 // each counted twice
	Score          Score
	// Overloaded reports that some bin is over, and Underloaded that some part is
	// under its floor.
	Overloaded, Underloaded bool
	// share is what this rank's vertices add to the first four, and sums is the last
	// reduction of that. With a sparse ledger, its last two are this rank's own.
	share, sums []int64

	border
	history

	ghostParts                  []int32 // as of the last commit
	ghostOffsets, ghostAdjacent []int32
}

// New starts from the owned vertices' parts. It is collective.
func New(env problem.Env, goal *Goal, l *coarsen.Level, parts []int32) (*State, error) {
	span := scratch.Make[int32](l.Graph.Span())
	copy(span, parts[:l.Graph.N])
	return newState(env, goal, l, span, nil)
}

// Project returns the same partition on the next finer level. Only the members
// of a cluster on a border can be on one. It is collective.
func (s *State) Project(fine *coarsen.Level) (*State, error) {
	parts, onBorder := scratch.Make[int32](fine.Graph.Span()), make([]bool, s.Graph.N)
	for i := range s.Border {
		onBorder[s.Border[i].Vertex] = s.Border[i].To >= 0
	}
	suspects := parallel.Collect(s.Env.Team, s.Env.ThreadsFor(fine.Graph.N), fine.Graph.N, func(start, end int) []int32 {
		list, count := make([]int32, end-start+1), 0
		for v := start; v < end; v++ {
			c := fine.Coarser[v]
			parts[v], list[count] = s.Parts[c], int32(v)
			count += int(Bit(onBorder[c]))
		}
		return list[:count]
	})
	return newState(s.Env, s.Goal, fine, parts, suspects)
}

// newState keeps parts, and fills in the ghosts'. suspects is as for findBorder.
func newState(env problem.Env, goal *Goal, l *coarsen.Level, parts, suspects []int32) (*State, error) {
	k, threads := goal.Parts(), env.ThreadsForScattered(l.Graph.N)
	s := &State{
		Env: env, Goal: goal, Level: l, Graph: l.Graph, Limits: goal.LimitsOn(l), Parts: parts,
		Ledger: newLedger(l.Graph.Comm, goal), share: make([]int64, k*goal.Width+k+2), sums: make([]int64, k*goal.Width+k+2),
		border: border{slots: scratch.Make[int32](l.Graph.N), stale: make([]stale, threads), Raters: make([]Rater, threads)},
	}
	s.Loads, s.Counts = s.sums[:k*goal.Width], s.sums[k*goal.Width:][:k]
	if goal.Floor > 0 {
		s.Floors = goal.floorsOn(l)
	}
	for thread := range s.Raters {
		// The padding keeps the threads off each other's cache lines.
		s.Raters[thread] = Rater{state: s, links: make([]int64, k+8), linked: make([]int32, k+16)}
	}
	if err := graph.Exchange(l.Graph, parts); err != nil {
		return nil, err
	}
	s.Ledger.meet(parts...)
	s.ghostParts = slices.Clone(parts[l.Graph.N:])
	s.ghostOffsets, s.ghostAdjacent = l.Graph.GhostNeighbors()
	heaviest := []int64{s.weigh()}
	if err := mpi.AllReduce(l.Graph.Comm, heaviest, mpi.Max); err != nil {
		return nil, err
	}
	s.Heaviest = heaviest[0]
	s.findBorder(suspects)
	err := s.sum()
	s.Keep()
	return s, err
}

// weigh accounts for all owned vertices, and returns their greatest mass.
func (s *State) weigh() (heaviest int64) {
	var mu sync.Mutex
	s.tally(s.Env.ThreadsFor(s.Graph.N), s.Graph.N, func(changes []int64, start, end int) {
		mass := s.weighRun(changes, int32(start), int32(end))
		mu.Lock()
		defer mu.Unlock()
		heaviest = max(heaviest, mass)
	})
	return heaviest
}

// weighRun is weigh for the vertices in [start, end), with changes of its own.
func (s *State) weighRun(changes []int64, start, end int32) (heaviest int64) {
	l, parts, masses, counts := s.Level, s.Parts[:end], s.Level.Masses[:end], changes[len(s.Loads):]
	// Neighbours in memory are mostly in one part, so runs are summed in registers.
	for v := start; v < end; {
		part, first, mass := parts[v], v, int64(0)
		for ; v < end && parts[v] == part; v++ {
			mass, heaviest = mass+masses[v], max(heaviest, masses[v])
		}
		if counts[part] += int64(v - first); l.Width == 1 {
			changes[part] += mass
		}
	}
	for v := start; v < end && l.Width > 1; v++ {
		s.load(changes, v, parts[v], 1)
	}
	for v := start; v < end && s.Goal.Price > 0; v++ {
		changes[len(changes)-1] += 2 * s.MigrationCost(v, parts[v])
	}
	return heaviest
}

// Room returns how much more a bin may take, which is negative if it is over.
func (s *State) Room(bin int) int64 { return s.Limits[bin] - s.Loads[bin] }

// Over reports whether a bin is above its limit, and its part has a vertex to spare.
func (s *State) Over(bin int) bool { return s.Room(bin) < 0 && s.Counts[bin/s.Goal.Width] > 1 }

// Bit is 1 or 0, without a branch.
func Bit(holds bool) int64 {
	if holds {
		return 1
	}
	return 0
}
