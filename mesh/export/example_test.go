package export_test

import (
	"fmt"
	"os"

	"github.com/meander/meander/mesh"
	"github.com/meander/meander/mesh/export"
	"github.com/meander/meander/mpi"
)

func ExampleGmsh() {
	square, err := mesh.New(mpi.Self(),
		mesh.Cells{Shapes: []mesh.Shape{mesh.Triangle, mesh.Triangle}, Corners: []int64{0, 1, 2, 0, 2, 3}},
		mesh.Nodes{IDs: []int64{0, 1, 2, 3}, Coords: []float64{0, 0, 0, 1, 0, 0, 1, 1, 0, 0, 1, 0}})
	if err == nil {
		err = export.Gmsh(os.Stdout, square, export.Data{Parts: []int32{0, 1}, NumParts: 2})
	}
	if err != nil {
		fmt.Println(err)
	}
	// Output:
	// $MeshFormat
	// 2.2 0 8
	// $EndMeshFormat
	// $Nodes
	// 4
	// 1 0 0 0
	// 2 1 0 0
	// 3 1 1 0
	// 4 0 1 0
	// $EndNodes
	// $Elements
	// 2
	// 1 2 4 1 1 1 1 1 2 3
	// 2 2 4 2 2 1 2 1 3 4
	// $EndElements
}

func ExamplePieceName() {
	fmt.Println(export.PieceName(7, 48))
	// Output: part-07.vtu
}
