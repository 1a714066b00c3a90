package mesh

import (
	"math"

	"github.com/meander/meander/internal/scratch"
	"github.com/meander/meander/mpi"
	"github.com/meander/meander/partition"
)

// Centroids returns, in a new slice, x, y and z of the mean of each cell's
// corners. Their bits do not depend on how the mesh is distributed.
func (m *Mesh) Centroids() []float64 {
	centroids := scratch.Make[float64](3 * m.NumCells())
	for cell := range m.NumCells() {
		*(*[3]float64)(centroids[3*cell:]) = m.centroid(cell)
	}
	return centroids
}

func (m *Mesh) centroid(cell int) [3]float64 {
	corners := m.Corners(cell)
	var x, y, z float64
	for _, node := range corners {
		p := (*[3]float64)(m.coords[3*int(node):])
		x, y, z = x+p[0], y+p[1], z+p[2]
	}
	if math.Abs(x)+math.Abs(y)+math.Abs(z) <= math.MaxFloat64 {
		n := float64(len(corners))
		return [3]float64{x / n, y / n, z / n}
	}
	return m.hugeCentroid(corners)
}

// hugeCentroid is for corners whose sum overflows.
func (m *Mesh) hugeCentroid(corners []int32) (mean [3]float64) {
	for axis := range mean {
		for _, node := range corners {
			mean[axis] += m.coords[3*int(node)+axis] / float64(len(corners))
		}
		mean[axis] = max(-math.MaxFloat64, min(mean[axis], math.MaxFloat64))
	}
	return mean
}

// Points returns the cells as input for the partitioner: new centroids, with
// the mesh's own ids and weights.
func (m *Mesh) Points() partition.Points {
	return partition.Points{Dim: 3, Coords: m.Centroids(), IDs: m.partitionIDs(), Weights: m.weights}
}

// MeanCentroid returns the mean of the centroids on all ranks, or zeros if
// there are none. Its bits do not depend on how the mesh is distributed.
// MeanCentroid is collective.
func (m *Mesh) MeanCentroid() (mean [3]float64, err error) {
	centroids := m.Centroids()
	var largest [3]float64
	for i, x := range centroids {
		largest[i%3] = max(largest[i%3], math.Abs(x))
	}
	if err := mpi.AllReduce(m.comm, largest[:], mpi.Max); err != nil || m.totalCells == 0 {
		return mean, err
	}
	// Each coordinate becomes a 62-bit integer, and those are summed exactly
	// as three digits, which leaves room for 2^42 cells.
	const precision, digitBits, digitMask = 62, 21, 1<<21 - 1
	var shifts [3]int
	for axis, x := range largest {
		_, exponent := math.Frexp(x)
		shifts[axis] = precision - exponent
	}
	var digits [9]int64
	for i, x := range centroids {
		fixed, sum := int64(math.Ldexp(x, shifts[i%3])), digits[i%3*3:]
		sum[0] += fixed & digitMask
		sum[1] += fixed >> digitBits & digitMask
		sum[2] += fixed >> (2 * digitBits)
	}
	err = mpi.AllReduce(m.comm, digits[:], mpi.Sum)
	for axis := range mean {
		sum := digits[3*axis:]
		total := math.Ldexp(float64(sum[2]), 2*digitBits) + math.Ldexp(float64(sum[1]), digitBits) + float64(sum[0])
		mean[axis] = math.Ldexp(total/float64(m.totalCells), -shifts[axis])
	}
	return mean, err
}
