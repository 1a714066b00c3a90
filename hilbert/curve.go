package hilbert

import (
	"errors"
	"fmt"
	"math"
)

// The causes of errors, for [errors.Is].
var (
	// ErrCurve reports a dimension, level or algorithm that does not exist.
	ErrCurve = errors.New("no such curve")
	// ErrRange reports a coordinate or a key that is not on the curve.
	ErrRange = errors.New("out of range")
	// ErrLength reports a slice whose length does not fit the curve.
	ErrLength = errors.New("wrong length")
	// ErrTooWide reports a curve whose keys or coordinates need more bits than
	// the call's types have.
	ErrTooWide = errors.New("curve too wide for this call")
)

// These bounds keep bit positions within an int, and a mistyped dimension from
// exhausting memory.
const (
	maxDim     = 1 << 20
	maxKeyBits = math.MaxInt32 - 64
)

// Curve is the Hilbert curve of one dimension and level. Make one with [New].
type Curve struct {
	dim, level int
}

// New returns the curve through the grid of 2^level points along each of dim
// axes. dim is at least 2. Level 0 is a single point.
func New(dim, level int) (Curve, error) {
	switch {
	case dim < 2 || dim > maxDim:
		return Curve{}, fmt.Errorf("%w: the dimension is %d, and must be from 2 to %d", ErrCurve, dim, maxDim)
	case level < 0 || level > maxKeyBits/dim:
		return Curve{}, fmt.Errorf("%w: the level is %d, and must be from 0 to %d", ErrCurve, level, maxKeyBits/dim)
	}
	return Curve{dim, level}, nil
}

// Dim returns the number of coordinates of a point.
func (c Curve) Dim() int { return c.dim }

// Level returns the number of bits of a coordinate.
func (c Curve) Level() int { return c.level }

func (c Curve) keyBits() int { return c.dim * c.level }

// skipExchanges reports whether x_n and x_1 are exchanged once all but the last
// k levels have been skipped. Each leading zero digit exchanges them, and does
// nothing else.
func (c Curve) skipExchanges(k int) bool { return (c.level-k)&1 != 0 }

// checkPoints checks that there are as many coordinates as the points need.
func (c Curve) checkPoints(coordinates, points int) error {
	switch {
	case c.dim == 0:
		return fmt.Errorf("%w: the Curve was not made by New", ErrCurve)
	case int64(coordinates) != int64(points)*int64(c.dim):
		return fmt.Errorf("%w: %d coordinates, want %d × %d", ErrLength, coordinates, points, c.dim)
	}
	return nil
}

// checkNarrow is checkPoints for the calls whose keys are uint64.
func (c Curve) checkNarrow(coordinates, points int) error {
	if c.keyBits() > 64 {
		return fmt.Errorf("%w: keys have %d bits; use the Wide or Big calls", ErrTooWide, c.keyBits())
	}
	return c.checkPoints(coordinates, points)
}

func (c Curve) coordinateError(axis int, value any) error {
	return fmt.Errorf("%w: coordinate %d is %v, and must be from 0 to 2^%d-1", ErrRange, axis, value, c.level)
}

func (c Curve) keyError(key any) error {
	return fmt.Errorf("%w: the key is %v, and must be from 0 to 2^%d-1", ErrRange, key, c.keyBits())
}
