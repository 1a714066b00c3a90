package problem

import (
	"fmt"
	"math"
	"math/bits"
	"slices"

	"github.com/meander/meander/internal/kernel/fixed"
	"github.com/meander/meander/internal/route"
	"github.com/meander/meander/internal/scratch"
	"github.com/meander/meander/mpi"
)

// sumBits is the width of the sum of all fixed-point weights. It leaves room
// to add or double two such sums.
const sumBits = 60

// Weights are one weight of each of a rank's points, seen as fixed-point
// integers, whose sums are exact in any order.
type Weights struct {
	// Lightest and Heaviest bound the fixed-point weights of all ranks.
	Lightest, Heaviest int64
	// Column is the weight's place among those that the caller gave.
	Column int

	values []float64 // the caller's; nil where all weights are equal or exact is set
	exact  []int64   // weights that are fixed-point already

	scale fixed.Scale
	// Where all weights are equal there is no scale, and one stands for unit.
	one  int64
	unit float64
}

// weigh checks some columns of amounts, which lie point by point, and agrees on
// the scale of each. values is nil for amounts of 1.
func weigh(env Env, n Census, values []float64, seen extremes, verb, name string) ([]*Weights, error) {
	box, columns := seen.Box, len(seen.Min)
	if len(values) == 0 && n.Local > 0 {
		box = Box{Min: slices.Repeat([]float64{1}, columns), Max: slices.Repeat([]float64{1}, columns)}
	}
	var err error
	if !seen.finite || slices.Min(box.Min) < 0 {
		i := slices.IndexFunc(values, BadAmount)
		err = fmt.Errorf("%w: point %d %s %g; %s must be finite and not negative", ErrWeight, i/columns, verb, values[i], name)
	}
	if err := box.widenUnless(env, err); err != nil {
		return nil, err
	}
	all := make([]*Weights, columns)
	for column := range all {
		all[column] = newWeights(columnOf(values, column, columns), box.Min[column], box.Max[column], n.Total)
		all[column].Column = column
	}
	return all, nil
}

func columnOf(values []float64, column, columns int) []float64 {
	if columns == 1 {
		return values
	}
	picked := scratch.Make[float64](len(values) / columns)
	for i := range picked {
		picked[i] = values[i*columns+column]
	}
	return picked
}

// newWeights scales values, given the extremes and the number over all ranks.
func newWeights(values []float64, lightest, heaviest float64, count int64) *Weights {
	if lightest >= heaviest { // all are equal, or there are none
		return EqualWeights(max(heaviest, 0), count)
	}
	scale := fixed.NewScale(heaviest, precision(count))
	return &Weights{values: values, scale: scale, Lightest: scale.Fixed(lightest), Heaviest: scale.Fixed(heaviest)}
}

func precision(count int64) int {
	return sumBits - bits.Len64(uint64(count))
}

// EqualWeights gives one weight to each of count points on all ranks. In fixed
// point it is above zero, so that weights of 0 balance by count.
func EqualWeights(unit float64, count int64) *Weights {
	one := int64(1) << precision(count)
	return &Weights{Lightest: one, Heaviest: one, one: one, unit: unit}
}

// significant drops the weights that are zero everywhere, as they ask for
// nothing. If all are, it leaves one that counts the points.
func significant(all []*Weights, count int64) []*Weights {
	first := all[0].Column
	all = slices.DeleteFunc(all, func(w *Weights) bool { return w.Float(w.Heaviest) == 0 })
	if len(all) == 0 {
		all = []*Weights{EqualWeights(0, count)}
		all[0].Column = first
	}
	return all
}

// With returns other fixed-point weights on the same scale, within the same bounds.
func (w *Weights) With(exact []int64) *Weights {
	other := *w
	other.values, other.exact = nil, exact
	return &other
}

// For returns w's scale and bounds for other values of the caller's, which may break them.
func (w *Weights) For(values []float64) *Weights {
	other := w.With(nil)
	if !w.Equal() {
		other.values = values
	}
	return other
}

// Like reports whether other weights have the same scale, and the same width in fixed point.
func (w *Weights) Like(other *Weights) bool {
	return w.scale == other.scale && bits.Len64(uint64(w.Heaviest)) == bits.Len64(uint64(other.Heaviest))
}

// Derive is With for weights whose bounds are not known.
func (w *Weights) Derive(env Env, exact []int64) (*Weights, error) {
	extremes := []int64{0, math.MinInt64} // the heaviest, and the lightest negated
	for _, weight := range exact {
		extremes[0], extremes[1] = max(extremes[0], weight), max(extremes[1], -weight)
	}
	err := mpi.AllReduce(env.Comm, extremes, mpi.Max)
	other := w.With(exact)
	other.Heaviest, other.Lightest = extremes[0], -extremes[1]
	return other, err
}

// Scale returns that of the caller's weights, or zero if they are all equal.
func (w *Weights) Scale() fixed.Scale {
	return w.scale
}

// Equal reports whether all points weigh the same.
func (w *Weights) Equal() bool {
	return w.Lightest == w.Heaviest
}

// At returns the weight of point i.
func (w *Weights) At(i int) int64 {
	switch {
	case len(w.values) > 0:
		return w.scale.Fixed(w.values[i])
	case w.exact != nil:
		return w.exact[i]
	}
	return w.Heaviest
}

// Fill sets dst to the weights of the points from start on.
func (w *Weights) Fill(dst []int64, start int) {
	switch {
	case len(w.values) > 0:
		w.scale.Convert(dst, w.values[start:])
	case w.exact != nil:
		copy(dst, w.exact[start:])
	default:
		route.Fill(dst, w.Heaviest)
	}
}

// Sum returns the weight of the points in [start, end).
func (w *Weights) Sum(start, end int) (sum int64) {
	switch {
	case len(w.values) > 0:
		return w.scale.Sum(w.values[start:end])
	case w.exact != nil:
		return route.Sum(w.exact[start:end])
	}
	return int64(end-start) * w.Heaviest
}

// Unit returns the largest power of two that divides the first count weights of all
// ranks. It is collective.
func (w *Weights) Unit(env Env, count int) (int64, error) {
	var block [BlockSize]int64
	union := w.Heaviest
	for start, end := range Blocks(0, count) {
		w.Fill(block[:end-start], start)
		for i := 0; i < len(block); i += 4 { // any beyond the end have been seen, or are 0
			union |= block[i] | block[i+1] | block[i+2] | block[i+3]
		}
	}
	unit := []int64{union & -union}
	err := mpi.AllReduce(env.Comm, unit, mpi.Min)
	return unit[0], err
}

// Values returns the caller's own weights, or nil if Fill reads none.
func (w *Weights) Values() []float64 {
	return w.values
}

// Memory returns what Fill reads from start on, for prefetching. If it reads
// nothing, that is the caller's alternative.
func (w *Weights) Memory(start int, otherwise []uint64) []uint64 {
	if len(w.values) == 0 {
		return otherwise
	}
	return View[uint64](w.values[start:])
}

// Float converts a sum of fixed-point weights back to the caller's units.
func (w *Weights) Float(sum int64) float64 {
	if w.one > 0 {
		return float64(sum) / float64(w.one) * w.unit
	}
	return w.scale.Float(sum)
}
