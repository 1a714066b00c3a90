package mesh

import (
	"fmt"
	"math"

	"github.com/meander/meander/internal/route"
	"github.com/meander/meander/partition"
)

func checkIDs(cause error, ids []int64) error {
	for _, id := range ids {
		if id < 0 {
			return fmt.Errorf("%w: id %d is negative", cause, id)
		}
	}
	return nil
}

func checkNodes(ids []int64, coords []float64) error {
	if err := checkItems("coordinates", coords, len(ids), 3); err != nil {
		return err
	}
	for i, x := range coords {
		if !(math.Abs(x) <= math.MaxFloat64) {
			return fmt.Errorf("%w: node %d has %v", partition.ErrCoordinate, ids[i/3], x)
		}
	}
	return checkIDs(ErrNode, ids)
}

// checkWeights checks the weights of the cells numbered from first.
func checkWeights(first int64, weights []float64) error {
	for i, w := range weights {
		if !(w >= 0 && w <= math.MaxFloat64) {
			return fmt.Errorf("%w: cell %d has %v", partition.ErrWeight, first+int64(i), w)
		}
	}
	return nil
}

// checkCells checks the structure of the cells numbered from first, which have
// the given number of corners between them.
func checkCells[I route.Index](dim int, first int64, shapes []Shape, offsets []I, corners int, faces []int32) error {
	if err := route.CheckRows(offsets, len(shapes), corners); err != nil {
		return wrongLength("corners", err)
	}
	for i, shape := range shapes {
		size := int(offsets[i+1] - offsets[i])
		var err error
		if i == 0 || shape != shapes[i-1] || size != shape.Corners() {
			err = checkShape(shape, dim, size)
		}
		if err == nil && shape == Polyhedron {
			faces, err = checkPolyhedron(faces, size)
		}
		if err != nil {
			return fmt.Errorf("%w: cell %d %w", ErrCell, first+int64(i), err)
		}
	}
	used := 0
	if len(shapes) > 0 {
		used = int(offsets[len(shapes)] - offsets[0])
	}
	if used != corners {
		return fmt.Errorf("%w: %d corners are given, but the cells have %d", partition.ErrLength, corners, used)
	}
	if len(faces) > 0 {
		return fmt.Errorf("%w: the faces go on after the last polyhedron", partition.ErrLength)
	}
	return nil
}

func checkShape(shape Shape, dim, corners int) error {
	switch {
	case shape > Polyhedron:
		return fmt.Errorf("has the unknown %v", shape)
	case shape.Dim() != dim:
		return fmt.Errorf("is a %v among cells of dimension %d", shape, dim)
	case corners == 0 || (shape.Corners() != 0 && corners != shape.Corners()):
		return fmt.Errorf("is a %v with %d corners", shape, corners)
	}
	return nil
}

// checkPolyhedron checks the description at the start of faces, and returns
// what follows it.
func checkPolyhedron(faces []int32, corners int) ([]int32, error) {
	if len(faces) == 0 || faces[0] < 0 {
		return nil, fmt.Errorf("is a %v without its faces", Polyhedron)
	}
	rest := faces[1:]
	for face := range faces[0] {
		if len(rest) == 0 || rest[0] < 0 || int(rest[0]) >= len(rest) {
			return nil, fmt.Errorf("lacks the corners of face %d", face)
		}
		for _, position := range rest[1:][:rest[0]] {
			if position < 0 || int(position) >= corners {
				return nil, fmt.Errorf("has %d corners, but face %d uses corner %d", corners, face, position)
			}
		}
		rest = rest[1+rest[0]:]
	}
	return rest, nil
}
