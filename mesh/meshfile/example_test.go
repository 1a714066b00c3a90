package meshfile_test

import (
	"fmt"
	"log"

	"github.com/meander/meander/mesh"
	"github.com/meander/meander/mesh/meshfile"
)

// load is a sink that adds up the weights, and keeps nothing.
type load struct{ total float64 }

func (*load) Nodes(*mesh.NodeBlock) error { return nil }
func (*load) Cells(*mesh.CellBlock) error { return nil }
func (*load) Edges(*mesh.EdgeBlock) error { return nil }

func (l *load) Weights(block *mesh.WeightBlock) error {
	for _, weight := range block.Values {
		l.total += weight
	}
	return nil
}

func ExampleRead() {
	var sink load
	summary, err := meshfile.Read("testdata/points.csv", &sink, mesh.ReadOptions{Field: "cost"})
	if err != nil {
		log.Fatal(err)
	}
	fmt.Println(summary.Cells, summary.Format, "weigh", sink.total)
	// Output: 3 points weigh 7.5
}
