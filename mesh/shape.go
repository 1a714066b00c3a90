package mesh

import "strconv"

// Shape is the kind of a cell, whatever its polynomial order.
//
// Corners are in the order that Gmsh, Exodus and Abaqus share: the base
// anticlockwise as seen from the rest of the cell, then the apex or the top.
// VTK's order is the same, but for its wedge, which is the mirror image.
type Shape uint8

// The shapes, by rising dimension.
const (
	Vertex Shape = iota
	Line
	Triangle
	Quadrilateral
	Polygon // any number of corners, in order around it
	Tetrahedron
	Pyramid
	Wedge
	Hexahedron
	Polyhedron // any number of corners; see [CellBlock.Faces]
)

var shapes = [...]struct {
	name    string
	dim     int
	corners int
	faces   [][]int
}{
	Vertex:        {"vertex", 0, 1, nil},
	Line:          {"line", 1, 2, [][]int{{0}, {1}}},
	Triangle:      {"triangle", 2, 3, [][]int{{0, 1}, {1, 2}, {2, 0}}},
	Quadrilateral: {"quadrilateral", 2, 4, [][]int{{0, 1}, {1, 2}, {2, 3}, {3, 0}}},
	Polygon:       {"polygon", 2, 0, nil},
	Tetrahedron:   {"tetrahedron", 3, 4, [][]int{{0, 2, 1}, {0, 1, 3}, {1, 2, 3}, {2, 0, 3}}},
	Pyramid:       {"pyramid", 3, 5, [][]int{{0, 3, 2, 1}, {0, 1, 4}, {1, 2, 4}, {2, 3, 4}, {3, 0, 4}}},
	Wedge:         {"wedge", 3, 6, [][]int{{0, 2, 1}, {3, 4, 5}, {0, 1, 4, 3}, {1, 2, 5, 4}, {2, 0, 3, 5}}},
	Hexahedron: {"hexahedron", 3, 8, [][]int{
		{0, 3, 2, 1}, {4, 5, 6, 7}, {0, 1, 5, 4}, {1, 2, 6, 5}, {2, 3, 7, 6}, {3, 0, 4, 7},
	}},
	Polyhedron: {"polyhedron", 3, 0, nil},
}

// Dim returns the dimension of the shape, from 0 to 3.
func (s Shape) Dim() int { return shapes[s].dim }

// Corners returns the number of corners, or 0 for [Polygon] and [Polyhedron],
// where it differs from cell to cell.
func (s Shape) Corners() int { return shapes[s].corners }

// Faces returns the facets across which cells are neighbours: the faces of a
// solid, the sides of a surface cell, the ends of a line. Each lists positions
// among the cell's corners, anticlockwise as seen from outside. The caller must
// not change them.
//
// Faces is nil for a [Polygon], whose sides join successive corners, and for a
// [Polyhedron], which brings its own.
func (s Shape) Faces() [][]int { return shapes[s].faces }

// String returns the name of the shape in lower case.
func (s Shape) String() string {
	if int(s) >= len(shapes) {
		return "Shape(" + strconv.Itoa(int(s)) + ")"
	}
	return shapes[s].name
}
