package sfc

import (
	"math"
	"math/rand/v2"
	"slices"
	"testing"

	"github.com/meander/meander/partition/internal/problem"
)

func TestTheFirstWordAloneIsThatOfTheWholeTieBreak(t *testing.T) {
	rng := rand.New(rand.NewPCG(1, 2))
	for _, dim := range []int{2, 3, 4, 5, 7, 31, 33, 64, 65, 130, 200} {
		var points [][]float64
		for range 50 {
			points = append(points, pointNear(rng, make([]float64, dim), math.Ldexp(1.1, -rng.IntN(2)*rng.IntN(50))))
		}
		checkFirstWords(t, unitFrame(dim), points)
	}
}

// There are more crowds than are remembered, in all orientations, mixed with their neighbours.
func TestCrowdsInOneCellGetTheWordsOfSinglePoints(t *testing.T) {
	rng := rand.New(rand.NewPCG(3, 4))
	flat := alignedFrame(problem.Box{Min: []float64{0, 0.5, 0}, Max: []float64{1, 0.5, 1}})
	for _, f := range []*frame{unitFrame(2), unitFrame(3), flat} {
		var points [][]float64
		for range 2 << crowdBits {
			spot := pointNear(rng, make([]float64, f.dim()), math.Ldexp(1.1, -rng.IntN(2)*rng.IntN(40)))
			for range rng.IntN(8 * leastCrowd) {
				points = append(points, pointNear(rng, spot, math.Ldexp(1, -f.level-rng.IntN(30))))
			}
		}
		for run := range slices.Chunk(points, 2000) {
			rng.Shuffle(len(run), func(i, j int) { run[i], run[j] = run[j], run[i] })
		}
		checkFirstWords(t, f, points)
	}
}

func unitFrame(dim int) *frame {
	return alignedFrame(problem.Box{Min: make([]float64, dim), Max: slices.Repeat([]float64{1}, dim)})
}

func pointNear(rng *rand.Rand, corner []float64, side float64) []float64 {
	point := slices.Clone(corner)
	for axis := range point {
		point[axis] = min(point[axis]+side*rng.Float64(), 1)
	}
	return point
}

func checkFirstWords(t *testing.T, f *frame, points [][]float64) {
	t.Helper()
	together, alone := f.tieBreaker(), f.tieBreaker()
	for block := range slices.Chunk(points, 47) {
		got := slices.Repeat([]uint64{math.MaxUint64}, len(block))
		together.firstWords(got, slices.Concat(block...))
		for i, point := range block {
			if want := alone.words(point)[0]; got[i] != want {
				t.Fatalf("%v: the first word is %#x, want %#x", point, got[i], want)
			}
		}
	}
}
