package partition_test

import (
	"fmt"

	"github.com/meander/meander/mpi"
	"github.com/meander/meander/partition"
)

// Six points lie on a line, and their parts alternate.
func ExampleRefine() {
	line := partition.Graph{
		Offsets:   []int64{0, 1, 3, 5, 7, 9, 10},
		Neighbors: []int64{1, 0, 2, 1, 3, 2, 4, 3, 5, 4},
	}
	result, err := partition.Refine(mpi.Self(), line, []int32{0, 1, 0, 1, 0, 1}, partition.Options{Parts: 2})
	fmt.Println(result.Parts, result.Moved.Points, err)
	// Output: [0 0 0 1 1 1] 2 <nil>
}

// Part 0 holds both ends of a line of four points.
func ExampleEvaluate() {
	line := partition.Graph{Offsets: []int64{0, 1, 3, 5, 6}, Neighbors: []int64{1, 0, 2, 1, 3, 2}}
	q, err := partition.Evaluate(mpi.Self(), line, []int32{0, 1, 1, 0}, partition.Options{Parts: 2})
	fmt.Println(q.Imbalance, q.EdgeCut, q.Pieces, err)
	// Output: 1 2 [2 1] <nil>
}
