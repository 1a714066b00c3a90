package partition

import (
	"github.com/meander/meander/mpi"
)

// samplePoints returns this rank's share of about n points from all ranks. Which
// are taken affects only the time of a call, never its result.
func (c *cloud) samplePoints(n int) []int32 {
	stride := max(1, c.total/int64(n))
	points := make([]int32, 0, int64(c.local)/stride+2)
	for cell := c.first / stride; cell*stride < c.first+int64(c.local); cell++ {
		// An even stride could fall in step with a structured mesh.
		if i := cell*stride + int64(mix(cell)%uint64(stride)) - c.first; i >= 0 && i < int64(c.local) {
			points = append(points, int32(i))
		}
	}
	return points
}

// sample returns the sorted keys of about n points from all ranks. It is collective.
func (c *cloud) sample(n int) ([]uint64, error) {
	points := c.samplePoints(n)
	keys, desks := make([]uint64, len(points)), c.space.desksFor(c.threadsForScattered(len(points)))
	c.team.Chunks(len(desks), len(points), func(thread, start, end int) {
		c.keysOf(keys[start:end], points[start:end], desks[thread])
	})
	keys, _, err := mpi.AllGatherV(c.comm, keys)
	pairs := c.space.samples.Take(len(keys))
	for i, key := range keys {
		pairs[i].Key = key
	}
	for i, index := range desks[0].sorter.Order(pairs) {
		keys[i] = pairs[index].Key
	}
	return keys, err
}

// mix scatters the bits of a number, as SplitMix64 does.
func mix(n int64) uint64 {
	x := uint64(n) + 0x9e3779b97f4a7c15
	x = (x ^ x>>30) * 0xbf58476d1ce4e5b9
	x = (x ^ x>>27) * 0x94d049bb133111eb
	return x ^ x>>31
}
