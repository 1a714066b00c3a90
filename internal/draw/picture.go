package draw

import (
	"image"
	"image/color"
	"image/png"
	"io"
	"math"

	"gonum.org/v1/plot/vg"
	"gonum.org/v1/plot/vg/vgimg"
	"gonum.org/v1/plot/vg/vgsvg"
)

// WritePNG writes the picture as pixels.
func (p *Picture) WritePNG(w io.Writer) error {
	var img image.Image = p.canvas.image(p.colours)
	if len(p.curve) > 0 {
		size := img.Bounds().Size()
		out := vgimg.NewWith(vgimg.UseWH(vg.Length(size.X), vg.Length(size.Y)), vgimg.UseDPI(int(vg.Inch)))
		pg := page{Canvas: out, unit: 1.0 / oversample, height: p.canvas.height}
		pg.DrawImage(vg.Rectangle{Max: vg.Point{X: vg.Length(size.X), Y: vg.Length(size.Y)}}, img)
		p.strokeCurve(pg)
		img = out.Image()
	}
	return png.Encode(w, img)
}

// svgUnit is the size of a sample in an SVG, in points.
const svgUnit = 0.25

// WriteSVG writes the picture as shapes, leaving out the hidden ones. With more
// than [MaxVectorMarks] marks, it embeds the pixels instead.
func (p *Picture) WriteSVG(w io.Writer) error {
	size := vg.Point{X: vg.Length(p.canvas.width) * svgUnit, Y: vg.Length(p.canvas.height) * svgUnit}
	out := vgsvg.New(size.X, size.Y)
	pg := page{Canvas: out, unit: svgUnit, height: p.canvas.height}
	if p.shapes == nil {
		pg.DrawImage(vg.Rectangle{Max: size}, p.canvas.image(p.colours))
	} else {
		p.drawShapes(pg)
	}
	p.strokeCurve(pg)
	_, err := out.WriteTo(w)
	return err
}

func (p *Picture) strokeCurve(pg page) {
	if len(p.curve) < 2 {
		return
	}
	spacing := math.Sqrt(float64(len(p.canvas.samples)) / float64(len(p.curve)))
	pg.stroke(pg.path(p.curve...), color.RGBA{R: 20, G: 24, B: 40, A: 255}, min(max(spacing/10, 2), 7))
}

// page is a gonum canvas that takes the picture's coordinates.
type page struct {
	vg.Canvas
	unit   vg.Length // of a sample
	height int       // in samples
}

func (pg page) point(s spot) vg.Point {
	return vg.Point{X: vg.Length(s.X) * pg.unit, Y: (vg.Length(pg.height) - vg.Length(s.Y)) * pg.unit}
}

func (pg page) path(through ...spot) vg.Path {
	var path vg.Path
	path.Move(pg.point(through[0]))
	for _, s := range through[1:] {
		path.Line(pg.point(s))
	}
	return path
}

func (pg page) fill(path vg.Path, c color.Color) {
	pg.SetColor(c)
	pg.Fill(path)
}

func (pg page) stroke(path vg.Path, c color.Color, samples float64) {
	pg.SetColor(c)
	pg.SetLineWidth(vg.Length(samples) * pg.unit)
	pg.Stroke(path)
}
