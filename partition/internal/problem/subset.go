package problem

import (
	"slices"

	"github.com/meander/meander/internal/route"
)

// Explicit returns the problem with its ids and weights written out, as Subset
// needs them. It does not communicate.
func (p *Problem) Explicit() *Problem {
	explicit := *p
	explicit.IDs, explicit.Weights = p.AllIDs(), slices.Clone(p.Weights)
	for i, w := range p.Weights {
		explicit.Weights[i] = w.explicit(p.Local)
	}
	if p.MoveSizes != nil {
		explicit.MoveSizes = p.MoveSizes.explicit(p.Local)
	}
	return &explicit
}

func (w *Weights) explicit(n int) *Weights {
	if w.exact != nil {
		return w
	}
	exact := make([]int64, n)
	w.Fill(exact, 0)
	return w.With(exact)
}

// Subset sends some points of an explicit problem along a route, and returns the
// problem of those that arrive on the ranks of team. Their edges must lead only to
// each other. The goals and the bounds stay those of p. It is collective over all
// the route's ranks, each of which is in one team.
func (p *Problem) Subset(way *route.Route, team Env) (*Problem, error) {
	s := &sender{way: way, team: team}
	sub := &Problem{
		Targets: p.Targets, Tolerance: p.Tolerance,
		IDs: send(s, p.IDs, 1), Current: send(s, p.Current, 1), Groups: send(s, p.Groups, 1), Fixed: send(s, p.Fixed, 1),
	}
	for _, w := range p.Weights {
		sub.Weights = append(sub.Weights, s.weights(w))
	}
	if p.MoveSizes != nil {
		sub.MoveSizes = s.weights(p.MoveSizes)
	}
	if p.Points != nil {
		points := *p.Points
		points.Coords, sub.Points = send(s, points.Coords, points.Dim), &points
	}
	if p.Edges != nil {
		sub.Edges = new(Edges)
		sub.Edges.Offsets, sub.Edges.Neighbors = sendRows(s, p.Edges.Offsets, p.Edges.Neighbors)
		if p.Edges.Weights != nil {
			_, sub.Edges.Weights = sendRows(s, p.Edges.Offsets, p.Edges.Weights)
		}
	}
	if s.err != nil {
		return nil, s.err
	}
	var err error
	sub.Census, err = Count(team, way.Arrivals())
	sub.Weights = significant(sub.Weights, sub.Total)
	return sub, err
}

// sender sends arrays until the first error, which it keeps.
type sender struct {
	way  *route.Route
	team Env
	err  error
}

// send keeps an optional array optional: nil on all ranks, or on none.
func send[T any](s *sender, values []T, width int) (arrived []T) {
	if s.err == nil && values != nil {
		arrived, s.err = route.Send(s.way, values, width)
	}
	return optional(arrived, values != nil)
}

func sendRows[T any](s *sender, offsets []int64, values []T) (arrivedOffsets []int64, arrived []T) {
	if s.err == nil {
		arrivedOffsets, arrived, s.err = route.SendRows(s.way, offsets, values)
	}
	return arrivedOffsets, arrived
}

func (s *sender) weights(w *Weights) *Weights {
	if exact := send(s, w.exact, 1); s.err == nil {
		w, s.err = w.Derive(s.team, exact)
	}
	return w
}

// Shrink replaces the bounds by the box round the points.
func (p *Points) Shrink(env Env) error {
	p.Bounds = scan(env, p.Coords, p.Dim).Box
	p.FixedBounds = false
	return p.Bounds.Widen(env)
}

// Inside returns the edges whose two ends have the same label.
func (p *Problem) Inside(env Env, labels []int32) (*Edges, error) {
	farLabels, err := AtFarEnds(env, p, labels)
	if err != nil {
		return nil, err
	}
	all := p.Edges
	inside := &Edges{Offsets: make([]int64, 1, p.Local+1), Neighbors: make([]int64, 0, len(all.Neighbors)), Weights: slices.Clone(all.Weights)}
	for i, label := range labels {
		for end := all.Offsets[i]; end < all.Offsets[i+1]; end++ {
			if farLabels[end] != label {
				continue
			}
			if all.Weights != nil {
				inside.Weights[len(inside.Neighbors)] = all.Weights[end]
			}
			inside.Neighbors = append(inside.Neighbors, all.Neighbors[end])
		}
		inside.Offsets = append(inside.Offsets, int64(len(inside.Neighbors)))
	}
	inside.Weights = inside.Weights[:min(len(inside.Weights), len(inside.Neighbors))]
	return inside, nil
}
