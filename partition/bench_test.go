package partition_test

import (
	"fmt"
	"math"
	"math/rand/v2"
	"slices"
	"testing"

	"github.com/meander/meander/mpi"
	"github.com/meander/meander/partition"
)

var methodNames = []string{partition.Sort: "sort", partition.Select: "select"}

// BenchmarkPartition times repeated calls on one rank, for weighted 3-D points
// and 1,024 parts.
func BenchmarkPartition(b *testing.B) {
	for _, n := range []int{10_000, 8_000_000} {
		for _, spread := range []string{"uniform", "clustered"} {
			for method, name := range methodNames {
				b.Run(fmt.Sprintf("%d/%s/%s", n, spread, name), func(b *testing.B) {
					p := randomPoints(1, n, 3).weighing(1, 2, 3, 4)
					if spread == "clustered" {
						cluster(p)
					}
					benchmarkCalls(b, p, partition.Method(method))
				})
			}
		}
	}
}

// cluster draws the points together into 16 clouds of widely differing sizes.
func cluster(p problem) {
	rng, centres := rand.New(rand.NewPCG(math.Float64bits(p.Coords[0]), 2)), randomPoints(2, 16, p.Dim)
	for i := range p.size() {
		cloud := rng.IntN(centres.size())
		for axis, centre := range centres.point(cloud) {
			p.point(i)[axis] = centre + rng.NormFloat64()*0.02/float64(int(1)<<(cloud/2))
		}
	}
}

func benchmarkCalls(b *testing.B, p problem, method partition.Method) {
	partitioner, err := partition.New(mpi.Self())
	if err != nil {
		b.Fatal(err)
	}
	defer partitioner.Close()
	parts := make([]int32, p.size())
	call := func() {
		if _, err := partitioner.Partition(p.Points, parts, partition.Options{Parts: 1024, Method: method}); err != nil {
			b.Fatal(err)
		}
	}
	call()
	for b.Loop() {
		call()
	}
	b.ReportMetric(float64(b.Elapsed())/float64(b.N*p.size()), "ns/point")
}

// BenchmarkAgainstSlicesSort sets a whole partition beside a sort of bare keys.
func BenchmarkAgainstSlicesSort(b *testing.B) {
	n := 8_000_000
	if testing.Short() {
		n = 100_000
	}
	b.Run("slices.Sort", func(b *testing.B) {
		keys := make([]uint64, n)
		for b.Loop() {
			b.StopTimer()
			for i := range keys {
				keys[i] = rand.Uint64()
			}
			b.StartTimer()
			slices.Sort(keys)
		}
	})
	for method, name := range methodNames {
		b.Run(name, func(b *testing.B) {
			benchmarkCalls(b, randomPoints(1, n, 3).weighing(1, 2, 3, 4), partition.Method(method))
		})
	}
}
