package mesh

import (
	"math"

	"github.com/meander/meander/internal/extent"
	"github.com/meander/meander/internal/scratch"
	"github.com/meander/meander/mpi"
	"github.com/meander/meander/partition"
)

// Centroids returns, in a new slice, x, y and z of the mean of each cell's
// corners. Their bits do not depend on how the mesh is distributed.
func (m *Mesh) Centroids() []float64 {
	centroids := scratch.Make[float64](3 * m.NumCells())
	for cell := range m.NumCells() {
		corners := m.Corners(cell)
		var x, y, z float64
		for _, node := range corners {
			p := m.coords[3*int(node):][:3]
			x, y, z = x+p[0], y+p[1], z+p[2]
		}
		mean, n := centroids[3*cell:][:3], float64(len(corners))
		mean[0], mean[1], mean[2] = x/n, y/n, z/n
		if sum := x + y + z; !(sum >= -math.MaxFloat64 && sum <= math.MaxFloat64) {
			m.hugeCentroid(mean, corners)
		}
	}
	return centroids
}

// hugeCentroid is for corners whose sum overflows.
func (m *Mesh) hugeCentroid(mean []float64, corners []int32) {
	clear(mean)
	for axis := range mean {
		for _, node := range corners {
			mean[axis] += m.coords[3*int(node)+axis] / float64(len(corners))
		}
		mean[axis] = max(-math.MaxFloat64, min(mean[axis], math.MaxFloat64))
	}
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
	var low, high, largest [3]float64
	extent.Scan(low[:], high[:], centroids)
	for axis := range largest {
		largest[axis] = max(-low[axis], high[axis])
	}
	if err := mpi.AllReduce(m.comm, largest[:], mpi.Max); err != nil || m.totalCells == 0 {
		return mean, err
	}
	for axis := range mean {
		if mean[axis], err = m.meanOnAxis(centroids, axis, largest[axis]); err != nil {
			return [3]float64{}, err
		}
	}
	return mean, nil
}

// meanOnAxis turns each coordinate into a 62-bit integer, and sums those
// exactly as three digits, which leaves room for 2^42 cells. It is collective.
func (m *Mesh) meanOnAxis(centroids []float64, axis int, largest float64) (float64, error) {
	const precision, digitBits, digitMask = 62, 21, 1<<21 - 1
	_, exponent := math.Frexp(largest)
	shift := precision - exponent
	// 2^shift itself may be out of range, but its halves are not.
	half, rest := math.Ldexp(1, shift/2), math.Ldexp(1, shift-shift/2)
	var low, middle, high int64
	for i := axis; i < len(centroids); i += 3 {
		fixed := int64(centroids[i] * half * rest)
		low += fixed & digitMask
		middle += fixed >> digitBits & digitMask
		high += fixed >> (2 * digitBits)
	}
	digits := []int64{low, middle, high}
	err := mpi.AllReduce(m.comm, digits, mpi.Sum)
	total := math.Ldexp(float64(digits[2]), 2*digitBits) + math.Ldexp(float64(digits[1]), digitBits) + float64(digits[0])
	return math.Ldexp(total/float64(m.totalCells), -shift), err
}
