package draw

import (
	"cmp"
	"errors"
	"iter"
	"slices"

	"github.com/meander/meander/mpi"
)

// The bounds on what rank 0 keeps.
const (
	// MaxVectorMarks is the most marks that an SVG holds as shapes.
	MaxVectorMarks = 200_000
	// MaxCurveStops is the most points that the curve is drawn through.
	MaxCurveStops = 20_000
	// maxSolidStops takes its place in three dimensions, where the curve covers itself.
	maxSolidStops = 600
)

// Mark is one thing to draw: a dot with one corner, a segment with two, and
// otherwise a polygon.
type Mark struct {
	// ID tells marks apart, and must not depend on the number of ranks.
	ID      int64
	Part    int32
	Corners []Point
}

// Stop is a point that the curve passes through, with its place in the order.
type Stop struct {
	Position int64
	At       Point
}

// Scene is one rank's share of a picture.
type Scene struct {
	// Marks is run through several times, and may reuse its Corners.
	Marks iter.Seq[Mark]
	// Curve is drawn over the marks. Where it has too many points to
	// show, only evenly spaced positions are used.
	Curve []Stop
	// View must be the same on all ranks.
	View View
}

// Picture is a rendered scene.
type Picture struct {
	canvas  *canvas
	shapes  []shape // every mark, or nil if there are more than MaxVectorMarks
	curve   []spot
	colours colouring
}

// Render draws the marks of all ranks. It is collective, and returns the
// picture on rank 0 and nil elsewhere.
func Render(c *mpi.Comm, scene Scene) (*Picture, error) {
	f, marks, err := frameScene(c, scene)
	if err != nil {
		return nil, err
	}
	curve, err := gatherCurve(c, f, scene.Curve)
	if err != nil {
		return nil, err
	}
	if c.Rank() != 0 {
		return nil, send(c, placed(f, scene.Marks))
	}
	p := &Picture{canvas: newCanvas(f, marks), curve: curve}
	paint := func(s shape) {
		p.canvas.paint(s)
		if marks <= MaxVectorMarks {
			s.corners = slices.Clone(s.corners)
			p.shapes = append(p.shapes, s)
		}
	}
	for s := range placed(f, scene.Marks) {
		paint(s)
	}
	for rank := 1; rank < c.Size(); rank++ {
		if err := receive(c, rank, paint); err != nil {
			return nil, err
		}
	}
	slices.SortFunc(p.shapes, func(a, b shape) int { return cmp.Compare(a.id, b.id) })
	p.colours = colourParts(p.canvas.contacts())
	return p, nil
}

// frameScene fits the picture to the marks of all ranks, and counts them.
func frameScene(c *mpi.Comm, scene Scene) (frame, int64, error) {
	bounds, count := emptyBox(), []int64{0}
	for m := range scene.Marks {
		count[0]++
		for _, p := range m.Corners {
			bounds.add(p)
		}
	}
	if err := errors.Join(mpi.AllReduce(c, bounds[:], mpi.Max), mpi.AllReduce(c, count, mpi.Sum)); err != nil {
		return frame{}, 0, err
	}
	if count[0] == 0 {
		return fit(aim(box{}, scene.View), box{}), 0, nil
	}
	cam, projected := aim(bounds, scene.View), emptyBox()
	for m := range scene.Marks {
		for _, p := range m.Corners {
			projected.add(cam.project(p))
		}
	}
	err := mpi.AllReduce(c, projected[:], mpi.Max)
	return fit(cam, projected), count[0], err
}

// placed yields the marks in the picture's coordinates, reusing their corners.
func placed(f frame, marks iter.Seq[Mark]) iter.Seq[shape] {
	return func(yield func(shape) bool) {
		var corners []spot
		for m := range marks {
			corners = corners[:0]
			for _, p := range m.Corners {
				corners = append(corners, f.place(p))
			}
			if len(corners) > 0 && !yield(shape{id: m.ID, part: m.Part, corners: corners}) {
				return
			}
		}
	}
}

// gatherCurve returns evenly spaced stops of all ranks, in order.
func gatherCurve(c *mpi.Comm, f frame, stops []Stop) ([]spot, error) {
	total := []int64{int64(len(stops))}
	if err := mpi.AllReduce(c, total, mpi.Sum); err != nil {
		return nil, err
	}
	limit := int64(MaxCurveStops)
	if !f.flat {
		limit = maxSolidStops
	}
	stride := (total[0] + limit - 1) / limit
	var kept []Stop
	for _, s := range stops {
		if s.Position%stride == 0 {
			kept = append(kept, s)
		}
	}
	all, _, err := mpi.AllGatherV(c, kept)
	slices.SortFunc(all, func(a, b Stop) int { return cmp.Compare(a.Position, b.Position) })
	curve := make([]spot, len(all))
	for i, s := range all {
		curve[i] = f.place(s.At)
	}
	return curve, err
}
