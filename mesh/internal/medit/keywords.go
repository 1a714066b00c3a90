package medit

import (
	"strings"

	"github.com/meander/meander/mesh"
)

// The codes of keywords in a binary file, other than those in elements.
const (
	dimensionCode = 3
	verticesCode  = 4
	polyhedraCode = 46
	polygonsCode  = 47
	endCode       = 54
)

type element struct {
	name         string
	code         int64
	orderingCode int64 // of the keyword that may permute its nodes
	shape        mesh.Shape
	nodes        int
}

var elements = []element{
	{"Edges", 5, 0, mesh.Line, 2},
	{"EdgesP2", 25, 127, mesh.Line, 3},
	{"EdgesP3", 92, 128, mesh.Line, 4},
	{"EdgesP4", 93, 142, mesh.Line, 5},
	{"Triangles", 6, 0, mesh.Triangle, 3},
	{"TrianglesP2", 24, 129, mesh.Triangle, 6},
	{"TrianglesP3", 90, 130, mesh.Triangle, 10},
	{"TrianglesP4", 91, 144, mesh.Triangle, 15},
	{"Quadrilaterals", 7, 0, mesh.Quadrilateral, 4},
	{"Quadrangles", 7, 0, mesh.Quadrilateral, 4},
	{"QuadrilateralsQ2", 27, 131, mesh.Quadrilateral, 9},
	{"QuadrilateralsQ3", 88, 132, mesh.Quadrilateral, 16},
	{"QuadrilateralsQ4", 89, 146, mesh.Quadrilateral, 25},
	{"Tetrahedra", 8, 0, mesh.Tetrahedron, 4},
	{"TetrahedraP2", 30, 133, mesh.Tetrahedron, 10},
	{"TetrahedraP3", 96, 134, mesh.Tetrahedron, 20},
	{"TetrahedraP4", 97, 148, mesh.Tetrahedron, 35},
	{"Pyramids", 49, 0, mesh.Pyramid, 5},
	{"PyramidsP2", 87, 135, mesh.Pyramid, 14},
	{"PyramidsP3", 100, 136, mesh.Pyramid, 30},
	{"PyramidsP4", 101, 150, mesh.Pyramid, 55},
	{"Prisms", 9, 0, mesh.Wedge, 6},
	{"Pentahedra", 9, 0, mesh.Wedge, 6},
	{"PrismsP2", 86, 137, mesh.Wedge, 18},
	{"PrismsP3", 102, 138, mesh.Wedge, 40},
	{"PrismsP4", 103, 152, mesh.Wedge, 75},
	{"Hexahedra", 10, 0, mesh.Hexahedron, 8},
	{"Hexaedra", 10, 0, mesh.Hexahedron, 8},
	{"HexahedraQ2", 33, 139, mesh.Hexahedron, 27},
	{"HexahedraQ3", 98, 140, mesh.Hexahedron, 64},
	{"HexahedraQ4", 99, 154, mesh.Hexahedron, 125},
}

// orderingColumns is the number of indices that place a node in an element.
var orderingColumns = map[mesh.Shape]int{
	mesh.Line: 1, mesh.Triangle: 3, mesh.Quadrilateral: 2,
	mesh.Tetrahedron: 4, mesh.Pyramid: 3, mesh.Wedge: 4, mesh.Hexahedron: 3,
}

// codes maps the keywords of a text file, in lower case, to their codes.
var codes = func() map[string]int64 {
	codes := map[string]int64{
		"dimension": dimensionCode, "vertices": verticesCode, "end": endCode,
		"polyhedra": polyhedraCode, "polygons": polygonsCode,
	}
	for _, e := range elements {
		codes[strings.ToLower(e.name)] = e.code
		codes[strings.ToLower(e.name)+"ordering"] = e.orderingCode
	}
	return codes
}()
