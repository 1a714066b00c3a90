package problem

import (
	"math"
	"slices"
)

// Targets say how much of the total weight each part should hold.
type Targets struct {
	// Fractions sum to 1, but for rounding. A part whose fraction is 0 stays empty.
	Fractions []float64

	// The same before the division, so that whole sizes give exact imbalances.
	sizes []float64
	sum   float64
}

// leastTarget keeps the ratio of a load to a target above zero finite.
const leastTarget = 0x1p-200

// NewTargets returns the targets for relative sizes, or for equal parts if there are none.
func NewTargets(parts int, sizes []float64) Targets {
	t := Targets{Fractions: make([]float64, parts), sizes: slices.Repeat([]float64{1}, parts), sum: float64(parts)}
	if len(sizes) > 0 {
		// A power of two keeps the sum from overflowing.
		_, exponent := math.Frexp(slices.Max(sizes))
		t.sum = 0
		for part, size := range sizes {
			if t.sizes[part] = 0; size > 0 {
				t.sizes[part] = max(math.Ldexp(size, -exponent), leastTarget)
				t.sum += t.sizes[part]
			}
		}
	}
	for part, size := range t.sizes {
		t.Fractions[part] = size / t.sum
	}
	return t
}

// Open returns the parts that should hold anything, in ascending order.
func (t Targets) Open() []int32 {
	open := make([]int32, 0, len(t.Fractions))
	for part, fraction := range t.Fractions {
		if fraction > 0 {
			open = append(open, int32(part))
		}
	}
	return open
}

// Equal reports whether all parts have the same target.
func (t Targets) Equal() bool {
	return slices.Min(t.Fractions) == slices.Max(t.Fractions)
}

// Reordered returns the targets of the open parts, listed in any order.
func (t Targets) Reordered(open []int32) Targets {
	fractions := make([]float64, len(open))
	for i, part := range open {
		fractions[i] = t.Fractions[part]
	}
	return Targets{Fractions: fractions, sizes: fractions, sum: 1}
}

// Of returns the targets of some parts among themselves. One must be open.
func (t Targets) Of(parts []int32) Targets {
	sizes := make([]float64, len(parts))
	for i, part := range parts {
		sizes[i] = t.sizes[part]
	}
	return NewTargets(len(parts), sizes)
}

// Merged returns the targets of count larger parts, given the one that holds each part.
func (t Targets) Merged(holders []int32, count int) Targets {
	sizes := make([]float64, count)
	for part, holder := range holders {
		sizes[holder] += t.sizes[part]
	}
	return NewTargets(count, sizes)
}

// Limits returns the most that each part may weigh at the given imbalance.
func (t Targets) Limits(total int64, imbalance float64) []int64 {
	const roundUp = 1 + 0x1p-50 // so that a load exactly at its limit passes
	limits := make([]int64, len(t.Fractions))
	for part, fraction := range t.Fractions {
		limits[part] = total
		if limit := fraction * float64(total) * imbalance * roundUp; limit < float64(total) {
			limits[part] = int64(limit)
		}
	}
	return limits
}

// Imbalance returns the largest ratio of a load to its target. It divides last,
// so that whole weights and sizes are rounded once, and a load at its limit
// equals the tolerance. A part that should be empty and is not counts as far
// beyond any tolerance.
func (t Targets) Imbalance(loads []Load) float64 {
	loads = loads[:len(t.sizes)]
	worst, total := 1.0, Sum(loads).Weight
	for part, load := range loads {
		worst = max(worst, t.Ratio(part, load.Weight, total))
	}
	return worst
}

// Ratio returns what one part's weight contributes to Imbalance.
func (t Targets) Ratio(part int, weight, total int64) float64 {
	if weight <= 0 {
		return 0
	}
	return float64(weight) * t.sum / (float64(total) * max(t.sizes[part], leastTarget))
}

// Excess returns the weight by which loads pass an imbalance. Loads beyond the
// last part count in full.
func (t Targets) Excess(loads []Load, imbalance float64) int64 {
	excess := Sum(loads[len(t.Fractions):]).Weight
	for part, limit := range t.Limits(Sum(loads).Weight, imbalance) {
		excess += max(0, loads[part].Weight-limit)
	}
	return excess
}

// Within reports whether loads meet an imbalance, with no point in a part that
// should be empty or lies beyond the last.
func (t Targets) Within(loads []Load, imbalance float64) bool {
	for part, load := range loads {
		if load.Count > 0 && (part >= len(t.Fractions) || t.Fractions[part] == 0) {
			return false
		}
	}
	return t.Excess(loads, imbalance) == 0
}

// Starved reports whether an open part is empty, though there are points enough for all.
func (t Targets) Starved(loads []Load) bool {
	open := t.Open()
	return Sum(loads).Count >= int64(len(open)) &&
		slices.ContainsFunc(open, func(part int32) bool { return loads[part].Count == 0 })
}
