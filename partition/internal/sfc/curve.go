package sfc

import (
	"github.com/meander/meander/internal/kernel/prefetch"
	"github.com/meander/meander/internal/route"
	"github.com/meander/meander/partition/internal/histogram"
	"github.com/meander/meander/partition/internal/problem"
)

// curve is a problem's points in their order on the curve. That is the order of a
// row of words: the key, the tie-break key, the id, and last the position in rank
// order.
type curve struct {
	env     problem.Env
	p       *problem.Problem
	points  *problem.Points
	weights *problem.Weights
	frame   *frame
	// origins is nil, or the position in rank order that each point had before it moved.
	origins []int64
	// seen is nil, or a search over the points and their present parts.
	seen *endSearch
}

func newCurve(env problem.Env, p *problem.Problem, f *frame) *curve {
	return &curve{env: env, p: p, points: p.Points, weights: p.Weights[0], frame: f}
}

func (c *curve) input() histogram.Input {
	return histogram.Input{Env: c.env, Census: c.p.Census, Order: c, Weights: c.weights}
}

func (c *curve) TailWords() int {
	return c.frame.tieBreakWords() + 2
}

func (c *curve) NewReader() histogram.Reader {
	return &reader{curve: c}
}

func (c *curve) origin(i int) int64 {
	if c.origins != nil {
		return c.origins[i]
	}
	return c.p.First + int64(i)
}

// Move lets the sort take the points to other ranks.
func (c *curve) Move(way *route.Route) (_ histogram.Order, err error) {
	moved, origins := &curve{p: new(problem.Problem), points: &problem.Points{Dim: c.points.Dim}, frame: c.frame}, make([]int64, c.p.Local)
	for i := range origins {
		origins[i] = c.origin(i)
	}
	if moved.points.Coords, err = route.Send(way, c.points.Coords, c.points.Dim); err != nil {
		return nil, err
	}
	moved.origins, err = route.Send(way, origins, 1)
	if moved.p.IDs = moved.origins; c.p.IDs != nil && err == nil {
		moved.p.IDs, err = route.Send(way, c.p.IDs, 1)
	}
	return moved, err
}

// Rough serves for histograms whose bins are far wider than the cells of the keys.
func (c *curve) Rough() (histogram.Order, int) {
	rough, shift := *c, 0
	rough.frame, shift = c.frame.rough()
	return &rough, shift
}

// gather copies the coordinates of the listed points to buffer, and returns them.
func gather(buffer []float64, from *problem.Points, points []int32) []float64 {
	coords, dim := from.Coords, from.Dim
	for start, end := range problem.Blocks(0, len(points)) {
		prefetch.Rows(coords, dim, points[start:end], 0)
		prefetch.Rows(coords, dim, points[start:end], 8*dim-1)
		route.Gather(buffer[start*dim:], coords, points[start:end], dim)
	}
	return buffer[:len(points)*dim]
}

// reader makes the words of points, for one thread.
type reader struct {
	curve               *curve
	gathered, projected []float64 // of a block
	tieBreaker          *tieBreaker
}

func (r *reader) Keys(keys []uint64, start int) {
	points := r.curve.points
	r.curve.frame.keys(keys, points.Coords[start*points.Dim:][:len(keys)*points.Dim], &r.projected)
}

// coordsOf returns those of a block of listed points, until it is called again.
func (r *reader) coordsOf(points []int32) []float64 {
	r.gathered = route.Resized(r.gathered, len(points)*r.curve.points.Dim)
	return gather(r.gathered, r.curve.points, points)
}

func (r *reader) KeysOf(keys []uint64, points []int32) {
	for start, end := range problem.Blocks(0, len(points)) {
		r.curve.frame.keys(keys[start:end], r.coordsOf(points[start:end]), &r.projected)
	}
}

func (r *reader) Tails(words []uint64, points []int32) {
	c := r.curve
	if r.tieBreaker == nil {
		r.tieBreaker = c.frame.tieBreaker()
	}
	for start, end := range problem.Blocks(0, len(points)) {
		switch block := points[start:end]; {
		case len(words) > len(points):
			r.wholeTails(words[start*c.TailWords():], block)
		case c.frame.curveDim() > 1:
			r.tieBreaker.firstWords(words[start:end], r.coordsOf(block))
		default:
			for j, i := range block {
				words[start+j] = c.idWord(int(i))
			}
		}
	}
}

// wholeTails sets words to the tails of a block of listed points.
func (r *reader) wholeTails(words []uint64, points []int32) {
	c, dim := r.curve, r.curve.points.Dim
	prefetch.Rows(c.p.IDs, 1, points, 0)
	coords, words := r.coordsOf(points), words[:0]
	for j, i := range points {
		words = append(append(words, r.tieBreaker.words(coords[j*dim:][:dim])...), c.idWord(int(i)), uint64(c.origin(int(i))))
	}
}

func (c *curve) idWord(i int) uint64 {
	const signBit = 1 << 63 // flipped, so that negative ids come first
	return uint64(c.p.ID(i)) ^ signBit
}
