package draw

import (
	"cmp"
	"image/color"
	"maps"
	"math"
	"slices"
)

// palette holds colours light enough to take shading and dark lines.
var palette = []color.RGBA{
	{R: 0x5b, G: 0x9b, B: 0xd8, A: 255}, // blue
	{R: 0xf7, G: 0x9d, B: 0x46, A: 255}, // orange
	{R: 0x6c, G: 0xbf, B: 0x6f, A: 255}, // green
	{R: 0xe8, G: 0x66, B: 0x60, A: 255}, // red
	{R: 0xa8, G: 0x88, B: 0xd4, A: 255}, // violet
	{R: 0xf8, G: 0xdb, B: 0x62, A: 255}, // yellow
	{R: 0x4c, G: 0xc3, B: 0xba, A: 255}, // teal
	{R: 0xf7, G: 0xae, B: 0xc6, A: 255}, // pink
	{R: 0xb4, G: 0xdc, B: 0xf4, A: 255}, // sky
	{R: 0xc9, G: 0xe3, B: 0x86, A: 255}, // lime
	{R: 0xc0, G: 0x92, B: 0x6c, A: 255}, // brown
	{R: 0xec, G: 0xe4, B: 0xd2, A: 255}, // ivory
}

func dim(c color.RGBA, light float64) color.RGBA {
	return color.RGBA{R: uint8(float64(c.R) * light), G: uint8(float64(c.G) * light), B: uint8(float64(c.B) * light), A: 255}
}

// colouring gives parts their places in the palette.
type colouring map[int32]int

func (c colouring) of(part int32) color.RGBA { return palette[c[part]] }

// contacts says how strongly each pair of parts meets in the picture.
type contacts map[int32]map[int32]int64

// touchWeight is what two adjacent samples add to their parts' contact. Samples
// that face each other over a gap, as dots do, add 1.
const touchWeight = 1000

func (c contacts) add(a, b int32, weight int64) {
	if c[a] == nil {
		c[a] = map[int32]int64{}
	}
	c[a][b] += weight
}

// contacts follows every row and column of samples.
func (cv *canvas) contacts() contacts {
	found := contacts{}
	type seen struct {
		part int32
		step int // from 1, so that the zero value means nothing yet
	}
	meet := func(last *seen, now seen) {
		if last.step > 0 && last.part != now.part {
			weight := int64(1)
			if now.step == last.step+1 {
				weight = touchWeight
			}
			found.add(last.part, now.part, weight)
			found.add(now.part, last.part, weight)
		}
		*last = now
	}
	above := make([]seen, cv.width)
	for y := range cv.height {
		var before seen
		for x, s := range cv.samples[y*cv.width : (y+1)*cv.width] {
			if s.part != background {
				meet(&before, seen{s.part, x + 1})
				meet(&above[x], seen{s.part, y + 1})
			}
		}
	}
	return found
}

// colourParts colours greedily, the parts with the most neighbours first. A
// part repeats a neighbour's colour only if the palette has no other left.
func colourParts(touching contacts) colouring {
	parts := slices.SortedFunc(maps.Keys(touching), func(a, b int32) int {
		return cmp.Or(cmp.Compare(len(touching[b]), len(touching[a])), cmp.Compare(a, b))
	})
	colours, uses := colouring{}, make([]int, len(palette))
	for _, part := range parts {
		contact := make([]int64, len(palette))
		for other, weight := range touching[part] {
			if colour, done := colours[other]; done {
				contact[colour] += weight
			}
		}
		colours[part] = bestColour(contact, uses)
		uses[colours[part]]++
	}
	return colours
}

// bestColour takes the colour with the least contact; among equals, one that is
// not like a neighbour's; and among those, the least used.
func bestColour(contact []int64, uses []int) int {
	lookalikes := make([]int, len(palette))
	for a := range palette {
		for b := range palette {
			if contact[b] >= touchWeight && alike(palette[a], palette[b]) {
				lookalikes[a]++
			}
		}
	}
	best := 0
	for c := range palette {
		if cmp.Or(cmp.Compare(contact[c], contact[best]), lookalikes[c]-lookalikes[best], uses[c]-uses[best]) < 0 {
			best = c
		}
	}
	return best
}

func alike(a, b color.RGBA) bool {
	d := Point{float64(a.R), float64(a.G), float64(a.B)}.sub(Point{float64(b.R), float64(b.G), float64(b.B)})
	return math.Sqrt(d.dot(d)) < 85
}
