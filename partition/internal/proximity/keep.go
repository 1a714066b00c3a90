package proximity

import (
	"math"

	"github.com/meander/meander/internal/idmap"
	"github.com/meander/meander/internal/route"
	"github.com/meander/meander/mpi"
	"github.com/meander/meander/partition/internal/problem"
)

const (
	// leastSaving is the share of all data that keeping a shape must promise to leave
	// in place, since it costs time and the look-ups.
	leastSaving = 0.05
	// samplePerPart bounds the work of judging a shape.
	samplePerPart = 512
)

// Keeper is a geometric method that does not force its own shapes on good parts of
// another kind. It must start from the problem's current parts.
type Keeper struct {
	problem.Improver
	// Otherwise rebalances the parts that are to keep their shape.
	Otherwise Method
}

// Improve takes the geometric method's parts, unless the current ones have another
// shape, are about as compact, and would lose far more points than balance needs.
func (k Keeper) Improve(env problem.Env, p *problem.Problem, parts []int32) (problem.Outcome, error) {
	return k.ImproveLazily(env, p, parts, new(problem.Given))
}

// ImproveLazily is Improve, and spares the copy of parts that stay.
func (k Keeper) ImproveLazily(env problem.Env, p *problem.Problem, parts []int32, given *problem.Given) (problem.Outcome, error) {
	outcome, err := problem.ImproveInPlace(env, k.Improver, p, parts, given)
	if err != nil || !outcome.Reshaped || p.Current == nil {
		return outcome, err
	}
	given.Preserve(p)
	saving, err := savingOver(env, p, parts)
	if err != nil || saving < leastSaving {
		return outcome, err
	}
	borders, err := k.borders(env, p, p.Current, parts)
	// Longer borders are accepted as more is saved. Parts that moving particles have
	// blurred lose more than they save, and so become simple shapes again.
	if err != nil || float64(borders[0]) > float64(borders[1])*(0.8+float64(2*saving)) {
		return outcome, err
	}
	copy(parts, p.Current)
	return k.Otherwise.Improve(env, p, parts)
}

// savingOver estimates the share of the weight that parts move without need. Passing
// the excess on from part to part moves a few times its weight. It is collective.
func savingOver(env problem.Env, p *problem.Problem, parts []int32) (float64, error) {
	w := p.Weights[0]
	moved, err := w.Moved(env, p.Current, parts)
	if err != nil || moved.Count == 0 {
		return 0, err
	}
	loads, err := w.Loads(env, p.Current, p.Parts())
	if err != nil {
		return 0, err
	}
	return float64(moved.Weight-2*p.Targets.Excess(loads, p.Tolerance)) / float64(problem.Sum(loads).Weight), nil
}

// borders measures the surface of each partition, by how often a shifted curve
// through a sample passes from one part to another. It is collective.
func (k Keeper) borders(env problem.Env, p *problem.Problem, partitions ...[]int32) ([]int64, error) {
	sample, picked, err := sampleOf(env, p)
	if err != nil || sample.Total == 0 {
		return make([]int64, len(partitions)), err
	}
	s := &search{env: env, p: sample, points: inUnitCube(sample.Points)}
	if s.names, err = k.Otherwise.Order(env, s.shifted(1)); err != nil {
		return nil, err
	}
	r, err := s.gather(s.names)
	if err != nil {
		return nil, err
	}
	changes := make([]int64, len(partitions))
	for i, parts := range partitions {
		along, err := route.Send(r.way, route.Picked(route.Picked(parts, picked, 1), r.copies, 1), 1)
		if err != nil {
			return nil, err
		}
		for at := range min(r.own, len(r.order)-1) {
			if along[r.order[at]] != along[r.order[at+1]] {
				changes[i]++
			}
		}
	}
	return changes, mpi.AllReduce(env.Comm, changes, mpi.Sum)
}

// sampleOf picks points by a hash of their ids. It is collective.
func sampleOf(env problem.Env, p *problem.Problem) (sample *problem.Problem, picked []int32, err error) {
	every := uint64(max(p.Total/(samplePerPart*int64(p.Parts())), 1))
	points := *p.Points
	sample = &problem.Problem{Points: &points, IDs: []int64{}, Tolerance: p.Tolerance}
	for i := range p.Local {
		if idmap.Mix(uint64(p.ID(i))) <= math.MaxUint64/every {
			picked, sample.IDs = append(picked, int32(i)), append(sample.IDs, p.ID(i))
		}
	}
	points.Coords = route.Picked(points.Coords, picked, points.Dim)
	sample.Census, err = problem.Count(env, len(picked))
	return sample, picked, err
}
