package partition

import (
	"cmp"
	"fmt"
	"slices"
)

// Method is the way the cuts are found. Every method gives the same parts.
type Method int

const (
	// Sort orders all points along the curve with a distributed sample sort.
	Sort Method = iota
	// Select finds the cuts from weighted histograms and leaves the points
	// where they are. It is faster and smaller than Sort, and falls back to it
	// when the call needs the whole order.
	Select
)

// Frame is the way the curve's cube is laid over the points.
type Frame int

const (
	// Aligned follows the coordinate axes.
	Aligned Frame = iota
	// Inertial follows the points' principal axes, so that a tilted plate gets
	// the 2-D curve and a slanted pipe is cut across.
	Inertial
)

// DefaultTolerance is the tolerance that a zero [Options.Tolerance] stands for.
const DefaultTolerance = 1.03

// Options are the settings of a call. The zero value asks for one equal part a
// rank. All fields but Threads must be the same on every rank.
type Options struct {
	// Parts is the number of parts. 0 means len(Sizes) if there are sizes, and
	// otherwise the number of ranks.
	Parts int
	// Sizes are the parts' relative target loads; they need not sum to 1.
	// A part of size 0 stays empty. Without them all parts are equal.
	Sizes []float64
	// Method is the way the cuts are found.
	Method Method
	// Frame is the way the curve is laid over the points.
	Frame Frame
	// Bounds fixes the box that the curve fills, in place of the points' own.
	// Points outside it are allowed. It needs the Aligned frame.
	Bounds Box
	// Positions asks for [Result.Positions].
	Positions bool
	// Threads is the number of cores that this rank may use. 0 means 1.
	Threads int
	// Tolerance is the imbalance that Repartition and Refine accept, at
	// least 1. 0 means [DefaultTolerance].
	Tolerance float64
	// MoveCost is what Refine charges for each point that ends away from its
	// [Graph.Home], in units of edge weight.
	MoveCost float64
}

// maxParts bounds the arrays with one entry a part, which every rank holds.
const maxParts = 1 << 26

func (o Options) withDefaults(ranks int) Options {
	o.Parts = cmp.Or(o.Parts, len(o.Sizes), ranks)
	o.Threads = cmp.Or(o.Threads, 1)
	o.Tolerance = cmp.Or(o.Tolerance, DefaultTolerance)
	return o
}

// check reports the first bad setting. The defaults must be filled in.
func (o Options) check() error {
	switch {
	case o.Parts < 1 || o.Parts > maxParts:
		return badOption("%d parts; the number must be from 1 to %d", o.Parts, maxParts)
	case o.Method != Sort && o.Method != Select:
		return badOption("there is no method %d", o.Method)
	case o.Frame != Aligned && o.Frame != Inertial:
		return badOption("there is no frame %d", o.Frame)
	case o.Threads < 1:
		return badOption("%d threads", o.Threads)
	case !isFinite(o.Tolerance) || o.Tolerance < 1:
		return badOption("the tolerance is %g; it must be at least 1, and 1.03 allows 3%%", o.Tolerance)
	case badAmount(o.MoveCost):
		return badOption("the move cost is %g; it must be finite and not negative", o.MoveCost)
	}
	return cmp.Or(o.checkSizes(), o.checkBounds())
}

func (o Options) checkSizes() error {
	if len(o.Sizes) == 0 {
		return nil
	}
	if len(o.Sizes) != o.Parts {
		return badOption("%d sizes for %d parts", len(o.Sizes), o.Parts)
	}
	for part, size := range o.Sizes {
		if badAmount(size) {
			return badOption("part %d has size %g; sizes must be finite and not negative", part, size)
		}
	}
	if slices.Max(o.Sizes) == 0 {
		return badOption("every part has size 0")
	}
	return nil
}

func (o Options) checkBounds() error {
	low, high := o.Bounds.Min, o.Bounds.Max
	if len(low) != len(high) {
		return badOption("the bounds have %d lower and %d upper coordinates", len(low), len(high))
	}
	if len(low) > 0 && o.Frame != Aligned {
		return badOption("fixed bounds need the aligned frame")
	}
	for axis := range low {
		if !isFinite(low[axis]) || !isFinite(high[axis]) || low[axis] > high[axis] {
			return badOption("the bounds run from %g to %g on axis %d", low[axis], high[axis], axis)
		}
	}
	return nil
}

func badOption(format string, args ...any) error {
	return fmt.Errorf("%w: %s", ErrOptions, fmt.Sprintf(format, args...))
}
