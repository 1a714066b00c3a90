package draw

import (
	"cmp"
	"math"
	"slices"
)

// shape is a mark in the picture's coordinates.
type shape struct {
	id      int64
	part    int32
	corners []spot
}

func (s shape) isPolygon() bool { return len(s.corners) > 2 }

func (s spot) point() Point { return Point{float64(s.X), float64(s.Y), float64(s.Z)} }

// normal returns a polygon's normal on the side of the eye. Its length is twice
// the polygon's area.
func (s shape) normal() Point {
	var n Point
	first := s.corners[0].point()
	for i := 2; i < len(s.corners); i++ {
		u, v := s.corners[i-1].point().sub(first), s.corners[i].point().sub(first)
		n = Point{n[0] + u[1]*v[2] - u[2]*v[1], n[1] + u[2]*v[0] - u[0]*v[2], n[2] + u[0]*v[1] - u[1]*v[0]}
	}
	if n[2] < 0 {
		return Point{}.sub(n)
	}
	return n
}

// lamp points to the light: above and to the left of the eye.
var lamp = Point{-0.36, -0.66, 0.66}

// brightness is the share of its colour that a surface with this normal shows.
func brightness(normal Point) float64 {
	length := math.Sqrt(normal.dot(normal))
	if length == 0 {
		return 1
	}
	return min(1, 0.50+0.12*normal[2]/length+0.48*max(0, normal.dot(lamp)/length))
}

// meshInk is how much the lines round a polygon darken it. They fade out as
// it gets too thin in the picture to show anything but its lines.
func (s shape) meshInk() float64 {
	var perimeter float64
	for i, a := range s.corners {
		b := s.corners[(i+1)%len(s.corners)]
		perimeter += math.Hypot(float64(a.X-b.X), float64(a.Y-b.Y))
	}
	if perimeter == 0 {
		return 0
	}
	inradius := s.normal()[2] / perimeter / oversample
	return 0.36 * min(1, max(0, (inradius-0.4)/2))
}

// scanner finds the samples that shapes cover.
type scanner struct {
	width, height int
	radius        float64 // of a dot
	crossings     []crossing
}

// crossing is where a row of samples meets a polygon's side.
type crossing struct{ x, z float64 }

const segmentWidth = 8 * oversample

// scan calls visit with the index and the depth of each sample under s.
func (sc *scanner) scan(s shape, visit func(at int, depth float32)) {
	if s.isPolygon() {
		sc.polygon(s.corners, visit)
		return
	}
	from := s.corners[0].point()
	if len(s.corners) == 1 {
		sc.disc(from, sc.radius, visit)
		return
	}
	along := s.corners[1].point().sub(from)
	steps := math.Ceil(math.Hypot(along[0], along[1]))
	for i := 0.0; i <= steps; i++ {
		t := i / max(steps, 1)
		sc.disc(Point{from[0] + t*along[0], from[1] + t*along[1], from[2] + t*along[2]}, segmentWidth/2, visit)
	}
}

// span returns the samples whose centres lie in [lo, hi), within [0, limit).
func span(lo, hi float64, limit int) (first, end int) {
	return max(0, int(math.Ceil(lo-0.5))), min(limit, int(math.Ceil(hi-0.5)))
}

func (sc *scanner) disc(centre Point, radius float64, visit func(int, float32)) {
	top, bottom := span(centre[1]-radius, centre[1]+radius, sc.height)
	for y := top; y < bottom; y++ {
		dy := float64(y) + 0.5 - centre[1]
		reach := math.Sqrt(max(0, radius*radius-dy*dy))
		left, right := span(centre[0]-reach, centre[0]+reach, sc.width)
		for x := left; x < right; x++ {
			visit(y*sc.width+x, float32(centre[2]))
		}
	}
}

// polygon fills by the even-odd rule, so the polygon need not be convex.
func (sc *scanner) polygon(corners []spot, visit func(int, float32)) {
	lo, hi := corners[0].Y, corners[0].Y
	for _, c := range corners[1:] {
		lo, hi = min(lo, c.Y), max(hi, c.Y)
	}
	top, bottom := span(float64(lo), float64(hi), sc.height)
	for y := top; y < bottom; y++ {
		sc.cross(corners, float64(y)+0.5)
		for i := 1; i < len(sc.crossings); i += 2 {
			a, b := sc.crossings[i-1], sc.crossings[i]
			left, right := span(a.x, b.x, sc.width)
			slope := (b.z - a.z) / (b.x - a.x)
			for x := left; x < right; x++ {
				visit(y*sc.width+x, float32(a.z+slope*(float64(x)+0.5-a.x)))
			}
		}
	}
}

// cross lists, from the left, where the polygon's sides meet the row at y. A
// side is always followed downwards, so two polygons that share it leave no gap.
func (sc *scanner) cross(corners []spot, y float64) {
	sc.crossings = sc.crossings[:0]
	previous := corners[len(corners)-1].point()
	for _, corner := range corners {
		a, b := previous, corner.point()
		previous = b
		if a[1] > b[1] {
			a, b = b, a
		}
		if a[1] <= y && y < b[1] {
			t := (y - a[1]) / (b[1] - a[1])
			sc.crossings = append(sc.crossings, crossing{x: a[0] + t*(b[0]-a[0]), z: a[2] + t*(b[2]-a[2])})
		}
	}
	slices.SortFunc(sc.crossings, func(a, b crossing) int { return cmp.Compare(a.x, b.x) })
}
