package refine

import (
	"slices"

	"github.com/meander/meander/internal/graph"
	"github.com/meander/meander/mpi"
)

// LargestBlock is the most points of one part that are brought to one rank.
const LargestBlock = 1 << 18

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
	r := &refiner{Problem: p, comm: p.Graph.Comm}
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
	for i := len(levels) - 2; i >= 0 && err == nil; i-- {
		if s, err = s.project(levels[i]); err == nil {
			err = s.polish()
		}
		levels[i+1] = nil
	}
	if err == nil && given.better(s.score()) {
		// Coarse levels may bend the limits, and this time there was no way back.
		if s, err = r.newState(finest, finest.parts, nil); err == nil {
			err = s.polish()
		}
	}
	if err != nil {
		return nil, err
	}
	return s.parts[:finest.g.N], nil
}

// start returns the best state that it can find on the coarsest level, and the
// score of the parts that were given.
func (r *refiner) start(l *level) (best *state, given score, err error) {
	if best, err = r.newState(l, l.parts, nil); err != nil {
		return nil, given, err
	}
	r.ceiling = best.cut
	if given = best.scoreWithin(r.Limits); given.excess > 0 {
		r.ceiling = unbounded
	}
	rivals, err := r.rivals(l)
	if err == nil {
		err = best.polish()
	}
	if err != nil {
		return nil, given, err
	}
	for _, parts := range rivals {
		s, err := r.newState(l, parts, nil)
		if err == nil {
			err = s.polish()
		}
		if err != nil {
			return nil, given, err
		}
		if s.score().better(best.score()) {
			best = s
		}
	}
	return best, given, nil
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
	if l.g.Total() > r.largestGathered() {
		return rivals, nil
	}
	fresh, err := r.freshParts(l)
	return append(rivals, fresh), err
}

// polish improves the state as far as its level is worth. It never leaves it
// worse.
func (s *state) polish() error {
	s.keep()
	if s.level.mends {
		if _, err := s.joinStrays(true); err != nil {
			return err
		}
	}
	if err := s.improve(s.level.effort); err != nil || !s.level.finest {
		return err
	}
	return s.mend()
}

// emptyClosedParts moves what the parts of target 0 hold to the part with the
// most room. Nothing enters an empty part unless that has room for it.
func (r *refiner) emptyClosedParts() {
	roomiest := int32(slices.IndexFunc(r.Targets, func(target int64) bool { return target > 0 }))
	for part, target := range r.Targets {
		if target > 0 && target-r.Loads[part] > r.Targets[roomiest]-r.Loads[roomiest] {
			roomiest = int32(part)
		}
	}
	for v, part := range r.Parts {
		if r.Targets[part] == 0 {
			r.Parts[v] = roomiest
		}
	}
}
