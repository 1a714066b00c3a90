package multilevel

import (
	"cmp"
	"math"
	"slices"

	"github.com/meander/meander/mpi"
	"github.com/meander/meander/partition/internal/multilevel/balance"
	"github.com/meander/meander/partition/internal/multilevel/coarsen"
	"github.com/meander/meander/partition/internal/multilevel/initial"
	"github.com/meander/meander/partition/internal/multilevel/kway"
)

const (
	// mostGathered bounds the coarsest level that every rank may hold whole.
	mostGathered = 1 << 14
	// mostInGroup bounds the parts of a group, where that level is larger.
	mostInGroup        = 256
	candidatesWithHubs = 8
	// A fresh partition takes little of the time at this many points for each
	// vertex of the coarsest level.
	pointsPerCoarsest = 64
	// Passing weight on from part to part, as along a pipe, may move more than this
	// share of the data. A fresh partition then often moves less.
	routineShare = 0.36
	// On a larger level than mostContested, only one candidate is worth its time.
	mostContested = 1 << 17
)

// bestCandidate refines several partitions of the coarsest level, and returns the
// best. given is one of them, unless it is nil.
func (c *cycle) bestCandidate(l *coarsen.Level, given *kway.State) (best *kway.State, err error) {
	var score kway.Score
	alone := c.inherited
	if given != nil && !alone && l.Graph.Total() > mostContested {
		if alone, err = shapely(given); err != nil {
			return nil, err
		} else if !alone {
			given = nil
		}
	}
	fresh := true
	if best = given; given != nil {
		cut, excess := given.Cut, given.Score.Excess
		if score, err = c.refine(given); err != nil || alone {
			return best, err
		}
		fresh, c.frugal = !c.routine(given, cut, excess), given.Migration > given.Cut
	}
	candidates, err := c.candidates(l, fresh)
	for _, parts := range candidates {
		s, err := c.state(l, l.Pinned(parts))
		if err != nil {
			return nil, err
		}
		other, err := c.refine(s)
		if err != nil {
			return nil, err
		}
		if best == nil || other.Outranks(score) {
			best, score = s, other
		}
	}
	return best, err
}

// routine reports whether this is an ordinary step of an adaptive run, on a graph so
// small that a fresh partition would take much of the time. That would hardly ever
// win: the given parts were near to balance, and refining moved little and hardly
// changed their cut.
func (c *cycle) routine(refined *kway.State, cut, excess int64) bool {
	return c.pricePerCut > 0 && c.effort.cycles == 0 && c.finest.Graph.Total() < pointsPerCoarsest*c.coarsest() &&
		excess < c.goal.TotalMass()/3 && refined.Cut >= cut-cut/10 && !refined.Overloaded &&
		float64(refined.Migration) < routineShare*cutPerMove*float64(cut)
}

// shapely reports whether a partition is worth keeping: at least half its parts
// are in use, and half its vertices have a neighbour in their own. It is collective.
func shapely(s *kway.State) (bool, error) {
	lonely := []int64{0}
	for i := range s.Border {
		lonely[0] += kway.Bit(s.Border[i].Inside == 0)
	}
	err := mpi.AllReduce(s.Graph.Comm, lonely, mpi.Sum)
	return 2*s.Score.Emptied <= s.Goal.Parts() && 2*lonely[0] <= s.Graph.Total(), err
}

// candidates returns the partitions of the coarsest level that are worth a try,
// with -1 for a vertex that may go anywhere.
func (c *cycle) candidates(l *coarsen.Level, fresh bool) (candidates [][]int32, err error) {
	if c.goal.Price > 0 && l.Classes != nil {
		homes := slices.Clone(l.Current)
		for v, part := range homes {
			if !c.goal.Open(part) {
				homes[v] = -1
			}
		}
		candidates = append(candidates, homes)
	}
	if c.frugal {
		s, err := c.state(l, l.Start)
		if err == nil {
			err = (&balance.Balancer{State: s}).Leap()
		}
		if err != nil {
			return nil, err
		}
		candidates = append(candidates, s.Parts[:l.Graph.N])
	}
	if l.Fixed != nil {
		candidates = append(candidates, l.Fixed)
	}
	if !fresh {
		return candidates, nil
	}
	p, count := initial.Partitioner{Env: c.env, Goal: c.goal, Tries: c.effort.tries, Sizes: c.effort.bisectionSizes}, c.effort.candidates
	if hubs, err := hasHubs(l); err != nil {
		return nil, err
	} else if hubs {
		p.Sizes, count = nil, candidatesWithHubs
	} else if l.Start != nil { // the given parts have bent the clusters already
		p.Sizes = nil
	}
	for try := range uint64(count) {
		p.Seed = c.seed + try<<32
		fresh, err := c.fresh(l, p)
		if err == nil {
			err = initial.Rename(c.goal, l, fresh)
		}
		if err != nil {
			return nil, err
		}
		candidates = append(candidates, fresh)
	}
	return candidates, nil
}

// hasHubs reports whether a small level has hubs. They must be packed into the parts
// with all that hangs on them, which bisection gets right only by luck. It is collective.
func hasHubs(l *coarsen.Level) (bool, error) {
	most, ends := []int64{0}, []int64{int64(l.Graph.Ends())}
	for v := range int32(l.Graph.N) {
		most[0] = max(most[0], int64(len(l.Graph.Neighbors(v))))
	}
	err := cmp.Or(mpi.AllReduce(l.Graph.Comm, most, mpi.Max), mpi.AllReduce(l.Graph.Comm, ends, mpi.Sum))
	mean := ends[0]/l.Graph.Total() + 1
	return most[0] > coarsen.HubFactor*mean && mean*l.Graph.Total() <= mostGathered, err
}

// fresh divides the coarsest level from nothing. If that is too large for one rank,
// it is first divided among groups of parts by a cycle of its own, as in Gottesbüren,
// Heuer, Sanders, Schulz and Seemaier, "Deep multilevel graph partitioning" (2021).
func (c *cycle) fresh(l *coarsen.Level, p initial.Partitioner) ([]int32, error) {
	if l.Graph.Total() <= mostGathered {
		return p.Partition(l)
	}
	open := c.goal.OpenParts()
	switch stall, err := c.stallOf(l); {
	case err != nil:
		return nil, err
	case stall == atBlocks:
		return c.regroup(l, p.Seed)
	case stall == inBlocks || len(open) < 4:
		return initial.Spread(c.goal, l, slices.Repeat([]int32{-1}, l.Graph.N))
	}
	members := slices.Collect(slices.Chunk(open, min(int(math.Sqrt(float64(len(open)))), mostInGroup)))
	bare := &coarsen.Level{Graph: l.Graph, Width: l.Width, Weights: l.Weights, Masses: l.Masses, Sizes: l.Sizes, Blocks: l.Blocks}
	groups, err := c.nested(c.goal.Merged(members), bare, p.Seed).run()
	if err != nil {
		return nil, err
	}
	return p.Subdivide(l, groups.Parts, members)
}
