package main

import (
	"bytes"
	"image"
	"image/color"
	"image/gif"
	"os"

	"github.com/meander/meander/mpi"
)

const (
	filmSide   = 512 // pixels
	filmFrames = 63
	tones      = 8 // of each hue, from a value of 0 to 1; as many again for the mesh's lines
)

// hues are the colours of the ranks.
var hues = [][3]float64{
	{40, 115, 200}, {240, 125, 20}, {45, 155, 70}, {215, 55, 55}, {135, 85, 195}, {225, 180, 0},
	{0, 165, 165}, {230, 95, 165}, {140, 95, 55}, {140, 175, 30}, {95, 110, 130}, {90, 175, 235},
}

// film is an animation with a hue for each rank, deeper where the field is high.
// The ranks join pixels, never cells. A nil film records nothing.
type film struct {
	path    string
	steps   int
	palette color.Palette
	frames  gif.GIF // on rank 0
}

func newFilm(path string, steps int) *film {
	if path == "" {
		return nil
	}
	f := &film{path: path, steps: steps}
	for _, hue := range hues {
		for _, light := range []float64{1, 0.8} {
			for tone := range tones {
				depth := 0.3 + 0.7*float64(tone)/(tones-1)
				mix := func(full float64) uint8 { return uint8(light * (255 + depth*(full-255))) }
				f.palette = append(f.palette, color.RGBA{R: mix(hue[0]), G: mix(hue[1]), B: mix(hue[2]), A: 255})
			}
		}
	}
	f.palette = append(f.palette, color.Gray{Y: 30}) // between ranks
	return f
}

// shoot adds a frame if one is due at this step. It is collective.
func (f *film) shoot(g *grid, step int) error {
	if f == nil || step*filmFrames/f.steps == (step-1)*filmFrames/f.steps {
		return nil
	}
	pixels := make([]int32, filmSide*filmSide)
	for i, c := range g.cells[:g.own] {
		tone := min(max(int(g.values[i]*tones), 0), tones-1)
		paint(pixels, c, int32(g.comm.Rank()%len(hues)*2*tones+tone))
	}
	if err := mpi.AllReduce(g.comm, pixels, mpi.Max); err != nil || g.comm.Rank() != 0 {
		return err
	}
	frame := image.NewPaletted(image.Rect(0, 0, filmSide, filmSide), f.palette)
	for i, colour := range pixels {
		frame.Pix[i] = uint8(colour)
		hue := colour / (2 * tones)
		if i%filmSide > 0 && pixels[i-1]/(2*tones) != hue || i >= filmSide && pixels[i-filmSide]/(2*tones) != hue {
			frame.Pix[i] = uint8(len(f.palette) - 1)
		}
	}
	f.frames.Image, f.frames.Delay = append(f.frames.Image, frame), append(f.frames.Delay, 10)
	return nil
}

// paint fills a cell, with lines along two sides if it is large enough for them.
func paint(pixels []int32, c cell, colour int32) {
	left, right := c.x*filmSide>>c.level, (c.x+1)*filmSide>>c.level
	bottom, top := c.y*filmSide>>c.level, (c.y+1)*filmSide>>c.level
	for y := bottom; y < top; y++ {
		row := pixels[(filmSide-1-y)*filmSide:]
		for x := left; x < right; x++ {
			row[x] = colour
			if right-left >= 4 && (x == left || y == bottom) {
				row[x] += tones
			}
		}
	}
}

// save writes the file from rank 0. It is collective.
func (f *film) save(c *mpi.Comm) error {
	if f == nil {
		return nil
	}
	var err error
	if c.Rank() == 0 {
		var encoded bytes.Buffer
		if err = gif.EncodeAll(&encoded, &f.frames); err == nil {
			err = os.WriteFile(f.path, encoded.Bytes(), 0o666)
		}
	}
	return mpi.Agree(c, err)
}
