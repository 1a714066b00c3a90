package problem

import (
	"math"
	"slices"

	"github.com/meander/meander/mpi"
)

// EmptyBox returns the box round no points, whose Min is above its Max.
func EmptyBox(dim int) Box {
	return Box{Min: slices.Repeat([]float64{math.Inf(1)}, dim), Max: slices.Repeat([]float64{math.Inf(-1)}, dim)}
}

// extremes are those of each column of this rank's rows. They mean nothing unless all
// values are finite.
type extremes struct {
	Box
	finite bool
}

func noExtremes(columns int) extremes { return extremes{EmptyBox(columns), true} }

func (e *extremes) add(other extremes) {
	for i := range e.Min {
		e.Min[i], e.Max[i] = min(e.Min[i], other.Min[i]), max(e.Max[i], other.Max[i])
	}
	e.finite = e.finite && other.finite
}

// scan does not communicate.
func scan(env Env, values []float64, columns int) extremes {
	return inspect(env, &Request{Input: Input{Dim: columns, Coords: values}, Count: len(values) / columns}).coords
}

// Widen turns this rank's box into the box round those of all ranks.
func (b Box) Widen(env Env) error {
	return b.widenUnless(env, nil)
}

// widenUnless is Widen, unless any rank has found a fault. All then fail with that.
func (b Box) widenUnless(env Env, fault error) error {
	ends := append(make([]float64, 0, 2*len(b.Max)+1), b.Max...)
	for _, v := range b.Min {
		ends = append(ends, -v)
	}
	failed := len(ends)
	if ends = append(ends, 0); fault != nil {
		ends[failed] = 1
	}
	if err := mpi.AllReduce(env.Comm, ends, mpi.Max); err != nil {
		return err
	}
	if ends[failed] > 0 {
		return Agree.Error(env.Comm, fault)
	}
	for i := range b.Min {
		// Adding to zero hides whether the reduction chose 0 or -0.
		b.Min[i], b.Max[i] = 0-ends[len(b.Max)+i], 0+ends[i]
	}
	return nil
}

// NotFinite reports NaN and the infinities.
func NotFinite(x float64) bool {
	return !(math.Abs(x) <= math.MaxFloat64)
}

// BadAmount reports a value that no weight, size or cost may have.
func BadAmount(x float64) bool {
	return NotFinite(x) || x < 0
}
