package partition

import (
	"math"
	"slices"

	"github.com/meander/meander/mpi"
)

// tally is the number and the fixed-point weight of some points.
type tally struct {
	count, weight int64
}

func (t tally) plus(u tally) tally  { return tally{t.count + u.count, t.weight + u.weight} }
func (t tally) minus(u tally) tally { return tally{t.count - u.count, t.weight - u.weight} }

func sumOf(tallies []tally) (sum tally) {
	for _, t := range tallies {
		sum = sum.plus(t)
	}
	return sum
}

// sumOverRanks adds tallies over all ranks, in place. It is collective.
func (c *call) sumOverRanks(tallies []tally) error {
	return mpi.AllReduce(c.comm, reinterpret[int64](tallies), mpi.Sum)
}

// targets are the parts' fractions of the total weight.
type targets []float64

// leastTarget keeps the ratio of a load to a target above zero finite.
const leastTarget = 0x1p-200

func newTargets(parts int, sizes []float64) targets {
	t, sum := relativeSizes(parts, sizes)
	for part := range t {
		t[part] /= sum
	}
	return t
}

// relativeSizes returns the sizes and their sum, scaled by a power of two so
// that the sum cannot overflow.
func relativeSizes(parts int, sizes []float64) (scaled []float64, sum float64) {
	if len(sizes) == 0 {
		return slices.Repeat([]float64{1}, parts), float64(parts)
	}
	_, exponent := math.Frexp(slices.Max(sizes))
	scaled = make([]float64, parts)
	for part, size := range sizes {
		if size > 0 {
			scaled[part] = max(math.Ldexp(size, -exponent), leastTarget)
			sum += scaled[part]
		}
	}
	return scaled, sum
}

// limits returns the most that each part may weigh at the given imbalance.
func (t targets) limits(total int64, imbalance float64) []int64 {
	const roundUp = 1 + 0x1p-50 // so that a load exactly at its limit passes
	limits := make([]int64, len(t))
	for part, fraction := range t {
		limits[part] = total
		if limit := fraction * float64(total) * imbalance * roundUp; limit < float64(total) {
			limits[part] = int64(limit)
		}
	}
	return limits
}

// imbalance returns the largest ratio of a load to its target, for sizes with
// the given sum. It divides last, so that whole weights and sizes are rounded
// once, and a load at its limit equals the tolerance. A part that should be
// empty and is not counts as far beyond any tolerance.
func imbalance(loads []tally, sizes []float64, sum float64) float64 {
	worst, total := 1.0, float64(sumOf(loads).weight)
	for part, load := range loads {
		if load.weight > 0 {
			worst = max(worst, float64(load.weight)*sum/(total*max(sizes[part], leastTarget)))
		}
	}
	return worst
}

// loads returns what each part holds over all ranks. One more entry follows,
// for the points in parts beyond the last. It is collective.
func (c *call) loads(w *weights, parts []int32) ([]tally, error) {
	loads := make([]tally, c.opt.Parts+1)
	for i, part := range parts {
		load := &loads[min(int(part), c.opt.Parts)]
		*load = load.plus(tally{1, w.at(i)})
	}
	return loads, c.sumOverRanks(loads)
}

// balance reports on the parts' loads, of which there is at least one a part.
func (c *call) balance(w *weights, loads []tally) Balance {
	loads = loads[:c.opt.Parts]
	sizes, sum := relativeSizes(c.opt.Parts, c.opt.Sizes)
	b := Balance{Loads: make([]float64, len(loads)), Imbalance: imbalance(loads, sizes, sum)}
	for part, load := range loads {
		b.Loads[part] = w.load(load.weight)
		if load.count == 0 {
			b.EmptyParts++
		}
	}
	return b
}

// excess returns the weight by which the result of loads passes the tolerance.
func (c *call) excess(loads []tally) int64 {
	excess := loads[c.opt.Parts].weight
	for part, limit := range c.targets.limits(sumOf(loads).weight, c.opt.Tolerance) {
		excess += max(0, loads[part].weight-limit)
	}
	return excess
}

// movement compares two partitions, given the result of loads for the first.
// It is collective.
func (c *call) movement(w *weights, before, after []int32, loadsBefore []tally) (Movement, error) {
	moved := []tally{{}}
	for i, part := range after {
		if part != before[i] {
			moved[0] = moved[0].plus(tally{1, w.at(i)})
		}
	}
	err := c.sumOverRanks(moved)
	return Movement{Points: moved[0].count, Weight: w.load(moved[0].weight), Floor: w.load(c.excess(loadsBefore))}, err
}
