package draw

import (
	"image"
	"image/color"
	"math"
)

// sample is what the eye sees at one place. Its colour comes later, once it is
// known which parts touch.
type sample struct {
	depth float32
	part  int32  // background where there is nothing
	tag   uint16 // differs between neighbouring shapes, all but always
	light uint8
	ink   uint8 // the strength of the mesh's lines
}

const background = -1

// covers orders samples totally, so that the order of painting does not matter.
func (s sample) covers(t sample) bool {
	if s.depth != t.depth {
		return s.depth > t.depth
	}
	return s.rest() > t.rest()
}

func (s sample) rest() int64 {
	return int64(s.tag)<<47 | int64(s.light)<<39 | int64(s.ink)<<31 | int64(s.part)
}

// canvas is a depth buffer.
type canvas struct {
	scanner
	flat     bool
	outlined bool // there are polygons, or dots large enough for a rim
	samples  []sample
}

// rimRadius is the radius, in samples, from which dots have a rim.
const rimRadius = 3 * oversample

// newCanvas returns an empty canvas, whose dots suit that number of marks.
func newCanvas(f frame, marks int64) *canvas {
	across := math.Sqrt(float64(max(marks, 1)))
	if !f.flat { // large enough that the near dots hide the far ones
		across = math.Cbrt(float64(max(marks, 1)))
	}
	spacing := math.Sqrt(float64(f.width)*float64(f.height)) / across
	radius := min(max(0.3*spacing, oversample), 12*oversample)
	cv := &canvas{
		scanner:  scanner{width: f.width, height: f.height, radius: radius},
		flat:     f.flat,
		outlined: radius >= rimRadius,
		samples:  make([]sample, f.width*f.height),
	}
	for i := range cv.samples {
		cv.samples[i] = sample{depth: -math.MaxFloat32, part: background}
	}
	return cv
}

// style returns the share of its colour that a shape shows, and the strength of
// the lines round it.
func (cv *canvas) style(s shape) (light, ink float64) {
	switch {
	case !s.isPolygon() && cv.flat:
		return 1, 0
	case !s.isPolygon(): // far dots are dimmer
		return min(1, max(0.6, 0.84+0.4*float64(s.corners[0].Z)/(longSide*oversample))), 0
	case cv.flat:
		return 1, s.meshInk()
	}
	return brightness(s.normal()), s.meshInk()
}

func (cv *canvas) paint(s shape) {
	light, ink := cv.style(s)
	const mix = 0x9e3779b97f4a7c15 // spreads near ids over the top bits
	next := sample{part: s.part, tag: uint16(uint64(s.id) * mix >> 48), light: uint8(255 * light), ink: uint8(255 * ink)}
	cv.outlined = cv.outlined || s.isPolygon()
	cv.scan(s, func(at int, depth float32) {
		if next.depth = depth; next.covers(cv.samples[at]) {
			cv.samples[at] = next
		}
	})
}

const (
	// outlineLight is the share of its colour that a part's outline shows.
	outlineLight = 0.22
	// cliff is the step in depth, in samples, that is drawn as a silhouette.
	cliff = 14
)

// parted reports whether an outline runs between two nearby samples.
func parted(s, t *sample) bool {
	return s.part != t.part || s.tag != t.tag && math.Abs(float64(s.depth-t.depth)) > cliff
}

// onOutline makes outlines three samples wide between parts, and two against the
// background. The margin keeps every painted sample away from the canvas's edge.
func (cv *canvas) onOutline(at int) bool {
	s := &cv.samples[at]
	for _, step := range [...]int{1, cv.width} {
		if parted(s, &cv.samples[at-step]) || parted(s, &cv.samples[at+step]) || parted(s, &cv.samples[at+2*step]) ||
			cv.samples[at-2*step].part == background {
			return true
		}
	}
	return false
}

// lightAt is the share of its colour that the sample shows, lines included.
func (cv *canvas) lightAt(at int) float64 {
	s := cv.samples[at]
	light := float64(s.light) / 255
	switch {
	case cv.outlined && cv.onOutline(at):
		return light * outlineLight
	case s.tag != cv.samples[at+1].tag || s.tag != cv.samples[at+cv.width].tag:
		return light * (1 - float64(s.ink)/255)
	}
	return light
}

// image averages the samples into pixels, on white.
func (cv *canvas) image(colours colouring) *image.RGBA {
	img := image.NewRGBA(image.Rect(0, 0, cv.width/oversample, cv.height/oversample))
	part, base := int32(background), color.RGBA{}
	for y := range img.Rect.Dy() {
		for x := range img.Rect.Dx() {
			var r, g, b int
			for i := range oversample * oversample {
				at := (y*oversample+i/oversample)*cv.width + x*oversample + i%oversample
				seen := color.RGBA{R: 255, G: 255, B: 255}
				if p := cv.samples[at].part; p != background {
					if p != part {
						part, base = p, colours.of(p)
					}
					seen = dim(base, cv.lightAt(at))
				}
				r, g, b = r+int(seen.R), g+int(seen.G), b+int(seen.B)
			}
			const n = oversample * oversample
			img.SetRGBA(x, y, color.RGBA{R: uint8(r / n), G: uint8(g / n), B: uint8(b / n), A: 255})
		}
	}
	return img
}
