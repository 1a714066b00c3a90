package sfc

import (
	"github.com/meander/meander/hilbert"
	"github.com/meander/meander/internal/idmap"
	"github.com/meander/meander/internal/route"
)

const (
	// maxCrowdDim is the largest dimension in which keys are made with vectors.
	maxCrowdDim = 3
	// leastCrowd is the number of points from which a cell's orientation is worth finding.
	leastCrowd = 4
	// crowdBits is the logarithm of the number of cells that are remembered.
	crowdBits = 9
)

// crowds finds the first tie-break words of many points at once. Within one cell of the keys,
// the curve is a turned and mirrored copy of the whole. Points that are turned back can thus
// be encoded together, on a curve whose keys fit a word.
type crowds struct {
	*tieBreaker
	inner  hilbert.Curve
	seen   [1 << crowdBits]crowd
	turned []uint32
	keys   []uint64
}

// crowd is the points that have been seen in one cell.
type crowd struct {
	cell  uint64 // its coordinates, joined
	head  uint64 // the bits of the first word that they share
	count int32
	// Axis a of the inner curve is axis from[a] of the frame, with the bits of mirror[a] flipped.
	mirror [maxCrowdDim]uint32
	from   [maxCrowdDim]uint8
}

// newCrowds is for a frame of 2 to maxCrowdDim dimensions.
func newCrowds(t *tieBreaker) *crowds {
	inner, _ := hilbert.New(t.frame.curveDim(), t.shallow.curve.Level()-t.frame.level)
	return &crowds{tieBreaker: t, inner: inner}
}

func (c *crowds) firstWords(words []uint64, coords []float64) {
	f, dim, levels := c.frame, c.inner.Dim(), c.inner.Level()
	c.turned, c.keys = route.Resized(c.turned, len(words)*dim), route.Resized(c.keys, len(words))
	projected := f.project(coords, &c.buffer)
	for i := range words {
		var point [maxCrowdDim]uint64
		var cell uint64
		for axis, x := range projected[i*dim:][:dim] {
			point[axis] = f.cell(x, axis, f.level+levels)
			cell = cell<<f.level | point[axis]>>levels
		}
		turned, crowd := c.turned[i*dim:][:dim], c.join(cell, point[:dim])
		if crowd == nil {
			clear(turned) // the origin's key is 0
			words[i] = c.firstWordOf(point[:dim])
			continue
		}
		for axis := range turned {
			turned[axis] = uint32(point[crowd.from[axis]])&(1<<levels-1) ^ crowd.mirror[axis]
		}
		words[i] = crowd.head
	}
	_ = c.inner.EncodeBatch(c.keys, c.turned) // the cells are in range
	for i, key := range c.keys {
		words[i] |= key >> c.spareBits
	}
}

// join counts a point, and returns its crowd if there is one yet.
func (c *crowds) join(cell uint64, point []uint64) *crowd {
	crowd := &c.seen[idmap.SplitMix(int64(cell))>>(64-crowdBits)]
	if crowd.cell != cell {
		crowd.cell, crowd.count = cell, 0
	}
	if crowd.count < leastCrowd {
		if crowd.count++; crowd.count < leastCrowd {
			return nil
		}
		c.orient(crowd, point)
	}
	return crowd
}

// orient sees where the curve takes the point (0, 1, 2) of a cell, given any other.
func (c *crowds) orient(crowd *crowd, point []uint64) {
	dim, last := len(point), uint64(1)<<c.inner.Level()-1
	var probe [maxCrowdDim]uint64
	for axis, x := range point {
		probe[axis] = x&^last | uint64(axis)
	}
	innerBits := uint64(1)<<(dim*c.inner.Level()) - 1
	crowd.head = c.firstWordOf(probe[:dim]) &^ (innerBits >> c.spareBits)
	key := c.shallow.key
	_ = c.inner.Decode(probe[:dim], key[len(key)-1]&innerBits) // the key is in range
	for axis, x := range probe[:dim] {
		from := min(x, last-x)
		crowd.from[axis], crowd.mirror[axis] = uint8(from), uint32(x^from)
	}
}
