package draw

import (
	"cmp"
	"math"
	"slices"

	"gonum.org/v1/plot/vg"
)

// drawShapes paints the visible shapes from the back to the front.
func (p *Picture) drawShapes(pg page) {
	shapes := p.backToFront()
	sides := sidesOf(shapes)
	for _, s := range shapes {
		light, ink := p.canvas.style(s)
		colour := dim(p.colours.of(s.part), light)
		path := pg.path(s.corners...)
		switch len(s.corners) {
		case 1:
			radius, centre := vg.Length(p.canvas.radius)*pg.unit, pg.point(s.corners[0])
			path = nil
			path.Move(centre.Add(vg.Point{X: radius}))
			path.Arc(centre, radius, 0, 2*math.Pi)
			path.Close()
			pg.fill(path, colour)
			if p.canvas.outlined {
				pg.stroke(path, dim(colour, outlineLight), 1.5)
			}
		case 2:
			pg.stroke(path, colour, segmentWidth)
		default:
			path.Close()
			pg.fill(path, colour)
			pg.stroke(path, dim(colour, 1-ink), 1) // also hides the seams between polygons
			for i := range s.corners {
				if e := s.side(i); sides[e].isOutline() {
					pg.stroke(pg.path(e[:]...), dim(colour, outlineLight), 3)
				}
			}
		}
	}
}

// side returns a polygon's i-th side, the same way round for both its polygons.
func (s shape) side(i int) [2]spot {
	a, b := s.corners[i], s.corners[(i+1)%len(s.corners)]
	if cmp.Or(cmp.Compare(a.X, b.X), cmp.Compare(a.Y, b.Y), cmp.Compare(a.Z, b.Z)) > 0 {
		a, b = b, a
	}
	return [2]spot{a, b}
}

// sideUse describes the polygons that share a side.
type sideUse struct {
	polygons int
	part     int32
	mixed    bool
}

func (u sideUse) isOutline() bool { return u.mixed || u.polygons == 1 }

func sidesOf(shapes []shape) map[[2]spot]sideUse {
	sides := map[[2]spot]sideUse{}
	for _, s := range shapes {
		if !s.isPolygon() {
			continue
		}
		for i := range s.corners {
			u := sides[s.side(i)]
			sides[s.side(i)] = sideUse{polygons: u.polygons + 1, part: s.part, mixed: u.mixed || u.polygons > 0 && u.part != s.part}
		}
	}
	return sides
}

// backToFront returns the shapes that show, each after those that it hides.
// Sorting by depth would not do: a small polygon can lie in front of a large one
// whose middle is nearer. So the depth buffer says what hides what.
func (p *Picture) backToFront() []shape {
	if p.canvas.flat {
		return p.shapes
	}
	front, shows := p.frontShapes()
	hides := make([][]int32, len(p.shapes))
	for i, s := range p.shapes {
		if !shows[i] {
			continue
		}
		p.canvas.scan(s, func(at int, _ float32) {
			if f := front[at]; f != int32(i) && !slices.Contains(hides[f], int32(i)) {
				hides[f] = append(hides[f], int32(i))
			}
		})
	}
	var order []shape
	var place func(i int32)
	place = func(i int32) {
		if !shows[i] {
			return
		}
		shows[i] = false // before the recursion, as shapes may hide each other in a ring
		for _, behind := range hides[i] {
			place(behind)
		}
		order = append(order, p.shapes[i])
	}
	for i := range p.shapes {
		place(int32(i))
	}
	return order
}

// frontShapes returns the nearest shape at each sample, and which shapes show.
// One that is too small to cover a sample shows if it is level with the surface.
func (p *Picture) frontShapes() (front []int32, shows []bool) {
	cv := p.canvas
	front, shows = make([]int32, len(cv.samples)), make([]bool, len(p.shapes))
	for i, s := range p.shapes {
		covered := false
		cv.scan(s, func(at int, depth float32) {
			covered = true
			if depth == cv.samples[at].depth {
				front[at], shows[i] = int32(i), true
			}
		})
		if c := s.corners[0]; !covered {
			shows[i] = c.Z+cliff > cv.samples[int(c.Y)*cv.width+int(c.X)].depth
		}
	}
	return front, shows
}
