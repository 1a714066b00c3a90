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
	m.fillCentroids(centroids, 0)
	return centroids
}

// fillCentroids fills centroids with those of the cells from first on.
func (m *Mesh) fillCentroids(centroids []float64, first int) {
	for i := range len(centroids) / 3 {
		corners := m.Corners(first + i)
		var x, y, z float64
		for _, node := range corners {
			p := m.coords[3*int(node):][:3]
			x, y, z = x+p[0], y+p[1], z+p[2]
		}
		mean, n := centroids[3*i:][:3], float64(len(corners))
		mean[0], mean[1], mean[2] = x/n, y/n, z/n
		if sum := x + y + z; !(sum >= -math.MaxFloat64 && sum <= math.MaxFloat64) {
			m.hugeCentroid(mean, corners)
		}
	}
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
	largest := m.largestCorner()
	if err := mpi.AllReduce(m.comm, largest[:], mpi.Max); err != nil || m.totalCells == 0 {
		return mean, err
	}
	sums := [3]exactSum{newExactSum(largest[0]), newExactSum(largest[1]), newExactSum(largest[2])}
	var buffer [3 * 512]float64
	for first := 0; first < m.NumCells(); first += len(buffer) / 3 {
		centroids := buffer[:min(len(buffer), 3*(m.NumCells()-first))]
		m.fillCentroids(centroids, first)
		for axis := range sums {
			sums[axis].addEveryThird(centroids[axis:])
		}
	}
	for axis := range sums {
		if err := mpi.AllReduce(m.comm, sums[axis].digits[:], mpi.Sum); err != nil {
			return [3]float64{}, err
		}
		mean[axis] = sums[axis].over(m.totalCells)
	}
	return mean, nil
}

// largestCorner returns the largest magnitude on each axis. It ignores nodes
// without a cell, which would not survive a migration.
func (m *Mesh) largestCorner() (largest [3]float64) {
	used := make([]bool, m.NumNodes())
	for _, node := range m.corners.values {
		used[node] = true
	}
	for i, x := range m.coords {
		if math.Abs(x) > largest[i%3] && used[i/3] {
			largest[i%3] = math.Abs(x)
		}
	}
	return largest
}

// exactSum turns values into 62-bit integers and sums those as three digits,
// which is exact in any order for up to 2^42 values.
type exactSum struct {
	shift  int // the integers are the values times 2^shift
	digits [3]int64
}

const digitBits = 21

func newExactSum(largest float64) exactSum {
	_, exponent := math.Frexp(largest)
	return exactSum{shift: 62 - exponent}
}

func (s *exactSum) addEveryThird(values []float64) {
	const mask = 1<<digitBits - 1
	// 2^shift itself may be out of range, but its halves are not.
	half, rest := math.Ldexp(1, s.shift/2), math.Ldexp(1, s.shift-s.shift/2)
	low, middle, high := s.digits[0], s.digits[1], s.digits[2]
	for i := 0; i < len(values); i += 3 {
		fixed := int64(values[i] * half * rest)
		low, middle, high = low+fixed&mask, middle+fixed>>digitBits&mask, high+fixed>>(2*digitBits)
	}
	s.digits = [3]int64{low, middle, high}
}

// over returns the sum divided by n.
func (s *exactSum) over(n int64) float64 {
	total := 0.0
	for i, digit := range s.digits {
		total += math.Ldexp(float64(digit), i*digitBits)
	}
	return math.Ldexp(total/float64(n), -s.shift)
}
