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
		breaker := alignedFrame(problem.Box{Min: make([]float64, dim), Max: slices.Repeat([]float64{1}, dim)}).tieBreaker()
		for range 50 {
			point, scale := make([]float64, dim), math.Ldexp(1, -rng.IntN(2)*rng.IntN(50))
			for axis := range point {
				point[axis] = min(1.1*rng.Float64()*scale, 1)
			}
			if got, want := breaker.firstWord(point), breaker.words(point)[0]; got != want {
				t.Fatalf("%v: the first word is %#x, want %#x", point, got, want)
			}
		}
	}
}
