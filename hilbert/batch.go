package hilbert

import (
	"fmt"
	"math"
	"math/bits"
	"slices"
)

// blockPoints is the number of points that share one O(k) skip. Their cells and
// a kernel's work space fit the L1 cache together.
const blockPoints = 256

// EncodeBatch sets keys to the positions of points, which holds dim coordinates
// for each key. It needs dim·level ≤ 64, and allocates nothing. After an error,
// the keys mean nothing.
func (c Curve) EncodeBatch(keys []uint64, points []uint32) error {
	if err := c.checkNarrow(len(points), len(keys)); err != nil {
		return err
	}
	for first := 0; first < len(keys); first += blockPoints {
		end := min(first+blockPoints, len(keys))
		block := points[first*c.dim : end*c.dim]
		if union := c.encodeBlock(keys[first:end], block, following(block)); bits.Len32(union) > c.level {
			i := slices.IndexFunc(block, func(x uint32) bool { return bits.Len32(x) > c.level })
			return fmt.Errorf("point %d: %w", first+i/c.dim, c.coordinateError(i%c.dim, block[i]))
		}
	}
	return nil
}

// DecodeBatch sets points, dim coordinates for each key, to the points at the
// keys. It needs dim·level ≤ 64, and allocates nothing. After an error, the
// points mean nothing.
func (c Curve) DecodeBatch(points []uint32, keys []uint64) error {
	if err := c.checkNarrow(len(points), len(keys)); err != nil {
		return err
	}
	clear(points)
	var point [maxWordDim]uint64
	for i, key := range keys {
		if key == 0 {
			continue // the origin; and the only key above maxWordDim, where the level is 0
		}
		if err := c.decode(point[:min(c.dim, maxWordDim)], Key{key}); err != nil {
			return fmt.Errorf("key %d: %w", i, err)
		}
		for axis, x := range point[:c.dim] {
			points[i*c.dim+axis] = uint32(x)
		}
	}
	return nil
}

// EncodeFloats sets keys to the positions of the grid cells that hold the points
// in coords, dim coordinates for each key. It needs dim·level ≤ 64, and
// allocates nothing. After an error, the keys mean nothing.
//
// On axis a, the cell of x is ⌊(x - origin[a])·scale⌋, with the difference and
// the product each rounded to float64. Points beyond the grid, infinite ones
// too, take the nearest cell. It is an error if that product is NaN.
func (c Curve) EncodeFloats(keys []uint64, coords, origin []float64, scale float64) error {
	if err := c.checkNarrow(len(coords), len(keys)); err != nil {
		return err
	}
	if len(origin) != c.dim {
		return fmt.Errorf("%w: the origin has %d coordinates, want %d", ErrLength, len(origin), c.dim)
	}
	g := grid{origin: origin, scale: scale, last: float64(uint64(1)<<c.level - 1)}
	if c.level == 0 { // any dimension passes checkNarrow, and a point may not fit the scratch
		clear(keys)
		return g.findNaN(coords)
	}
	g.prepare()
	if done := c.encodeFused(keys, coords, &g); done < len(keys) && !c.encodeOnGrid(keys[done:], coords[done*c.dim:], &g) {
		return g.findNaN(coords)
	}
	return nil
}

// encodeOnGrid quantises and then encodes each block. It reports whether each
// coordinate has a cell.
func (c Curve) encodeOnGrid(keys []uint64, coords []float64, g *grid) (ok bool) {
	scratch := new(cellBuffer).aligned()
	step := min(blockPoints, len(scratch)/c.dim)
	for first := 0; first < len(keys); first += step {
		end := min(first+step, len(keys))
		block := coords[first*c.dim : end*c.dim]
		cells := scratch[:len(block)]
		if !g.quantize(cells, block) {
			return false
		}
		c.encodeBlock(keys[first:end], cells, following(block))
	}
	return true
}

// encodeBlockPortable is encodeBlock without vector instructions.
func (c Curve) encodeBlockPortable(keys []uint64, points []uint32) (union uint32) {
	if c.dim <= maxTableDim {
		return tablesFor(c.dim).encodeBlock(c, keys, points)
	}
	for _, x := range points {
		union |= x
	}
	clear(keys)
	k := min(bits.Len32(union), c.level)
	if k == 0 {
		return union
	}
	var point [maxWordDim]uint64
	for i := range keys {
		for axis := range c.dim {
			point[axis] = uint64(points[i*c.dim+axis])
		}
		c.encodeWords(keys[i:i+1], point[:c.dim], k)
	}
	return union
}

// grid maps coordinates to cells.
type grid struct {
	origin      []float64
	scale, last float64 // last is the highest cell
	vectorGrid
}

// position returns the place of x on an axis, in cells. The conversion rounds
// the product, so no compiler may fuse it with what follows.
func (g *grid) position(x float64, axis int) float64 {
	return float64((x - g.origin[axis]) * g.scale)
}

// quantizePortable is quantize without vector instructions.
func (g *grid) quantizePortable(cells []uint32, coords []float64) (ok bool) {
	dim, last := len(g.origin), g.last
	for axis := range dim {
		for i := axis; i < len(coords); i += dim {
			switch p := g.position(coords[i], axis); {
			case p >= last:
				cells[i] = uint32(last)
			case p >= 0:
				cells[i] = uint32(p)
			case p < 0:
				cells[i] = 0
			default:
				return false
			}
		}
	}
	return true
}

// findNaN returns an error for the first coordinate that has no cell, if any.
func (g *grid) findNaN(coords []float64) error {
	for i, x := range coords {
		point, axis := i/len(g.origin), i%len(g.origin)
		if math.IsNaN(g.position(x, axis)) {
			return fmt.Errorf("point %d: %w: coordinate %d has no cell, as (%v - %v) × %v is not a number",
				point, ErrRange, axis, x, g.origin[axis], g.scale)
		}
	}
	return nil
}
