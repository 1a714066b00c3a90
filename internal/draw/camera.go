package draw

import "math"

// Point is a place in space.
type Point [3]float64

func (p Point) sub(q Point) Point   { return Point{p[0] - q[0], p[1] - q[1], p[2] - q[2]} }
func (p Point) dot(q Point) float64 { return p[0]*q[0] + p[1]*q[1] + p[2]*q[2] }

// View is the direction from which a solid or a curved surface is seen, in
// degrees, with z up. Azimuth turns from the x axis towards the y axis.
type View struct{ Azimuth, Elevation float64 }

// DefaultView shows the top and two sides.
var DefaultView = View{Azimuth: -55, Elevation: 38}

// box is the range of some points. It holds the maxima and the negated minima,
// so that one reduction joins the boxes of all ranks.
type box [6]float64

func emptyBox() box {
	none := math.Inf(-1)
	return box{none, none, none, none, none, none}
}

func (b *box) add(p Point) {
	for a, x := range p {
		b[a], b[a+3] = max(b[a], x), max(b[a+3], -x)
	}
}

// half and middle halve before they add, so that huge coordinates stay finite.
func (b box) half() Point   { return Point{b[0]/2 + b[3]/2, b[1]/2 + b[4]/2, b[2]/2 + b[5]/2} }
func (b box) middle() Point { return Point{b[0]/2 - b[3]/2, b[1]/2 - b[4]/2, b[2]/2 - b[5]/2} }

// camera is a parallel projection into about [-1, 1]: x to the right, y up and
// z towards the eye.
type camera struct {
	axes   [3]Point
	centre Point
	radius float64
	flat   bool // the scene lies in the plane of the picture, and is not shaded
}

// flatness is the share of the longest side below which a side counts as none.
const flatness = 1e-9

// aim looks squarely at a scene that lies in a coordinate plane, and at any
// other from the given view.
func aim(bounds box, view View) camera {
	half := bounds.half()
	cam := camera{centre: bounds.middle(), radius: max(half[0], half[1], half[2]), flat: true}
	if cam.radius <= 0 {
		cam.radius = 1
	}
	x, y, z := Point{1, 0, 0}, Point{0, 1, 0}, Point{0, 0, 1}
	switch thin := flatness * cam.radius; {
	case half[2] <= thin:
		cam.axes = [3]Point{x, y}
	case half[1] <= thin:
		cam.axes = [3]Point{x, z}
	case half[0] <= thin:
		cam.axes = [3]Point{y, z}
	default:
		sinA, cosA := math.Sincos(view.Azimuth * math.Pi / 180)
		sinE, cosE := math.Sincos(view.Elevation * math.Pi / 180)
		cam.axes = [3]Point{{-sinA, cosA, 0}, {-sinE * cosA, -sinE * sinA, cosE}, {cosE * cosA, cosE * sinA, sinE}}
		cam.flat = false
	}
	return cam
}

func (c camera) project(p Point) Point {
	p = p.sub(c.centre)
	p = Point{p[0] / c.radius, p[1] / c.radius, p[2] / c.radius}
	return Point{p.dot(c.axes[0]), p.dot(c.axes[1]), p.dot(c.axes[2])}
}

// The picture's size. Painting is done in samples, several to a pixel.
const (
	longSide   = 1600 // pixels
	margin     = 24   // pixels
	oversample = 2
)

// spot is a place in the picture, in samples: Y runs down, Z towards the eye.
type spot struct{ X, Y, Z float32 }

// frame fits the projected scene to the picture.
type frame struct {
	camera
	width, height int // samples
	middle        Point
	scale         float64
}

func fit(cam camera, projected box) frame {
	half := projected.half()
	f := frame{camera: cam, middle: projected.middle()}
	if longest := max(half[0], half[1]); longest > 0 {
		f.scale = (longSide/2 - margin) * oversample / longest
	}
	side := func(half float64) int {
		return (int(math.Round(2*half*f.scale/oversample)) + 2*margin) * oversample
	}
	f.width, f.height = side(half[0]), side(half[1])
	return f
}

func (f frame) place(p Point) spot {
	p = f.project(p).sub(f.middle)
	return spot{
		X: float32(float64(f.width)/2 + p[0]*f.scale),
		Y: float32(float64(f.height)/2 - p[1]*f.scale),
		Z: float32(p[2] * f.scale),
	}
}
