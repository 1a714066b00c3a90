package graph

import (
	"math"
	"math/bits"

	"github.com/meander/meander/mpi"
)

// Rows are one rank's points and their neighbours, as a user gives them. The
// offsets must rise from 0 to the number of neighbours.
type Rows struct {
	IDs []int64
	// Neighbors[Offsets[i]:Offsets[i+1]] are the ids next to point i.
	Offsets, Neighbors []int64
	// Weights runs beside Neighbors. It may be empty, on all ranks alike.
	Weights []float64
}

// Scale turns edge weights into integers, such that all edge ends together
// weigh under 2^58. It is a power of two, so whole weights stay exact.
type Scale struct {
	exponent int
	// half and rest multiply to 2^exponent, which may be no float64 itself.
	half, rest float64
}

// NewScale returns the scale for the rows of all ranks. It is collective.
func NewScale(c *mpi.Comm, r Rows) (Scale, error) {
	heaviest, ends := []float64{0}, []int64{int64(len(r.Neighbors))}
	for _, w := range r.Weights {
		heaviest[0] = max(heaviest[0], w)
	}
	if err := mpi.AllReduce(c, heaviest, mpi.Max); err != nil {
		return Scale{}, err
	}
	if heaviest[0] == 0 {
		heaviest[0] = 1
	}
	err := mpi.AllReduce(c, ends, mpi.Sum)
	_, magnitude := math.Frexp(heaviest[0])
	e := 58 - bits.Len64(uint64(ends[0])) - magnitude
	return Scale{e, math.Ldexp(1, e/2), math.Ldexp(1, e-e/2)}, err
}

// Fixed returns the integer that stands for a weight, at most 2^62.
func (s Scale) Fixed(weight float64) int64 {
	return int64(math.RoundToEven(min(weight*s.half*s.rest, 1<<62)))
}

// Float returns the weight that an integer stands for.
func (s Scale) Float(fixed int64) float64 { return math.Ldexp(float64(fixed), -s.exponent) }
