package draw

import (
	"bytes"
	"encoding/xml"
	"errors"
	"image"
	"image/color"
	"image/png"
	"io"
	"math"
	"slices"
	"strings"
	"testing"

	"github.com/meander/meander/internal/mpitest"
	"github.com/meander/meander/mpi"
)

// render deals the marks and stops out in turn.
func render(t *testing.T, ranks int, marks []Mark, curve []Stop, view View) *Picture {
	t.Helper()
	var picture *Picture
	mpitest.Run(t, ranks, func(c *mpi.Comm) error {
		p, err := Render(c, Scene{Marks: slices.Values(dealt(c, marks)), Curve: dealt(c, curve), View: view})
		if c.Rank() == 0 {
			picture = p
		}
		return err
	})
	return picture
}

func skipIfShort(t *testing.T) {
	t.Helper()
	if testing.Short() {
		t.Skip("slow under the race detector")
	}
}

func dealt[T any](c *mpi.Comm, all []T) (mine []T) {
	for i := c.Rank(); i < len(all); i += c.Size() {
		mine = append(mine, all[i])
	}
	return mine
}

func written(t *testing.T, write func(io.Writer) error) []byte {
	t.Helper()
	var b bytes.Buffer
	if err := write(&b); err != nil {
		t.Fatal(err)
	}
	return b.Bytes()
}

func pixels(t *testing.T, write func(io.Writer) error) image.Image {
	t.Helper()
	img, err := png.Decode(bytes.NewReader(written(t, write)))
	if err != nil {
		t.Fatal(err)
	}
	return img
}

// parseSVG counts the elements by name, and joins the text.
func parseSVG(t *testing.T, svg []byte) (elements map[string]int, text string) {
	t.Helper()
	elements = map[string]int{}
	for d := xml.NewDecoder(bytes.NewReader(svg)); ; {
		token, err := d.Token()
		if errors.Is(err, io.EOF) {
			return elements, text
		} else if err != nil {
			t.Fatal(err)
		}
		switch token := token.(type) {
		case xml.StartElement:
			elements[token.Name.Local]++
		case xml.CharData:
			text += strings.TrimSpace(string(token))
		}
	}
}

func rectangle(id int64, x0, y0, x1, y1, z float64) Mark {
	return Mark{ID: id, Part: int32(id), Corners: []Point{{x0, y0, z}, {x1, y0, z}, {x1, y1, z}, {x0, y1, z}}}
}

// strip is a grid of unit squares, each its own part. Long ones keep the
// pictures small.
func strip(columns, rows int) (marks []Mark) {
	for i := range columns * rows {
		x, y := float64(i%columns), float64(i/columns)
		marks = append(marks, rectangle(int64(i), x, y, x+1, y+1, 0))
	}
	return marks
}

func TestNeighboursDifferInColour(t *testing.T) {
	const columns, rows = 50, 3
	img := pixels(t, render(t, 2, strip(columns, rows), nil, DefaultView).WritePNG)
	const side = (longSide - 2*margin) / float64(columns)
	at := func(x, y int) color.RGBA {
		return img.At(margin+int((float64(x)+0.5)*side), margin+int((float64(y)+0.5)*side)).(color.RGBA)
	}
	for y := range rows {
		for x := range columns {
			if !slices.Contains(palette, at(x, y)) || x > 0 && at(x, y) == at(x-1, y) || y > 0 && at(x, y) == at(x, y-1) {
				t.Fatalf("the cell (%d, %d) is %v", x, y, at(x, y))
			}
		}
	}
}

func TestNearShapesHideFarOnes(t *testing.T) {
	// From above: a ramp, a tile over its low end, and a tile under it. The upper
	// tile is lower than the ramp's middle, so sorting by depth would lose it.
	ramp := Mark{ID: 1, Part: 1, Corners: []Point{{0, 0, 0}, {100, 0, 10}, {100, 4, 10}, {0, 4, 0}}}
	p := render(t, 3, []Mark{rectangle(0, 2, 1, 6, 3, 1), ramp, rectangle(2, 50, 1, 60, 3, 1)}, nil, View{-90, 90})
	seen := map[int32]bool{}
	for _, s := range p.canvas.samples {
		seen[s.part] = true
	}
	if !seen[0] || !seen[1] || seen[2] {
		t.Errorf("the parts seen are %v", seen)
	}
	if order := p.backToFront(); len(order) != 2 || order[0].id != 1 || order[1].id != 0 {
		t.Errorf("the order of painting is %v", order)
	}
}

func TestSameBytesOnAnyNumberOfRanks(t *testing.T) {
	skipIfShort(t)
	marks := strip(600, 16) // more than one message from the second of two ranks
	var curve []Stop
	for i := range marks {
		marks[i].Part /= 700
		for k := range marks[i].Corners {
			marks[i].Corners[k][2] = math.Sin(marks[i].Corners[k][0])
		}
		if i < 50 {
			curve = append(curve, Stop{Position: int64(i), At: marks[i].Corners[0]})
		}
	}
	marks = append(marks, Mark{ID: -1, Corners: []Point{{5, 5, 2}}}, Mark{ID: -2, Corners: []Point{{9, 5, 2}, {30, 5, 2}}})
	one, two := render(t, 1, marks, curve, View{-90, 40}), render(t, 2, marks, curve, View{-90, 40})
	if !bytes.Equal(written(t, one.WritePNG), written(t, two.WritePNG)) {
		t.Error("the PNG files differ")
	}
	if !bytes.Equal(written(t, one.WriteSVG), written(t, two.WriteSVG)) {
		t.Error("the SVG files differ")
	}
}

func TestLargeScenesAreBounded(t *testing.T) {
	skipIfShort(t)
	var marks []Mark
	var curve []Stop
	for i := range int64(MaxVectorMarks + 1) {
		at := Point{float64(i / 20), float64(i % 20)}
		marks, curve = append(marks, Mark{ID: i, Corners: []Point{at}}), append(curve, Stop{Position: i, At: at})
	}
	p := render(t, 2, marks, curve, DefaultView)
	if len(p.shapes) > 0 || len(p.curve) > MaxCurveStops || len(p.curve) < MaxCurveStops/2 {
		t.Errorf("kept %d shapes and %d stops", len(p.shapes), len(p.curve))
	}
	if elements, _ := parseSVG(t, written(t, p.WriteSVG)); elements["image"] != 1 || elements["path"] != 1 {
		t.Errorf("the SVG holds %v", elements)
	}
}

func TestOddScenesShowSomething(t *testing.T) {
	skipIfShort(t)
	for name, corners := range map[string][]Point{
		"one dot":       {{1, 2, 3}},
		"upright line":  {{0, 0, 0}, {0, 0, 1}},
		"huge":          {{-1e308, 0, 0}, {1e308, 0, 0}, {0, 1e307, 0}},
		"tiny":          {{-1e-300, 0, 0}, {1e-300, 0, 0}, {0, 1e-301, 0}},
		"the y-z plane": {{7, 0, 0}, {7, 20, 0}, {7, 0, 1}},
	} {
		p := render(t, 2, []Mark{{Corners: corners}}, nil, DefaultView)
		img := pixels(t, p.WritePNG)
		if got := img.At(img.Bounds().Dx()/2-2, img.Bounds().Dy()/2+2); got != palette[0] {
			t.Errorf("%s: the middle is %v", name, got)
		}
		if svg := written(t, p.WriteSVG); bytes.Contains(svg, []byte("NaN")) || !bytes.Contains(svg, []byte("<path")) {
			t.Errorf("%s: %s", name, svg)
		}
	}
}

func TestNamesStayTextInTheChart(t *testing.T) {
	const name = `</text><script>alert("&amp;")</script>$x^2$`
	chart := Chart{Title: name + "\x00\xff", Unit: "<b>cost", Loads: []float64{1, 2}, Sizes: []float64{1, 3}}
	elements, text := parseSVG(t, written(t, chart.WriteSVG))
	if elements["script"]+elements["b"] > 0 || !strings.Contains(text, name) || !strings.Contains(text, "<b>cost") {
		t.Errorf("elements %v, text %q", elements, text)
	}
}

func TestChartTakesAnyLoads(t *testing.T) {
	skipIfShort(t)
	for _, loads := range [][]float64{{0}, {1e-300, 2e-300}, {1e308, math.Inf(1)}, slices.Repeat([]float64{3}, 100_000)} {
		svg := written(t, Chart{Loads: loads}.WriteSVG)
		if elements, _ := parseSVG(t, svg); bytes.Contains(svg, []byte("NaN")) || elements["path"] > 3*maxBars {
			t.Errorf("%d loads from %g give %v", len(loads), loads[0], elements)
		}
	}
}
