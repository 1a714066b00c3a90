package balance

import (
	"slices"

	"github.com/meander/meander/internal/parallel"
	"github.com/meander/meander/internal/route"
	"github.com/meander/meander/partition/internal/graph"
)

// judge decides on moves from the side of one of the two parts.
type judge struct {
	// part gives the part whose loads are at stake.
	part func(c *candidate) int32
	// byBin takes up a part's moves bin after bin, and not by their ratings alone.
	byBin bool
	// accepts may pencil the move in, in that part's entries of b.loads and b.counts.
	accepts func(c *candidate, weights []int64) bool
}

const byBin, byPart = true, false

func source(c *candidate) int32      { return c.from }
func destination(c *candidate) int32 { return c.to }

// key returns the bin with whose moves a candidate is taken up.
func (j judge) key(c *candidate, width int) int32 {
	if j.byBin {
		return c.bin
	}
	return j.part(c) * int32(width)
}

// sift returns those of this rank's candidates that the judge accepts. All that
// concern a part meet on one rank, which takes them up best first, so no rank
// sees more than its own parts' candidates. It is collective.
func (b *Balancer) sift(candidates []candidate, j judge) ([]candidate, error) {
	s, width := b.State, b.State.Goal.Width
	b.weights = b.weights[:0]
	for i := range candidates {
		b.weights = append(b.weights, s.Level.WeightsOf(candidates[i].vertex)...)
	}
	if s.Graph.Comm.Size() == 1 {
		return accepted(candidates, b.decide(candidates, b.weights, j)), nil
	}
	keepers := make([]int32, len(candidates))
	for i := range candidates {
		keepers[i] = route.Keeper(j.part(&candidates[i]), s.Goal.Parts(), s.Graph.Comm.Size())
	}
	way, arrived, err := route.Deliver(s.Graph.Comm, keepers, candidates)
	if err != nil {
		return nil, err
	}
	weights, err := route.Send(way, b.weights, width)
	if err != nil {
		return nil, err
	}
	verdicts := make([]bool, len(candidates))
	err = route.Answer(way, verdicts, b.decide(arrived, weights, j), 1)
	return accepted(candidates, verdicts), err
}

func (b *Balancer) decide(candidates []candidate, weights []int64, j judge) []bool {
	s, width := b.State, b.State.Goal.Width
	first, end := s.Ledger.First, s.Ledger.End
	b.loads, b.counts = route.Resized(b.loads, len(s.Loads)), route.Resized(b.counts, len(s.Counts))
	copy(b.loads[first*width:end*width], s.Loads[first*width:])
	copy(b.counts[first:end], s.Counts[first:])
	keys, verdicts := make([]int32, len(candidates)), make([]bool, len(candidates))
	for i := range candidates {
		keys[i] = j.key(&candidates[i], width) - int32(first*width)
	}
	starts, order := graph.Group(keys, (end-first)*width)
	s.Env.Team.Share(s.Threads(len(candidates)), len(starts)-1, 1, func(_ int, keys parallel.Pieces) {
		for first, end := range keys {
			for key := first; key < end; key++ {
				slices.SortFunc(order[starts[key]:starts[key+1]], func(a, b int32) int { return compareCandidates(&candidates[a], &candidates[b]) })
			}
		}
	})
	for _, i := range order {
		verdicts[i] = j.accepts(&candidates[i], weights[int(i)*width:][:width])
	}
	return verdicts
}

func accepted(candidates []candidate, verdicts []bool) []candidate {
	kept := candidates[:0]
	for i, verdict := range verdicts {
		if verdict {
			kept = append(kept, candidates[i])
		}
	}
	return kept
}

// pencil notes that weights enter a part, if sign is 1, or leave it, if -1. It
// returns true, for judges to end on.
func (b *Balancer) pencil(part int32, weights []int64, sign int64) bool {
	for i, w := range weights {
		b.loads[int(part)*len(weights)+i] += sign * w
	}
	b.counts[part] += sign
	return true
}

// settle makes the queued moves that both judges accept. The first must be that
// of the queues' bins, and stop no later than at their need. It is collective.
func (b *Balancer) settle(first, second judge) error {
	moves, err := b.sift(b.drain(), first)
	if err != nil {
		return err
	}
	if moves, err = b.sift(moves, second); err != nil {
		return err
	}
	for i := range moves {
		b.State.Move(moves[i].vertex, moves[i].to)
	}
	return b.State.Commit()
}
