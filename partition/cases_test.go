package partition_test

import (
	"fmt"
	"math"
	"math/rand/v2"
	"slices"
	"testing"

	"github.com/meander/meander/internal/mpitest"
	"github.com/meander/meander/mpi"
	"github.com/meander/meander/partition"
)

func TestOneRankHoldsEverything(t *testing.T) {
	mpitest.Both(t, 4, func(c *mpi.Comm) error {
		var mine partition.Points
		if c.Rank() == 2 {
			mine = latticePoints(12).weighing(1, 2, 3).Points
		}
		r, err := partition.Partition(c, mine, partition.Options{})
		if err == nil && (!slices.Equal(r.Loads, []float64{6, 6, 6, 6}) ||
			c.Rank() == 2 && !slices.Equal(partCounts(r), []int{3, 3, 3, 3})) {
			return fmt.Errorf("got %+v", r)
		}
		return err
	})
}

func TestNoPoints(t *testing.T) {
	mpitest.Run(t, 3, func(c *mpi.Comm) error {
		r, err := partition.Partition(c, partition.Points{}, partition.Options{})
		if err == nil && (len(r.Parts) > 0 || r.Imbalance != 1 || r.EmptyParts != 3 || slices.Max(r.Loads) != 0) {
			return fmt.Errorf("got %+v", r)
		}
		return err
	})
}

func TestPointsPerPart(t *testing.T) {
	twice := latticePoints(4, 4)
	twice.Coords = slices.Repeat(twice.Coords, 2)
	oneSpot := problem{Points: partition.Points{Dim: 3, Coords: slices.Repeat([]float64{1, 2, 3}, 1000)}}
	for name, test := range map[string]struct {
		problem
		want []int
	}{
		"one part":              {latticePoints(5, 5).with(inParts(1)), []int{25}},
		"fewer than the parts":  {latticePoints(3, 1).with(inParts(8)), []int{0, 0, 0, 0, 0, 1, 1, 1}},
		"3 or 4 a part":         {latticePoints(8, 8).with(inParts(20)), append(slices.Repeat([]int{3}, 16), 4, 4, 4, 4)},
		"as many as the parts":  {latticePoints(8, 8).with(inParts(64)), slices.Repeat([]int{1}, 64)},
		"all at one spot":       {oneSpot.with(inParts(8)), slices.Repeat([]int{125}, 8)},
		"each point twice":      {twice.with(inParts(3)), []int{10, 11, 11}},
		"all weights zero":      {latticePoints(4, 3).weighing(0).with(inParts(4)), []int{3, 3, 3, 3}},
		"sizes are relative":    {latticePoints(8, 8).with(partition.Options{Sizes: []float64{1, 2, 5}}), []int{8, 16, 40}},
		"sizes sum to infinity": {latticePoints(8, 8).with(partition.Options{Sizes: []float64{1e308, 1e308}}), []int{32, 32}},
		"a tiny size":           {latticePoints(9).with(partition.Options{Sizes: []float64{1, 1e-300, 1}}), []int{1, 4, 4}},
		"seventy dimensions":    {randomPoints(1, 60, 70).with(inParts(3)), []int{20, 20, 20}},
	} {
		t.Run(name, func(t *testing.T) {
			r := test.solve(t)
			if got := ascending(partCounts(r)); !slices.Equal(got, test.want) {
				t.Errorf("points a part = %v, want %v", got, test.want)
			}
			if empty := slices.IndexFunc(test.want, func(n int) bool { return n > 0 }); r.EmptyParts != empty {
				t.Errorf("%d parts are reported empty, want %d", r.EmptyParts, empty)
			}
			if math.IsNaN(r.Imbalance) || math.IsInf(r.Imbalance, 0) || slices.ContainsFunc(r.Loads, math.IsNaN) {
				t.Errorf("balance = %+v", r.Balance)
			}
		})
	}
}

func TestPartOfSizeZeroIsEmpty(t *testing.T) {
	r := latticePoints(8, 8).weighing(0, 1).with(partition.Options{Sizes: []float64{0, 1, 0, 3, 0}}).solve(t)
	if !slices.Equal(r.Loads, []float64{0, 8, 0, 24, 0}) || r.EmptyParts != 3 || r.Imbalance != 1 {
		t.Errorf("balance = %+v", r.Balance)
	}
}

func TestOneHeavyPoint(t *testing.T) {
	for heavy := range 4 {
		p := latticePoints(4).weighing(1).with(inParts(4))
		p.Weights[heavy] = 100
		r := p.solve(t)
		if !slices.Equal(r.Parts, []int32{0, 1, 2, 3}) || r.Imbalance != 400.0/103 || !r.Unavoidable {
			t.Errorf("heavy point %d: %+v", heavy, r)
		}
	}
	if r := latticePoints(400).weighing(1, 2).with(inParts(4)).solve(t); r.Unavoidable {
		t.Errorf("imbalance %g is reported as unavoidable", r.Imbalance)
	}
}

// widestSpan returns the greatest extent of any of the first n points' parts.
func widestSpan(p problem, parts []int32, n int) (widest float64) {
	for i := range n {
		for j := range i {
			for axis := 0; parts[i] == parts[j] && axis < p.Dim; axis++ {
				widest = max(widest, math.Abs(p.point(i)[axis]-p.point(j)[axis]))
			}
		}
	}
	return widest
}

func TestFlatInputGetsALowerCurve(t *testing.T) {
	for _, sides := range [][]int{{1, 8, 8}, {8, 1, 8}, {8, 8, 1}, {16, 1, 1}, {1, 16, 1}, {1, 1, 16}} {
		p := latticePoints(sides...).with(inParts(4))
		flat := slices.Index(sides, 1)
		for i := range p.size() {
			p.point(i)[flat] = 5 + float64(i%3)*1e-15 // rounding noise
		}
		r := p.solve(t)
		if span := widestSpan(p, r.Parts, p.size()); span != 3 || r.Imbalance != 1 {
			t.Errorf("%v: a part spans %g: %v", sides, span, r.Parts)
		}
	}
}

// meanRadius is the root mean square distance of n points from their part's mean.
func meanRadius(p problem, parts []int32, n int) float64 {
	sums, counts, squares := map[[2]int]float64{}, map[int]float64{}, 0.0
	for i := range n {
		counts[int(parts[i])]++
		for axis, x := range p.point(i) {
			sums[[2]int{int(parts[i]), axis}] += x
			squares += x * x
		}
	}
	for key, sum := range sums {
		squares -= sum * sum / counts[key[0]]
	}
	return math.Sqrt(squares / float64(n))
}

func TestFarOutlierLeavesPartsCompact(t *testing.T) {
	const n = 4000
	p := randomPoints(2, n, 3).with(inParts(24))
	alone := meanRadius(p, p.solve(t).Parts, n)
	for _, far := range [][]float64{{1e9, 1e9, 1e9}, {-1e9, 0, 0}} {
		q := p
		q.Coords = slices.Concat(p.Coords, far)
		for _, id := range rand.New(rand.NewPCG(1, 1)).Perm(n + 1) {
			q.IDs = append(q.IDs, int64(id))
		}
		if radius := meanRadius(q, q.solve(t).Parts, n); radius > 1.25*alone {
			t.Errorf("with a point at %g the parts' radius is %.3f, and without it %.3f", far, radius, alone)
		}
	}
}

func TestScaleOfCoordinatesDoesNotMatter(t *testing.T) {
	for _, frame := range []partition.Frame{partition.Aligned, partition.Inertial} {
		p := randomPoints(3, 500, 3).with(partition.Options{Parts: 7, Frame: frame})
		for i, x := range p.Coords {
			p.Coords[i] = 2*x - 1
		}
		copy(p.Coords, []float64{-1, -1, -1, 1, 1, 1})
		want := p.solve(t).Parts
		for _, exponent := range []int{1023, 400, -900} {
			q := p
			q.Coords = slices.Clone(p.Coords)
			for i, x := range q.Coords {
				q.Coords[i] = math.Ldexp(x, exponent)
			}
			if !slices.Equal(q.solve(t).Parts, want) {
				t.Errorf("frame %d: a scale of 2^%d changes the parts", frame, exponent)
			}
		}
	}
}

func TestMostWeightsZero(t *testing.T) {
	for _, weights := range [][]float64{{1, 0, 0}, {0, 0, 1}, {1, 1, 1, 1, 0, 0, 0, 0, 0, 0, 0, 0}} {
		if r := latticePoints(12).weighing(weights...).with(inParts(4)).solve(t); !slices.Equal(r.Loads, []float64{1, 1, 1, 1}) {
			t.Errorf("weights %v give loads %v", weights, r.Loads)
		}
	}
}

func TestScaleOfWeightsDoesNotMatter(t *testing.T) {
	p := randomPoints(4, 301, 2).with(inParts(6))
	want := p.solve(t)
	for _, w := range []float64{5e-324, 1e-300, 0.25, 1, 3e9, 1e300, 1e308} {
		if r := p.weighing(w).solve(t); !slices.Equal(r.Parts, want.Parts) || r.Imbalance != want.Imbalance || r.Loads[0] != want.Loads[0]*w {
			t.Errorf("weights of %g give %+v", w, r.Balance)
		}
	}
	want = p.weighing(1, 3).solve(t)
	for _, w := range []float64{5e-324, 0x1p1022} {
		if r := p.weighing(w, 3*w).solve(t); !slices.Equal(r.Parts, want.Parts) {
			t.Errorf("weights of %g and thrice that give %+v", w, r.Balance)
		}
	}
}

func TestInexactWeightsGiveOneAnswer(t *testing.T) {
	r := randomPoints(5, 1000, 3).weighing(0.1, 0.2, 0.3).with(inParts(7)).solve(t)
	if r.Imbalance > 1+0.3/(199.9/7) {
		t.Errorf("balance = %+v", r.Balance)
	}
}

func TestWideIDsStayDistinct(t *testing.T) {
	p := problem{Points: partition.Points{Dim: 2, Coords: make([]float64, 6), IDs: []int64{1<<32 + 5, 5, -5}}}
	if r := p.with(inParts(3)).solve(t); !slices.Equal(r.Parts, []int32{2, 1, 0}) {
		t.Errorf("parts = %v", r.Parts)
	}
}

func TestWithoutIDsTiesGoByRankOrder(t *testing.T) {
	mpitest.Run(t, 3, func(c *mpi.Comm) error {
		r, err := partition.Partition(c, partition.Points{Dim: 2, Coords: make([]float64, 4)}, inParts(6))
		if first := int32(2 * c.Rank()); err == nil && !slices.Equal(r.Parts, []int32{first, first + 1}) {
			return fmt.Errorf("parts = %v", r.Parts)
		}
		return err
	})
}

func TestFixedBounds(t *testing.T) {
	p := latticePoints(4, 4).with(partition.Options{Parts: 2, Positions: true})
	tight := p.solve(t).Positions
	p.opt.Bounds = partition.Box{Min: []float64{0, 0}, Max: []float64{8, 8}}
	for i, position := range p.solve(t).Positions { // one level more exchanges the axes
		if position != tight[i%4*4+i/4] {
			t.Fatalf("point %d is at %d", i, position)
		}
	}
}

func TestInertialFrame(t *testing.T) {
	for name, sides := range map[string][]int{"tilted plate": {16, 8, 1}, "slanted pipe": {64, 3, 2}} {
		flat := latticePoints(sides...).with(partition.Options{Parts: 8, Frame: partition.Inertial})
		tilted := flat
		tilted.Coords = nil
		for point := range slices.Chunk(flat.Coords, 3) {
			x, y, z := point[0], point[1], point[2]
			tilted.Coords = append(tilted.Coords, (2*x+3*y+6*z)/7+100, (3*x-6*y+2*z)/7, (6*x+2*y-3*z)/7)
		}
		want := map[string]float64{"tilted plate": 3, "slanted pipe": 7}[name]
		if span := widestSpan(flat, tilted.solve(t).Parts, flat.size()); span != want {
			t.Errorf("%s: a part spans %g, want %g", name, span, want)
		}
	}
}
