package problem

import (
	"cmp"
	"fmt"
	"math"
	"slices"

	"github.com/meander/meander/internal/agree"
)

// Request is all that one rank passed to a call.
type Request struct {
	Input
	// Count is the number of its points.
	Count int
	// Parts, Sizes, Tolerance, WeightCount, Bounds and Periods are options that
	// have been checked, with their defaults filled in.
	Parts       int
	Sizes       []float64
	Tolerance   float64
	WeightCount int
	Bounds      Box
	Periods     []float64
	// Settings must be the same on all ranks.
	Settings []agree.Setting
	// Guess is nil, unless a [LazyImprover] may be given the current parts.
	Guess *Guess
	// Err is what the caller has found wrong on this rank.
	Err error
}

// New checks a request on each rank and between ranks, and tells what it saw of the
// current parts. It fails on all ranks or on none.
func New(env Env, r Request) (p *Problem, g Given, err error) {
	var seen *inspection
	if r.Err = cmp.Or(r.Err, r.check(r.Count, r.WeightCount)); r.Err == nil {
		if seen = inspect(env, &r); seen.negative {
			r.Err = CheckParts(r.Current, math.MaxInt)
		}
	}
	p = &Problem{Tolerance: r.Tolerance}
	if err := p.takeArrays(env, r); err != nil {
		return nil, g, err
	}
	p.Targets = NewTargets(r.Parts, r.Sizes)
	if p.Census, err = Count(env, r.Count); err != nil {
		return nil, g, err
	}
	if err := p.takeWeights(env, r, seen.weights); err != nil {
		return nil, g, err
	}
	if err := p.checkFixed(env); err != nil {
		return nil, g, err
	}
	return p, seen.given(r.Guess, p.Weights[0]), p.takeBounds(env, r, seen.coords)
}

// takeArrays checks that the ranks with points give the same arrays. Those
// without learn from them which arrays there are.
func (p *Problem) takeArrays(env Env, r Request) error {
	p.Points = &Points{Coords: optional(r.Coords, true), Periods: optional(r.Periods, len(r.Periods) > 0)}
	p.Edges = &Edges{Offsets: r.Offsets, Neighbors: r.Neighbors}
	arrays := []struct {
		name         string
		length, rows int // a rank without rows cannot show whether it has the array
		take         func(given bool)
	}{
		{"ids", len(r.IDs), r.Count, func(given bool) { p.IDs = optional(r.IDs, given) }},
		{"weights", len(r.Weights), r.Count, func(bool) {}},
		{"groups", len(r.Groups), r.Count, func(given bool) { p.Groups = optional(r.Groups, given) }},
		{"current parts", len(r.Current), r.Count, func(given bool) { p.Current = optional(r.Current, given) }},
		{"move sizes", len(r.MoveSizes), r.Count, func(given bool) { p.MoveSizes = keep(new(Weights), given) }},
		{"fixed parts", len(r.Fixed), r.Count, func(given bool) { p.Fixed = optional(r.Fixed, given) }},
		{"coordinates", len(r.Coords), r.Count, func(given bool) { p.Points = keep(p.Points, given) }},
		{"edge weights", len(r.EdgeWeights), len(r.Neighbors), func(given bool) { p.Edges.Weights = optional(r.EdgeWeights, given) }},
		{"offsets", len(r.Offsets), r.Count, func(given bool) { p.Edges = keep(p.Edges, given) }},
	}
	settings := append([]agree.Setting{agree.Number("the dimension", r.Dim).If(r.Dim > 0)}, r.Settings...)
	for _, array := range arrays {
		settings = append(settings, agree.Flag("whether "+array.name+" are given", array.length > 0).If(array.rows > 0))
	}
	agreed, err := Agree.On(env.Comm, r.Err, settings...)
	if err != nil {
		return err
	}
	if p.Points.Dim = int(max(agreed[0], 0)); r.Count == 0 {
		p.Edges.Offsets = []int64{0}
	}
	for i, given := range agreed[len(agreed)-len(arrays):] {
		arrays[i].take(given == 1)
	}
	return nil
}

// optional returns values if they are given, and then never nil.
func optional[T any](values []T, given bool) []T {
	switch {
	case !given:
		return nil
	case values == nil:
		return []T{}
	}
	return values
}

func keep[T any](value *T, given bool) *T {
	if !given {
		return nil
	}
	return value
}

// takeWeights sets the weights, and the move sizes, which default to the first.
func (p *Problem) takeWeights(env Env, r Request, seen extremes) error {
	weights, err := weigh(env, p.Census, r.Weights, seen, "weighs", "weights")
	if err != nil {
		return err
	}
	sizes := weights[:1]
	if p.MoveSizes != nil {
		if sizes, err = weigh(env, p.Census, r.MoveSizes, scan(env, r.MoveSizes, 1), "has move size", "move sizes"); err != nil {
			return err
		}
	}
	p.MoveSizes = keep(sizes[0], p.Current != nil)
	p.Weights = significant(weights, p.Total)
	return nil
}

// checkFixed checks the fixed parts, and drops them if no point has one.
func (p *Problem) checkFixed(env Env) (err error) {
	if p.Fixed == nil {
		return nil
	}
	used := false
	for i, part := range p.Fixed {
		switch used = used || part >= 0; {
		case err != nil || part == -1:
		case part < -1 || int(part) >= p.Parts():
			err = fmt.Errorf("%w: point %d is fixed to part %d of %d; a free point has -1", ErrPart, i, part, p.Parts())
		case p.Targets.Fractions[part] == 0:
			err = fmt.Errorf("%w: point %d is fixed to part %d, which has size 0", ErrPart, i, part)
		}
	}
	agreed, err := Agree.On(env.Comm, err, agree.Flag("", true).If(used))
	p.Fixed = optional(p.Fixed, err == nil && agreed[0] == 1)
	return err
}

// takeBounds checks the coordinates, and finds their box unless the caller has fixed one.
func (p *Problem) takeBounds(env Env, r Request, seen extremes) (err error) {
	points := p.Points
	if points == nil {
		return nil
	}
	box := seen.Box
	if r.Count == 0 { // the rank may not have known the dimension
		box = EmptyBox(points.Dim)
	}
	if !seen.finite {
		i := slices.IndexFunc(points.Coords, NotFinite)
		err = fmt.Errorf("%w: point %d is at %g on axis %d", ErrCoordinate, i/points.Dim, points.Coords[i], i%points.Dim)
	}
	if err := box.widenUnless(env, err); err != nil {
		return err
	}
	switch {
	case len(r.Periods) > 0 && len(r.Periods) != points.Dim:
		return BadOption("the periods have dimension %d, and the points %d", len(r.Periods), points.Dim)
	case len(r.Bounds.Min) == 0:
		points.Bounds = box
		return nil
	case len(r.Bounds.Min) != points.Dim:
		return BadOption("the bounds have dimension %d, and the points %d", len(r.Bounds.Min), points.Dim)
	}
	points.Bounds, points.FixedBounds = r.Bounds.Clone(), true
	return nil
}
