package hilbert

import (
	"fmt"
	"math/big"
	"testing"

	"gonum.org/v1/gonum/spatial/curve"

	"github.com/meander/meander/internal/kernel/cpu"
)

// benchPoints is too many for a branch predictor to learn, and few enough for
// the L2 cache.
const benchPoints = 1 << 14

func reportPerPoint(b *testing.B, points int) {
	b.ReportMetric(float64(b.Elapsed().Nanoseconds())/float64(b.N)/float64(points), "ns/point")
}

func fullCells(c Curve, n int) []uint32 {
	random, cells := newRandom(), make([]uint32, n*c.dim)
	for i := range cells {
		cells[i] = uint32(random.Uint64N(1 << c.level))
	}
	return cells
}

func benchKernels(b *testing.B, points int, body func() error) {
	for level := range cpu.Each {
		b.Run(level.String(), func(b *testing.B) {
			for b.Loop() {
				must(b, body())
			}
			reportPerPoint(b, points)
		})
	}
}

// BenchmarkBatch3D gives gonum and each kernel the same random points. Level 20
// is the deepest at which all of gonum's 3-D methods work.
func BenchmarkBatch3D(b *testing.B) {
	c := newCurve(b, 3, 20)
	cells, keys := fullCells(c, benchPoints), make([]uint64, benchPoints)
	b.Run("gonum", func(b *testing.B) {
		theirs, err := curve.NewHilbert3D(c.level)
		must(b, err)
		point := make([]int, 3) // Pos overwrites it
		for b.Loop() {
			for i := range keys {
				point[0], point[1], point[2] = int(cells[3*i]), int(cells[3*i+1]), int(cells[3*i+2])
				keys[i] = uint64(theirs.Pos(point))
			}
		}
		reportPerPoint(b, benchPoints)
	})
	benchKernels(b, benchPoints, func() error { return c.EncodeBatch(keys, cells) })
}

// BenchmarkPaperTable encodes (1, 1, 1) with algorithms 2 and 4.
func BenchmarkPaperTable(b *testing.B) {
	for _, algorithm := range []Algorithm{EncodeBits, EncodeBitsSkipping} {
		for _, level := range []int{8, 32, 128, 256} {
			b.Run(fmt.Sprintf("algorithm=%d/level=%d", algorithm, level), func(b *testing.B) {
				c, point, key := newCurve(b, 3, level), []*big.Int{one, one, one}, new(big.Int)
				for b.Loop() {
					must(b, c.EncodeBig(key, point, algorithm))
				}
			})
		}
	}
}

// BenchmarkEncodeFloats streams points 1,024 at a time, as the partitioner does:
// from the cache, and from memory.
func BenchmarkEncodeFloats(b *testing.B) {
	const piece = 1024
	for _, c := range []Curve{{2, 32}, {2, 16}, {3, 21}, {3, 10}} {
		for _, n := range []int{benchPoints, 1 << 23} {
			b.Run(fmt.Sprintf("dim=%d/level=%d/points=%d", c.dim, c.level, n), func(b *testing.B) {
				coords, keys, origin := make([]float64, n*c.dim), make([]uint64, piece), make([]float64, c.dim)
				for i, cell := range fullCells(c, n) {
					coords[i] = float64(cell)
				}
				benchKernels(b, n, func() (err error) {
					for i := 0; i < n && err == nil; i += piece {
						err = c.EncodeFloats(keys, coords[i*c.dim:(i+piece)*c.dim], origin, 1)
					}
					return err
				})
			})
		}
	}
}

func BenchmarkEncodeWide(b *testing.B) {
	for _, c := range []Curve{{3, 64}, {5, 64}} {
		b.Run(fmt.Sprintf("dim=%d", c.dim), func(b *testing.B) {
			key, point, random := make(Key, c.KeyWords()), make([]uint64, c.dim), newRandom()
			for b.Loop() {
				for axis := range point {
					point[axis] = random.Uint64()
				}
				must(b, c.EncodeWide(key, point))
			}
		})
	}
}
