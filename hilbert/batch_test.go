package hilbert

import (
	"errors"
	"fmt"
	"math"
	"math/big"
	"math/rand/v2"
	"slices"
	"strings"
	"testing"
)

// lengths lie on both sides of every size at which the kernels change course.
var lengths = []int{0, 1, 7, 8, 13, 31, 32, 33, 127, 129, 255, 256, 257, 289, 512, 777}

// randomCells returns points whose bit length changes every 256 of them, so
// that blocks take different skips.
func randomCells(random *rand.Rand, c Curve, n int) []uint32 {
	cells, k := make([]uint32, n*c.dim), c.level
	for i := range cells {
		if i%(blockPoints*c.dim) == 0 && random.IntN(3) > 0 {
			k = random.IntN(c.level + 1)
		}
		cells[i] = uint32(random.Uint64N(1 << k))
	}
	return cells
}

// wantKeys encodes without tables, kernels or the skip.
func wantKeys(c Curve, cells []uint32) []uint64 {
	keys, point := make([]uint64, len(cells)/c.dim), make([]uint64, c.dim)
	for i := range keys {
		for axis := range point {
			point[axis] = uint64(cells[i*c.dim+axis])
		}
		if c.level > 0 {
			c.encodeWords(keys[i:i+1], point, c.level)
		}
	}
	return keys
}

// checkKeys runs encode on a dirty slice between guards, at a random offset.
func checkKeys(t *testing.T, random *rand.Rand, c Curve, want []uint64, encode func(keys []uint64) error) {
	t.Helper()
	const guard = 0xdeadbeefdeadbeef
	offset := 1 + random.IntN(8)
	fenced := slices.Repeat([]uint64{guard}, offset+len(want)+blockPoints)
	wantFenced := slices.Clone(fenced)
	copy(wantFenced[offset:], want)
	must(t, encode(fenced[offset:offset+len(want)]))
	for i := range fenced {
		if fenced[i] != wantFenced[i] {
			t.Fatalf("%+v: key %d of %d is %#x, want %#x", c, i-offset, len(want), fenced[i], wantFenced[i])
		}
	}
}

// narrowCurves returns every 2-D and 3-D curve with 64-bit keys, and some others.
func narrowCurves() []Curve {
	curves := []Curve{{4, 16}, {5, 12}, {6, 3}, {8, 8}, {24, 2}, {64, 1}, {70, 0}}
	for dim := 2; dim <= 3; dim++ {
		for level := 64 / dim; level >= 0; level-- {
			if !testing.Short() || level >= 64/dim-1 || level <= 1 {
				curves = append(curves, Curve{dim, level})
			}
		}
	}
	return curves
}

func TestBatchesAgree(t *testing.T) {
	eachKernel(t, func(t *testing.T) {
		random := newRandom()
		for _, c := range narrowCurves() {
			for _, n := range lengths {
				cells := randomCells(random, c, n)
				input, want := slices.Clone(cells), wantKeys(c, cells)
				checkKeys(t, random, c, want, func(keys []uint64) error { return c.EncodeBatch(keys, input) })

				decoded := slices.Repeat([]uint32{7}, len(cells))
				must(t, c.DecodeBatch(decoded, want))
				if !slices.Equal(decoded, cells) || !slices.Equal(input, cells) {
					t.Fatalf("%+v: %d points do not survive the round trip", c, n)
				}
			}
		}
	})
}

func TestKernelsAgreeWithAlgorithm1(t *testing.T) {
	eachKernel(t, func(t *testing.T) {
		for _, c := range []Curve{{2, 32}, {3, 21}} {
			cells, keys := randomCells(newRandom(), c, 2*blockPoints), make([]uint64, 2*blockPoints)
			must(t, c.EncodeBatch(keys, cells))
			for i, key := range keys {
				var want big.Int
				must(t, c.EncodeBig(&want, toBig(cells[i*c.dim:][:c.dim]), EncodeArithmetic))
				if key != want.Uint64() {
					t.Fatalf("%+v: key %d is %d, want %v", c, i, key, &want)
				}
			}
		}
	})
}

// awkwardFloat returns a coordinate in or near the grid: often on the edge of a
// cell or one rounding from it, and sometimes at the ends of float64.
func awkwardFloat(random *rand.Rand, origin, scale, cells float64) float64 {
	edge := origin + math.Floor(random.Float64()*(cells+1))/scale
	extremes := []float64{math.Inf(1), math.Inf(-1), math.MaxFloat64, -math.MaxFloat64, 5e-324, math.Copysign(0, -1)}
	return []float64{
		edge, math.Nextafter(edge, math.Inf(1)), math.Nextafter(edge, math.Inf(-1)),
		origin + (1.2*random.Float64()-0.1)*cells/scale,
		extremes[random.IntN(len(extremes))],
	}[random.IntN(5)]
}

func TestEncodeFloats(t *testing.T) {
	eachKernel(t, func(t *testing.T) {
		random := newRandom()
		for _, c := range narrowCurves() {
			side := math.Ldexp(1, c.level)
			origin, scale := make([]float64, c.dim), side/(0.1+random.Float64())
			for axis := range origin {
				origin[axis] = random.NormFloat64()
			}
			for _, n := range lengths {
				coords, cells := make([]float64, n*c.dim), make([]uint32, n*c.dim)
				// Points in or just above the grid have kernels of their own, which skip leading zeros.
				near, reach := random.IntN(2*len(coords)+1), math.Ldexp(1.1, random.IntN(2*c.level+1))
				for i := range coords {
					if coords[i] = awkwardFloat(random, origin[i%c.dim], scale, side); i < near {
						coords[i] = min(max(coords[i], origin[i%c.dim]), origin[i%c.dim]+min(reach, 1.1*side)/scale)
					}
					cells[i] = uint32(min(max(math.Floor((coords[i]-origin[i%c.dim])*scale), 0), side-1))
				}
				checkKeys(t, random, c, wantKeys(c, cells), func(keys []uint64) error {
					return c.EncodeFloats(keys, coords, origin, scale)
				})
			}
		}
	})
}

// TestBatchErrorsNameThePoint puts one bad coordinate in every lane of a block,
// and in a tail.
func TestBatchErrorsNameThePoint(t *testing.T) {
	const n = blockPoints + 45
	eachKernel(t, func(t *testing.T) {
		for _, c := range []Curve{{2, 31}, {3, 21}, {3, 5}, {3, 0}, {4, 2}} {
			keys, cells, coords := make([]uint64, n), make([]uint32, n*c.dim), make([]float64, n*c.dim)
			for i := 0; i < len(cells); i += stepInShort(7) {
				cells[i], coords[i] = 1<<(c.level+i%(32-c.level)), math.NaN()
				want := fmt.Sprintf("point %d: out of range: coordinate %d ", i/c.dim, i%c.dim)
				for _, err := range []error{c.EncodeBatch(keys, cells), c.EncodeFloats(keys, coords, make([]float64, c.dim), 1)} {
					if !errors.Is(err, ErrRange) || !strings.HasPrefix(err.Error(), want) {
						t.Fatalf("%+v: got %v, want %q", c, err, want)
					}
				}
				cells[i], coords[i] = 0, 0
			}
		}
	})
}

func stepInShort(step int) int {
	if testing.Short() {
		return step
	}
	return 1
}

func TestBigCallsAllocateNothingAndMayShareIntegers(t *testing.T) {
	for _, c := range []Curve{{3, 256}, {64, 100}} {
		point, key, got := newBigPoint(c.dim), new(big.Int), newBigPoint(c.dim)
		for axis, x := range point {
			x.Lsh(big.NewInt(int64(axis)+77), uint(c.level-9))
		}
		allocations := testing.AllocsPerRun(3, func() {
			must(t, c.EncodeBig(key, point, 0))
			must(t, c.DecodeBig(got, key, 0))
		})
		if must(t, c.EncodeBig(got[1], got, 0)); allocations != 0 || got[1].Cmp(key) != 0 {
			t.Errorf("%+v: %v allocations; the key is %v, and in place of a coordinate %v", c, allocations, key, got[1])
		}
		if must(t, c.DecodeBig(got, got[1], 0)); !equalBig(got, point) {
			t.Errorf("%+v: decoding over the key gives %v", c, got)
		}
	}
}

func TestNoAllocation(t *testing.T) {
	const n = blockPoints + 45
	eachKernel(t, func(t *testing.T) {
		for _, c := range []Curve{{2, 32}, {3, 21}, {5, 12}, {64, 1}, {70, 0}} {
			keys, cells, coords := make([]uint64, n), randomCells(newRandom(), c, n), make([]float64, n*c.dim)
			deep := Curve{min(c.dim, 64), 64}
			key, point := make(Key, deep.KeyWords()), slices.Repeat([]uint64{1 << 63}, deep.dim)
			allocations := testing.AllocsPerRun(3, func() {
				var origin [70]float64
				must(t, c.EncodeFloats(keys, coords, origin[:c.dim], 1))
				must(t, c.EncodeBatch(keys, cells))
				must(t, c.DecodeBatch(cells, keys))
				must(t, deep.EncodeWide(key, point))
				must(t, deep.DecodeWide(point, key))
			})
			if allocations != 0 {
				t.Errorf("%+v: %v allocations", c, allocations)
			}
		}
	})
}
