package mesh_test

import (
	"testing"

	"gonum.org/v1/gonum/spatial/r3"

	"github.com/meander/meander/mesh"
)

// By the divergence theorem, only a closed surface that faces outwards gives the
// volume from any origin.
func TestFacesEncloseEachSolid(t *testing.T) {
	o, x, y, xy, z := r3.Vec{}, r3.Vec{X: 1}, r3.Vec{Y: 1}, r3.Vec{X: 1, Y: 1}, r3.Vec{Z: 1}
	up := func(p r3.Vec) r3.Vec { return r3.Add(p, z) }
	for shape, solid := range map[mesh.Shape]struct {
		corners []r3.Vec
		sixths  float64 // of volume
	}{
		mesh.Tetrahedron: {[]r3.Vec{o, x, y, z}, 1},
		mesh.Pyramid:     {[]r3.Vec{o, x, xy, y, z}, 2},
		mesh.Wedge:       {[]r3.Vec{o, x, y, z, up(x), up(y)}, 3},
		mesh.Hexahedron:  {[]r3.Vec{o, x, xy, y, z, up(x), up(xy), up(y)}, 6},
	} {
		at := func(corner int) r3.Vec { return r3.Add(solid.corners[corner], r3.Vec{X: 3, Y: 17, Z: 101}) }
		var sixths float64
		for _, face := range shape.Faces() {
			for i := 2; i < len(face); i++ {
				sixths += r3.Dot(at(face[0]), r3.Cross(at(face[i-1]), at(face[i])))
			}
		}
		if sixths != solid.sixths || shape.Corners() != len(solid.corners) {
			t.Errorf("%v: %d corners enclose %g sixths, want %g", shape, shape.Corners(), sixths, solid.sixths)
		}
	}
}
