package sfc

import (
	"github.com/meander/meander/internal/kernel/prefetch"
	"github.com/meander/meander/internal/scratch"
	"github.com/meander/meander/partition/internal/problem"
)

// subset holds some of a problem's points. It keeps its memory, since collecting
// that would be much of a small call's time. The zero value is ready.
type subset struct {
	ids    scratch.Buffer[int64]
	coords scratch.Buffer[float64]
	parts  scratch.Buffer[int32] // for its user
}

func (s *subset) release() {
	s.ids.Release()
	s.coords.Release()
	s.parts.Release()
}

// take returns some of the points, without weights, until it is called again. Listed in
// ascending order, they keep their rank order, and so their order on the curve. It is
// collective.
func (s *subset) take(env problem.Env, p *problem.Problem, points []int32) (few *problem.Problem, err error) {
	dim := p.Points.Dim
	few = &problem.Problem{
		IDs: s.ids.Take(len(points)), Targets: p.Targets,
		Points: &problem.Points{Dim: dim, Coords: s.coords.Take(len(points) * dim)},
	}
	env.Team.Chunks(env.ThreadsForScattered(len(points)), len(points), func(_, start, end int) {
		for start, end := range problem.Blocks(start, end) {
			prefetch.Rows(p.IDs, 1, points[start:end], 0)
			gather(few.Points.Coords[start*dim:], p.Points, points[start:end])
			for j := start; j < end; j++ {
				few.IDs[j] = p.ID(int(points[j]))
			}
		}
	})
	few.Census, err = problem.Count(env, len(points))
	return few, err
}
