// Reader reads a mesh file into memory as it is, which is the work that
// meshio.read does, and prints the seconds taken and the number of cells.
package main

import (
	"fmt"
	"log"
	"os"
	"time"

	"github.com/meander/meander/internal/scratch"
	"github.com/meander/meander/mesh"
	"github.com/meander/meander/mesh/meshfile"
)

// slabs keep all that is added to them, in arrays that are never regrown.
type slabs[T any] [][]T

const slabLength = 1 << 21

func (s *slabs[T]) add(values []T) {
	if len(*s) == 0 || len((*s)[len(*s)-1])+len(values) > slabLength {
		*s = append(*s, scratch.Make[T](slabLength)[:0])
	}
	last := &(*s)[len(*s)-1]
	*last = append(*last, values...)
}

// keeper is a sink that keeps the nodes and cells.
type keeper struct {
	tags, corners slabs[int64]
	coords        slabs[float64]
	shapes        slabs[mesh.Shape]
}

func (k *keeper) Nodes(b *mesh.NodeBlock) error {
	k.tags.add(b.Tags)
	k.coords.add(b.Coords)
	return nil
}

func (k *keeper) Cells(b *mesh.CellBlock) error {
	k.shapes.add(b.Shapes)
	k.corners.add(b.Corners)
	return nil
}

func (*keeper) Edges(*mesh.EdgeBlock) error     { return nil }
func (*keeper) Weights(*mesh.WeightBlock) error { return nil }

func main() {
	if len(os.Args) != 2 {
		log.Fatal("usage: reader MESH")
	}
	start := time.Now()
	summary, err := meshfile.Read(os.Args[1], new(keeper), mesh.ReadOptions{})
	if err != nil {
		log.Fatal(err)
	}
	fmt.Println(time.Since(start).Seconds(), summary.Cells)
}
