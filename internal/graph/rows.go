package graph

import (
	"errors"
	"math"
	"math/bits"

	"github.com/meander/meander/mpi"
)

// ErrInconsistent reports that ids repeat, or that the two ends of an edge do
// not agree. [Diagnose] finds the culprit.
var ErrInconsistent = errors.New("the graph is inconsistent")

// Rows are one rank's points and their neighbours, as a user gives them. The
// offsets must rise from 0 to the number of neighbours.
type Rows struct {
	IDs []int64
	// Neighbors[Offsets[i]:Offsets[i+1]] are the ids next to point i.
	Offsets, Neighbors []int64
	// Weights runs beside Neighbors. It may be empty, on all ranks alike.
	Weights []float64
}

// mutual reports whether every edge is listed alike at both its ends, which
// also shows that every neighbour exists. It is collective.
//
// One end adds a hash of the edge to a sum, and the other takes it away. That
// needs no look-ups, and misses a fault once in 2^64 times.
func (r Rows) mutual(c *mpi.Comm) (bool, error) {
	var sum uint64
	for i, id := range r.IDs {
		own := Mix(uint64(id))
		for e := r.Offsets[i]; e < r.Offsets[i+1]; e++ {
			other, weight := Mix(uint64(r.Neighbors[e])), uint64(0)
			if len(r.Weights) > 0 {
				weight = math.Float64bits(math.Abs(r.Weights[e]))
			}
			sum += Mix(own+3*other+weight) - Mix(other+3*own+weight)
		}
	}
	// Halves cannot overflow in the reduction.
	halves := []int64{int64(sum >> 32), int64(sum & math.MaxUint32)}
	err := mpi.AllReduce(c, halves, mpi.Sum)
	return uint64(halves[0])<<32+uint64(halves[1]) == 0, err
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
