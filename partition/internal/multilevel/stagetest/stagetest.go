package stagetest

import (
	"cmp"
	"math"
	"slices"
	"testing"

	"github.com/meander/meander/internal/kernel/fixed"
	"github.com/meander/meander/internal/mpitest"
	"github.com/meander/meander/internal/parallel"
	"github.com/meander/meander/mpi"
	"github.com/meander/meander/partition/internal/graph"
	"github.com/meander/meander/partition/internal/multilevel/coarsen"
	"github.com/meander/meander/partition/internal/multilevel/kway"
	"github.com/meander/meander/partition/internal/problem"
)

// Unit is the weight of a cell, and of an edge, in fixed point.
const Unit = 1 << 20

// Grid is a square of cells, of which each rank holds some rows. Every ten rows
// are a block.
type Grid struct {
	Side, Parts int
	// Part gives the part in which a cell starts.
	Part func(x, y int) int
	// Weights and Fixed are optional.
	Weights func(x, y int) []int64
	Fixed   func(x, y int) int
	// Tolerance is 1.03 unless it is set.
	Tolerance, Floor float64
	// Ranks is 3 unless it is set.
	Ranks int
}

// Result is the parts of all cells, row by row, and what a plain count makes of them.
type Result struct {
	Parts []int32
	Cut   int
	// Loads are by bin, in cells.
	Loads []int64
}

// Run calls work on the grid's state, on one rank and then on several with threads. It
// fails the test if the two end differently, or if the state's figures are not true.
func (g Grid) Run(t *testing.T, work func(s *kway.State) error) Result {
	t.Helper()
	want := g.runOn(t, 1, work)
	if got := g.runOn(t, cmp.Or(g.Ranks, 3), work); !slices.Equal(got.Parts, want.Parts) {
		t.Fatalf("several ranks cut %d edges, and one %d, with other parts", got.Cut, want.Cut)
	}
	return want
}

func (g Grid) runOn(t *testing.T, ranks int, work func(s *kway.State) error) (r Result) {
	t.Helper()
	var last *kway.State
	mpitest.Run(t, ranks, func(c *mpi.Comm) error {
		env := problem.Env{Comm: c, Team: new(parallel.Team), Threads: min(ranks, 2)}
		defer env.Team.Dismiss()
		l, err := g.level(c)
		if err != nil {
			return err
		}
		s, err := kway.New(env, g.goal(), l, l.Start)
		if err == nil {
			err = work(s)
		}
		if err != nil {
			return err
		}
		parts, _, err := mpi.AllGatherV(c, s.Parts[:l.Graph.N])
		if c.Rank() == 0 {
			r, last = g.count(parts), s
		}
		return err
	})
	if last.Cut != 2*Unit*int64(r.Cut) || !slices.EqualFunc(last.Loads, r.Loads, func(a, b int64) bool { return a == b*Unit }) {
		t.Fatalf("the state has cut %d and loads %v, and a count gives %d and %v", last.Cut/Unit/2, last.Loads, r.Cut, r.Loads)
	}
	return r
}

func (g Grid) weights(x, y int) []int64 {
	if g.Weights == nil {
		return []int64{1}
	}
	return g.Weights(x, y)
}

func (g Grid) count(parts []int32) Result {
	width := len(g.weights(0, 0))
	r := Result{Parts: parts, Loads: make([]int64, g.Parts*width)}
	for i, part := range parts {
		x, y := i%g.Side, i/g.Side
		r.Cut += int(kway.Bit(x > 0 && parts[i-1] != part) + kway.Bit(y > 0 && parts[i-g.Side] != part))
		for j, w := range g.weights(x, y) {
			r.Loads[int(part)*width+j] += w
		}
	}
	return r
}

func (g Grid) goal() *kway.Goal {
	goal := &kway.Goal{Floor: g.Floor, Ceiling: math.MaxInt64, Needed: slices.Repeat([]bool{true}, g.Parts), Width: len(g.weights(0, 0))}
	for _, total := range g.count(make([]int32, g.Side*g.Side)).Loads[:goal.Width] {
		goal.Totals = append(goal.Totals, total*Unit)
		goal.Scales = append(goal.Scales, float64(goal.Totals[0])/float64(total*Unit))
	}
	for _, total := range slices.Repeat(goal.Totals, g.Parts) {
		goal.Targets = append(goal.Targets, total/int64(g.Parts))
		goal.Limits = append(goal.Limits, int64(float64(total/int64(g.Parts))*cmp.Or(g.Tolerance, 1.03)))
	}
	return goal
}

// level returns a rank's cells, which live in the parts in which they start.
func (g Grid) level(c *mpi.Comm) (l *coarsen.Level, err error) {
	l = &coarsen.Level{Width: len(g.weights(0, 0)), Blocks: []int32{0}}
	rows, blocks := graph.Rows{Offsets: []int64{0}}, g.Side/10
	for i := blocks * c.Rank() / c.Size() * 10 * g.Side; i < blocks*(c.Rank()+1)/c.Size()*10*g.Side; i++ {
		x, y := i%g.Side, i/g.Side
		for _, next := range [][2]int{{x, y - 1}, {x - 1, y}, {x + 1, y}, {x, y + 1}} {
			if min(next[0], next[1]) >= 0 && max(next[0], next[1]) < g.Side {
				rows.Neighbors = append(rows.Neighbors, int64(next[1]*g.Side+next[0]))
			}
		}
		rows.IDs, rows.Offsets = append(rows.IDs, int64(i)), append(rows.Offsets, int64(len(rows.Neighbors)))
		for _, w := range g.weights(x, y) {
			l.Weights = append(l.Weights, w*Unit)
		}
		if l.Start, l.MoveSizes = append(l.Start, int32(g.Part(x, y))), append(l.MoveSizes, Unit); g.Fixed != nil {
			l.Fixed = append(l.Fixed, int32(g.Fixed(x, y)))
		}
		if (i+1)%(10*g.Side) == 0 {
			l.Blocks = append(l.Blocks, int32(len(l.Start)))
		}
	}
	l.Current, l.Masses = l.Start, g.goal().Masses(l.Weights)
	l.Graph, err = graph.Build(c, rows, fixed.NewScale(1, 21))
	return l, err
}

// Become moves the state's vertices to these parts. It is collective.
func Become(s *kway.State, parts []int32) error {
	for v, part := range parts[:s.Graph.N] {
		s.Move(int32(v), part)
	}
	return s.Commit()
}
