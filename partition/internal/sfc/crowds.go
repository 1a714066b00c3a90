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

// crowds serves to find the first tie-break words of many points at once. Within one cell of
// the keys, the curve is a turned and mirrored copy of the whole. Points that are turned back
// can thus be encoded together, on a curve whose keys fit a word.
type crowds struct {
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

// firstWordsInCrowds is firstWords for a frame of 2 to maxCrowdDim dimensions.
func (t *tieBreaker) firstWordsInCrowds(words []uint64, coords []float64) {
	f, dim, levels := t.frame, t.frame.curveDim(), t.shallow.curve.Level()-t.frame.level
	if t.crowds == nil {
		inner, _ := hilbert.New(dim, levels)
		t.crowds = &crowds{inner: inner}
	}
	c := t.crowds
	c.turned, c.keys = route.Resized(c.turned, len(words)*dim), route.Resized(c.keys, len(words))
	for i := range words {
		point, cell := t.cellsOf(&t.shallow, coords[i*f.dim():][:f.dim()]), uint64(0)
		for _, x := range point {
			cell = cell<<f.level | x>>levels
		}
		turned, crowd := c.turned[i*dim:][:dim], t.join(cell, point)
		if crowd == nil {
			clear(turned) // the origin's key is 0
			words[i] = t.firstWordOf(point)
			continue
		}
		for axis := range turned {
			turned[axis] = uint32(point[crowd.from[axis]])&(1<<levels-1) ^ crowd.mirror[axis]
		}
		words[i] = crowd.head
	}
	_ = c.inner.EncodeBatch(c.keys, c.turned) // the cells are in range
	for i, key := range c.keys {
		words[i] |= key >> t.spareBits
	}
}

// join counts a point, and returns its crowd if there is one yet.
func (t *tieBreaker) join(cell uint64, point []uint64) *crowd {
	crowd := &t.crowds.seen[idmap.SplitMix(int64(cell))>>(64-crowdBits)]
	if crowd.cell != cell {
		crowd.cell, crowd.count = cell, 0
	}
	if crowd.count < leastCrowd {
		if crowd.count++; crowd.count < leastCrowd {
			return nil
		}
		t.orient(crowd, point)
	}
	return crowd
}

// orient sees where the curve takes the point (0, 1, 2) of a cell, given any other.
func (t *tieBreaker) orient(crowd *crowd, point []uint64) {
	inner := t.crowds.inner
	dim, last := len(point), uint64(1)<<inner.Level()-1
	var probe [maxCrowdDim]uint64
	for axis, x := range point {
		probe[axis] = x&^last | uint64(axis)
	}
	innerBits := uint64(1)<<(dim*inner.Level()) - 1
	crowd.head = t.firstWordOf(probe[:dim]) &^ (innerBits >> t.spareBits)
	key := t.shallow.key
	_ = inner.Decode(probe[:dim], key[len(key)-1]&innerBits) // the key is in range
	for axis, x := range probe[:dim] {
		from := min(x, last-x)
		crowd.from[axis], crowd.mirror[axis] = uint8(from), uint32(x^from)
	}
}
