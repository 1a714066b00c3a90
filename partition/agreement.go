package partition

import (
	"encoding/binary"
	"fmt"
	"hash/fnv"
	"math"
	"slices"

	"github.com/meander/meander/mpi"
)

// setting is a value that must be the same on every rank that has one.
type setting struct {
	name    string
	value   int64 // not negative, or noOpinion
	literal bool  // the value means something to the caller, unlike a digest
}

const noOpinion = -1

// compareRanks checks that all ranks make the same call, and learns from the
// others what a rank without points leaves unsaid.
func (c *call) compareRanks(req request) error {
	agreed, err := c.agreeOn([]setting{
		{"the dimension", opinion(req.dim > 0, int64(req.dim)), true},
		{"the function called", digest([]byte(req.operation)), false},
		{"the number of parts", int64(c.opt.Parts), true},
		{"the part sizes", digestFloats(c.opt.Sizes...), false},
		{"the method", int64(c.opt.Method), false},
		{"the frame", int64(c.opt.Frame), false},
		{"the bounds", digestFloats(slices.Concat(c.opt.Bounds.Min, c.opt.Bounds.Max)...), false},
		{"whether positions are wanted", flag(c.opt.Positions), false},
		{"the tolerance", digestFloats(c.opt.Tolerance), false},
		{"the move cost", digestFloats(c.opt.MoveCost), false},
	})
	if err != nil {
		return err
	}
	c.dim = int(max(agreed[0], 0))

	// Only now is it certain that all ranks have the same list of arrays.
	arrays := make([]setting, len(req.optional))
	for i, array := range req.optional {
		arrays[i] = setting{name: "whether " + array.name + " are given", value: opinion(req.points > 0, flag(array.given))}
	}
	if agreed, err = c.agreeOn(arrays); err != nil {
		return err
	}
	c.present = map[string]bool{}
	for i, array := range req.optional {
		c.present[array.name] = agreed[i] == 1
	}
	return nil
}

// agreeOn returns each setting's one value, or noOpinion if no rank has any.
func (c *call) agreeOn(settings []setting) ([]int64, error) {
	n := len(settings)
	extremes := make([]int64, 2*n) // the highest values, then the lowest negated
	for i, s := range settings {
		extremes[i], extremes[n+i] = s.value, -s.value
		if s.value == noOpinion {
			extremes[n+i] = math.MinInt64
		}
	}
	if err := mpi.AllReduce(c.comm, extremes, mpi.Max); err != nil {
		return nil, err
	}
	for i, s := range settings {
		if extremes[i] != noOpinion && extremes[i] != -extremes[n+i] {
			return nil, c.mismatch(s)
		}
	}
	return extremes[:n], nil
}

// mismatch names the first two ranks that differ in a setting.
func (c *call) mismatch(s setting) error {
	values, err := mpi.AllGather(c.comm, []int64{s.value})
	if err != nil {
		return err
	}
	a := slices.IndexFunc(values, func(v int64) bool { return v != noOpinion })
	b := slices.IndexFunc(values, func(v int64) bool { return v != noOpinion && v != values[a] })
	if s.literal {
		return fmt.Errorf("%w: %s is %d on rank %d and %d on rank %d", ErrMismatch, s.name, values[a], a, values[b], b)
	}
	return fmt.Errorf("%w: rank %d and rank %d differ in %s", ErrMismatch, a, b, s.name)
}

func opinion(held bool, value int64) int64 {
	if !held {
		return noOpinion
	}
	return value
}

func flag(set bool) int64 {
	if set {
		return 1
	}
	return 0
}

func digestFloats(values ...float64) int64 {
	data := make([]byte, 0, 8*len(values))
	for _, v := range values {
		data = binary.LittleEndian.AppendUint64(data, math.Float64bits(v+0)) // -0 + 0 is 0
	}
	return digest(data)
}

func digest(data []byte) int64 {
	hash := fnv.New64a()
	hash.Write(data)
	return int64(hash.Sum64() >> 1)
}
