package draw

import (
	"image/color"
	"io"
	"math"
	"slices"
	"strconv"
	"strings"
	"unicode"

	"gonum.org/v1/gonum/floats"
	"gonum.org/v1/plot"
	"gonum.org/v1/plot/plotter"
	"gonum.org/v1/plot/vg"
	vgdraw "gonum.org/v1/plot/vg/draw"
	"gonum.org/v1/plot/vg/vgimg"
	"gonum.org/v1/plot/vg/vgsvg"
)

// Chart shows each part's load against its target.
type Chart struct {
	// Title and Unit may be any text; they are never read as markup.
	Title, Unit string
	// Loads has one entry a part.
	Loads []float64
	// Sizes are the parts' relative targets. Without them all are equal.
	Sizes []float64
}

const (
	chartWidth  = 6.5 * vg.Inch
	chartHeight = 3 * vg.Inch
	// maxBars is the most bars drawn. Beyond it a bar is the heaviest of a run
	// of parts.
	maxBars = 2048
)

// WritePNG writes the chart as pixels.
func (c Chart) WritePNG(w io.Writer) error {
	return c.write(w, vgimg.PngCanvas{Canvas: vgimg.NewWith(vgimg.UseWH(chartWidth, chartHeight), vgimg.UseDPI(240))})
}

// WriteSVG writes the chart as shapes and text.
func (c Chart) WriteSVG(w io.Writer) error {
	return c.write(w, vgsvg.New(chartWidth, chartHeight))
}

func (c Chart) write(w io.Writer, out vg.CanvasWriterTo) error {
	loads, unit := c.Loads, printable(c.Unit)
	if top := floats.Max(loads); top > 1e7 || top > 0 && top < 1e-3 {
		// Axes cannot label such numbers, so the power of ten goes in the unit.
		power := int(math.Floor(math.Log10(min(top, math.MaxFloat64))))
		loads = divided(loads, math.Pow10(power))
		unit += " / 1e" + strconv.Itoa(power)
	}
	bars := &plotter.Histogram{Bins: binsOf(loads), FillColor: palette[0]}
	bars.LineStyle = vgdraw.LineStyle{Color: palette[0]}
	if len(loads) <= 128 {
		bars.LineStyle = vgdraw.LineStyle{Color: color.White, Width: 0.8}
	}
	var steps plotter.XYs
	for _, bin := range binsOf(c.targets(floats.Sum(loads))) {
		steps = append(steps, plotter.XY{X: bin.Min, Y: bin.Weight}, plotter.XY{X: bin.Max, Y: bin.Weight})
	}
	target := &plotter.Line{XYs: steps, LineStyle: vgdraw.LineStyle{Color: dim(palette[3], 0.8), Width: 1.2}}

	p := plot.New()
	p.Title.Text, p.X.Label.Text, p.Y.Label.Text = printable(c.Title), "part", unit
	p.Add(bars, target)
	p.Legend.Add("target", target)
	p.Legend.Top = true
	p.X.Tick.Marker = plot.TickerFunc(partTicks)
	if p.Y.Min, p.Y.Max = 0, 1.15*p.Y.Max; p.Y.Max == 0 {
		p.Y.Max = 1
	}
	p.Draw(vgdraw.Crop(vgdraw.New(out), 6, -10, 4, -6))
	_, err := out.WriteTo(w)
	return err
}

// targets shares the total load out by size.
func (c Chart) targets(total float64) []float64 {
	shares := slices.Repeat([]float64{1}, len(c.Loads))
	if len(c.Sizes) > 0 {
		shares = divided(c.Sizes, floats.Max(c.Sizes)) // their own sum may overflow
	}
	floats.Scale(total/floats.Sum(shares), shares)
	return shares
}

func divided(values []float64, by float64) []float64 {
	out := make([]float64, len(values))
	for i, v := range values {
		out[i] = min(v, math.MaxFloat64) / by
	}
	return out
}

func binsOf(values []float64) []plotter.HistogramBin {
	var bins []plotter.HistogramBin
	run := (len(values) + maxBars - 1) / maxBars
	for first := 0; first < len(values); first += run {
		end := min(first+run, len(values))
		bins = append(bins, plotter.HistogramBin{Min: float64(first) - 0.5, Max: float64(end) - 0.5, Weight: floats.Max(values[first:end])})
	}
	return bins
}

// partTicks labels about ten whole numbers, a power of two apart.
func partTicks(_, last float64) []plot.Tick {
	step := 1
	for float64(step)*10 < last {
		step *= 2
	}
	var ticks []plot.Tick
	for part := 0; float64(part) <= last; part += step {
		ticks = append(ticks, plot.Tick{Value: float64(part), Label: strconv.Itoa(part)})
	}
	return ticks
}

// printable replaces what XML cannot hold even when escaped.
func printable(text string) string {
	return strings.Map(func(r rune) rune {
		if !unicode.IsGraphic(r) {
			return unicode.ReplacementChar
		}
		return r
	}, text)
}
