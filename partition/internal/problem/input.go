package problem

import (
	"cmp"
	"fmt"
	"slices"

	"github.com/meander/meander/internal/route"
)

const (
	// MaxDim bounds what a wrong dimension can make a rank allocate.
	MaxDim = 4096
	// MaxParts bounds the arrays with one entry a part, which every rank holds.
	MaxParts = 1 << 26
	// MaxLocal keeps the index of a point that a rank holds or receives within 32 bits.
	MaxLocal = 1 << 30
)

// Input is one rank's arrays, not yet checked. It has the fields of partition.Input.
type Input struct {
	IDs         []int64
	Weights     []float64
	Dim         int
	Coords      []float64
	Offsets     []int64
	Neighbors   []int64
	EdgeWeights []float64
	Current     []int32
	MoveSizes   []float64
	Groups      []int64
	Fixed       []int32
}

// check returns the first fault that one rank can see in the shape of its n points.
func (in Input) check(n, weightCount int) error {
	if n > MaxLocal {
		return fmt.Errorf("%w: %d points, and a rank may hold at most %d", ErrLength, n, MaxLocal)
	}
	return cmp.Or(
		in.checkCoords(n),
		checkOptional("ids", len(in.IDs), n),
		in.checkWeights(n, weightCount),
		checkOptional("groups", len(in.Groups), n),
		checkOptional("current parts", len(in.Current), n),
		checkOptional("move sizes", len(in.MoveSizes), n),
		checkOptional("fixed parts", len(in.Fixed), n),
		in.checkEdges(n),
	)
}

func (in Input) checkCoords(n int) error {
	switch {
	case in.Dim < 0 || in.Dim > MaxDim || in.Dim == 0 && len(in.Coords) > 0:
		return BadOption("the dimension is %d; it must be from 1 to %d", in.Dim, MaxDim)
	case len(in.Coords) == 0:
		return nil
	case len(in.Coords)%in.Dim != 0:
		return fmt.Errorf("%w: %d coordinates for points of dimension %d", ErrLength, len(in.Coords), in.Dim)
	}
	return CheckLength("parts", n, len(in.Coords)/in.Dim)
}

func (in Input) checkWeights(n, count int) error {
	if count <= 1 {
		return checkOptional("weights", len(in.Weights), n)
	}
	if len(in.Weights) != n*count {
		return fmt.Errorf("%w: %d weights for %d points with %d each", ErrLength, len(in.Weights), n, count)
	}
	return nil
}

func (in Input) checkEdges(n int) error {
	edges := len(in.Neighbors)
	switch {
	case len(in.EdgeWeights) > 0 && len(in.EdgeWeights) != edges:
		return fmt.Errorf("%w: %d edge weights for %d neighbours", ErrLength, len(in.EdgeWeights), edges)
	case len(in.Offsets) == 0 && edges == 0:
		return nil
	case len(in.Offsets) != n+1:
		return fmt.Errorf("%w: %d offsets for %d points, which need %d", ErrLength, len(in.Offsets), n, n+1)
	case edges > MaxLocal:
		return fmt.Errorf("%w: %d neighbours, and a rank may list at most %d", ErrLength, edges, MaxLocal)
	case in.Offsets[0] != 0 || in.Offsets[n] != int64(edges):
		return fmt.Errorf("%w: the offsets run from %d to %d, and must run from 0 to %d, the number of neighbours",
			ErrGraph, in.Offsets[0], in.Offsets[n], edges)
	}
	if err := route.CheckRows(in.Offsets, n, edges); err != nil {
		return fmt.Errorf("%w: %w", ErrGraph, err)
	}
	if e := slices.IndexFunc(in.EdgeWeights, BadAmount); e >= 0 {
		return fmt.Errorf("%w: the edge from point %d to id %d weighs %g; weights must be finite and not negative",
			ErrWeight, (&Edges{Offsets: in.Offsets}).PointOf(e), in.Neighbors[e], in.EdgeWeights[e])
	}
	return nil
}

// PointOf returns the point that lists Neighbors[end].
func (e *Edges) PointOf(end int) int {
	after, _ := slices.BinarySearch(e.Offsets, int64(end)+1)
	return after - 1
}

// CheckLength reports an array that does not have one value a point.
func CheckLength(name string, length, points int) error {
	if length != points {
		return fmt.Errorf("%w: %d %s for %d points", ErrLength, length, name, points)
	}
	return nil
}

// checkOptional is CheckLength for an array that may be left out.
func checkOptional(name string, length, points int) error {
	if length == 0 {
		return nil
	}
	return CheckLength(name, length, points)
}

// CheckParts reports the first part outside [0, count).
func CheckParts(parts []int32, count int) error {
	for run := range Runs(parts, 0, len(parts)) {
		if run.Alike {
			run.End = run.Start + 1
		}
		if i := firstOutside(parts[run.Start:run.End], count); i >= 0 {
			return partError(run.Start+i, parts[run.Start+i], count)
		}
	}
	return nil
}

func firstOutside(parts []int32, count int) int {
	return slices.IndexFunc(parts, func(part int32) bool { return uint(part) >= uint(count) })
}

func partError(point int, part int32, count int) error {
	if part < 0 {
		return fmt.Errorf("%w: point %d is in part %d, and parts start at 0", ErrPart, point, part)
	}
	return fmt.Errorf("%w: point %d is in part %d of %d", ErrPart, point, part, count)
}
