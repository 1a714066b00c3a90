package partition

import (
	"fmt"
	"math"
	"sort"
)

// Cuts are the places where the curve passes from one part to the next. They
// are small, the same on every rank, and answer without communication which
// part owns a place. They never change, except through UnmarshalBinary, and are
// safe for concurrent use.
type Cuts struct {
	frame  *frame
	parts  int
	labels []int32   // the parts that are not empty, in the order of the curve
	firsts []float64 // the first point of each of those but the first
	keys   []uint64  // of firsts
}

// newCuts makes the cuts for the parts in labels, given every part's first point.
func (c *cloud) newCuts(labels []int32, firstByPart []float64) *Cuts {
	firsts := make([]float64, 0, len(labels)*c.dim)
	for _, part := range labels[1:] {
		firsts = append(firsts, firstByPart[int(part)*c.dim:][:c.dim]...)
	}
	return makeCuts(c.frame, c.opt.Parts, labels, firsts)
}

func makeCuts(f *frame, parts int, labels []int32, firsts []float64) *Cuts {
	cuts := &Cuts{frame: f, parts: parts, labels: labels, firsts: firsts, keys: make([]uint64, len(labels)-1)}
	f.keys(cuts.keys, firsts, new([]float64))
	return cuts
}

func (c *Cuts) missing() bool {
	return c == nil || c.frame == nil
}

// Dim returns the number of coordinates of a point, or 0 without cuts.
func (c *Cuts) Dim() int {
	if c.missing() {
		return 0
	}
	return c.frame.dim()
}

// Parts returns the number of parts, empty ones included, or 0 without cuts.
func (c *Cuts) Parts() int {
	if c.missing() {
		return 0
	}
	return c.parts
}

// Bounds returns the box that the curve was laid over. In the [Aligned] frame,
// giving it as [Options.Bounds] makes a later call use the same curve.
func (c *Cuts) Bounds() Box {
	if c.missing() {
		return Box{}
	}
	return c.frame.bounds.clone()
}

// Owner returns the part that owns a point, which may lie outside the bounds.
// It is never an empty part. A point that was partitioned is owned by its part,
// except that where a cut divides points at one spot, the spot goes to the last
// of their parts on the curve.
func (c *Cuts) Owner(point []float64) (int32, error) {
	if err := c.checkPoint(point); err != nil {
		return 0, err
	}
	var key [1]uint64
	c.frame.keys(key[:], point, new([]float64))
	after := c.rangeOf(key[0])
	if after > 0 && c.keys[after-1] == key[0] {
		d := c.frame.deepener()
		after = sort.Search(after, func(j int) bool { return c.keys[j] == key[0] && d.compare(c.first(j), point) > 0 })
	}
	return c.labels[after], nil
}

// first returns the point just after cut j.
func (c *Cuts) first(j int) []float64 {
	return c.firsts[j*c.Dim():][:c.Dim()]
}

// rangeOf returns the last range that may hold a point with this key.
func (c *Cuts) rangeOf(key uint64) int {
	return sort.Search(len(c.keys), func(j int) bool { return c.keys[j] > key })
}

func (c *Cuts) checkPoint(point []float64) error {
	if c.missing() {
		return ErrNoCuts
	}
	if len(point) != c.Dim() {
		return fmt.Errorf("%w: %d coordinates for cuts of dimension %d", ErrLength, len(point), c.Dim())
	}
	for axis, x := range point {
		if math.IsNaN(x) {
			return fmt.Errorf("%w: NaN on axis %d", ErrCoordinate, axis)
		}
	}
	return nil
}
