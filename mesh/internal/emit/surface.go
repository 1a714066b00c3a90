package emit

import (
	"math"

	"github.com/meander/meander/mesh"
)

// Polygon adds a triangle, a quadrilateral or a polygon, as its corners decide.
func (e *Emitter) Polygon(corners []int64) {
	switch len(corners) {
	case 3:
		e.Cell(mesh.Triangle, corners)
	case 4:
		e.Cell(mesh.Quadrilateral, corners)
	default:
		e.Cell(mesh.Polygon, corners)
	}
}

// Strip adds the triangles of a strip, all facing one way. It leaves out those
// with a repeated corner, which only join one strip to the next.
func (e *Emitter) Strip(nodes []int64) {
	for i := 2; i < len(nodes); i++ {
		a, b, c := nodes[i-2+i%2], nodes[i-1-i%2], nodes[i]
		if a != b && b != c && a != c {
			e.Cell(mesh.Triangle, []int64{a, b, c})
		}
	}
}

// Chain adds the segments between successive nodes.
func (e *Emitter) Chain(nodes []int64) {
	for i := 1; i < len(nodes); i++ {
		e.Cell(mesh.Line, nodes[i-1:i+1])
	}
}

// Vertices adds a vertex cell on each node.
func (e *Emitter) Vertices(nodes []int64) {
	for i := range nodes {
		e.Cell(mesh.Vertex, nodes[i:i+1])
	}
}

// HasNode reports whether a node with this tag has been added.
func (e *Emitter) HasNode(tag int64) bool { return e.defined.has(tag) }

// A Position is a map key that is equal for equal coordinates.
type Position [3]uint64

// PositionOf returns the key of a point.
func PositionOf(point [3]float64) (key Position) {
	for axis, x := range point {
		if x != 0 { // which leaves -0 as 0
			key[axis] = math.Float64bits(x)
		}
	}
	return key
}
