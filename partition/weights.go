package partition

import (
	"fmt"
	"math"
	"math/bits"
	"slices"

	"github.com/meander/meander/internal/prefetch"
)

// sumBits is the width of the sum of all fixed-point weights. It leaves room
// to add or double two such sums.
const sumBits = 60

// weights are a rank's weights seen as fixed-point integers, whose sums are
// exact in any order. The scale is a power of two, so whole numbers stay whole.
type weights struct {
	values []float64 // the caller's; nil where all weights are equal or exact is set
	exact  []int64   // weights that are fixed-point already

	scale fixedScale
	// lightest and heaviest bound the fixed-point weights of all ranks.
	lightest, heaviest int64
	// unit is the caller's weight of every point, where all are equal and
	// there is no scale.
	unit float64
}

// weigh checks the weights of this rank's points and agrees on their scale.
// values is nil for weights of 1. It is collective.
func (c *call) weigh(values []float64) (weights, error) {
	low, high, finite := c.scan(values, 1)
	if len(values) == 0 && c.local > 0 {
		low[0], high[0] = 1, 1
	}
	var err error
	if !finite || low[0] < 0 {
		i := slices.IndexFunc(values, func(w float64) bool { return !isFinite(w) || w < 0 })
		err = fmt.Errorf("%w: point %d weighs %g; weights must be finite and not negative", ErrWeight, i, values[i])
	}
	if err := c.agree(err); err != nil {
		return weights{}, err
	}
	if err := c.widen(low, high); err != nil {
		return weights{}, err
	}
	return newWeights(values, low[0], high[0], c.total), nil
}

// newWeights scales values, given the extremes and the number over all ranks.
func newWeights(values []float64, lightest, heaviest float64, count int64) weights {
	precision := sumBits - bits.Len64(uint64(count))
	if lightest >= heaviest { // all are equal, or there are none
		return weights{lightest: 1 << precision, heaviest: 1 << precision, unit: max(heaviest, 0)}
	}
	_, exponent := math.Frexp(heaviest)
	shift := precision - exponent
	scale := fixedScale{math.Ldexp(1, shift/2), math.Ldexp(1, shift-shift/2)}
	return weights{values: values, scale: scale, lightest: scale.fix(lightest), heaviest: scale.fix(heaviest)}
}

// fixedScale is a power of two, in two factors: for the smallest weights it is
// too large for one float64.
type fixedScale struct {
	first, second float64
}

// fix converts one of the caller's weights. The products are exact, so a fused
// multiply-add would give the same.
func (s fixedScale) fix(value float64) int64 {
	return int64(value*s.first*s.second + 0.5)
}

// at returns the weight of point i.
func (w *weights) at(i int) int64 {
	switch {
	case len(w.values) > 0:
		return w.scale.fix(w.values[i])
	case w.exact != nil:
		return w.exact[i]
	}
	return w.heaviest
}

// fill sets dst to the weights of the points from start on.
func (w *weights) fill(dst []int64, start int) {
	switch {
	case len(w.values) > 0:
		scale := w.scale
		for i, value := range w.values[start:][:len(dst)] {
			dst[i] = scale.fix(value)
		}
		prefetch.Page(w.values[start+len(dst):])
	case w.exact != nil:
		copy(dst, w.exact[start:])
	default:
		for i := range dst {
			dst[i] = w.heaviest
		}
	}
}

// load converts a sum of fixed-point weights back to the caller's units.
func (w *weights) load(sum int64) float64 {
	if w.scale.first == 0 {
		return float64(sum) / float64(w.lightest) * w.unit
	}
	return float64(sum) / w.scale.first / w.scale.second
}
