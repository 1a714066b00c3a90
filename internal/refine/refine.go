package refine

import (
	"math"
	"slices"

	"github.com/meander/meander/internal/graph"
	"github.com/meander/meander/mpi"
)

// LargestBlock is the most points of one part that are brought to one rank.
const LargestBlock = 1 << 18

// mostGathered bounds the coarsest level that every rank may hold whole.
const mostGathered = 1 << 17

// Problem is a partition to refine.
type Problem struct {
	Graph *graph.Arrangement
	// Weights and Parts are those of the owned vertices.
	Weights []int64
	Parts   []int32
	// A vertex that ends outside its Home part costs MoveCost, on the scale of
	// the edge weights. Home is read only if MoveCost is above 0.
	Home     []int32
	MoveCost int64
	// Targets and Limits are each part's ideal and greatest load. A part of
	// target 0 ends empty.
	Targets, Limits []int64
	// Loads and Counts are the weight and the number of vertices in each part.
	Loads, Counts []int64
}

// refiner holds what all levels of one run share.
type refiner struct {
	Problem
	comm  *mpi.Comm
	total int64 // the weight of all vertices
	// ceiling is twice the cut that the result may not pass.
	ceiling int64
}

// Run returns better parts for the owned vertices, or the same ones. It is
// collective.
func Run(p Problem) ([]int32, error) {
	r := &refiner{Problem: p, comm: p.Graph.Comm, ceiling: math.MaxInt64}
	for _, load := range p.Loads {
		r.total += load
	}
	r.emptyClosedParts()
	finest := r.finestLevel()
	levels, err := r.coarsen(finest)
	if err != nil {
		return nil, err
	}
	s, given, err := r.start(levels[len(levels)-1])
	if err != nil {
		return nil, err
	}
	for depth := len(levels) - 2; depth >= 0; depth-- {
		levels[depth+1] = nil // to be collected
		if s, err = s.project(levels[depth]); err != nil {
			return nil, err
		}
		if err := s.polish(); err != nil {
			return nil, err
		}
	}
	// Coarse levels may bend the limits, and there is not always a way back.
	if given.outranks(s.scoreWithin(r.Limits)) {
		if s, err = r.polished(finest, finest.parts); err != nil {
			return nil, err
		}
	}
	return s.parts[:finest.g.N], nil
}

// start returns the best state that it can find on the coarsest level, and the
// score of the parts that were given.
func (r *refiner) start(l *level) (best *state, given score, err error) {
	if best, err = r.stateOf(l, l.parts); err != nil {
		return nil, given, err
	}
	if given = best.scoreWithin(r.Limits); given.excess == 0 {
		r.ceiling = best.cut
	}
	if err := best.polish(); err != nil {
		return nil, given, err
	}
	rivals, err := r.rivals(l)
	if err != nil {
		return nil, given, err
	}
	for _, parts := range rivals {
		s, err := r.polished(l, parts)
		if err != nil {
			return nil, given, err
		}
		if s.promise().outranks(best.promise()) {
			best = s
		}
	}
	return best, given, nil
}

// promise is the score by which states of the coarsest level are compared.
func (s *state) promise() score {
	sc := s.scoreWithin(s.limitsOn(s.level))
	sc.cost += s.cut / priceOfWholeness * count(s.broken)
	return sc
}

// rivals returns other partitions of the coarsest level that are worth a try.
func (r *refiner) rivals(l *level) (rivals [][]int32, err error) {
	if r.MoveCost > 0 {
		home := slices.Clone(l.home)
		for v, part := range home {
			if int(part) >= len(r.Targets) || r.Targets[part] == 0 {
				home[v] = l.parts[v]
			}
		}
		rivals = append(rivals, home)
	}
	if l.g.Total() > min(4*r.coarsestSize(), mostGathered) {
		return rivals, nil
	}
	fresh, err := r.freshParts(l)
	return append(rivals, fresh), err
}

func (r *refiner) polished(l *level, parts []int32) (*state, error) {
	s, err := r.stateOf(l, parts)
	if err != nil {
		return nil, err
	}
	return s, s.polish()
}

// polish does all that is done on one level. It is collective.
func (s *state) polish() error {
	s.keep()
	if err := s.balance(); err != nil {
		return err
	}
	if s.overloaded() {
		if err := s.revert(); err != nil {
			return err
		}
		s.concede()
	}
	if err := s.improve(s.level.effort()); err != nil {
		return err
	}
	return s.mend()
}
