package partition_test

import (
	"fmt"
	"log"

	"github.com/meander/meander/mpi"
	"github.com/meander/meander/partition"
)

// Two ranks hold a row of four cells each, and get a square each.
func ExamplePartition() {
	parts := make([][]int32, 2)
	err := mpi.RunLocal(2, func(c *mpi.Comm) error {
		y := float64(c.Rank())
		row := partition.Points{Dim: 2, Coords: []float64{0, y, 1, y, 2, y, 3, y}}
		result, err := partition.Partition(c, row, partition.Options{})
		parts[c.Rank()] = result.Parts
		return err
	})
	fmt.Println(parts, err)
	// Output: [[0 0 1 1] [0 0 1 1]] <nil>
}

// A Partitioner keeps its work space, and writes to the caller's array.
func ExamplePartitioner() {
	p, err := partition.New(mpi.Self())
	if err != nil {
		log.Fatal(err)
	}
	defer p.Close()

	points := partition.Points{Dim: 1, Coords: []float64{5, 4, 3, 2, 1, 0}}
	parts := make([]int32, 6)
	for _, sizes := range [][]float64{{1, 1}, {1, 2}} {
		result, err := p.Partition(points, parts, partition.Options{Sizes: sizes, Positions: true})
		fmt.Println(parts, result.Loads, result.Positions, err)
	}
	// Output:
	// [1 1 1 0 0 0] [3 3] [5 4 3 2 1 0] <nil>
	// [1 1 1 1 0 0] [2 4] [5 4 3 2 1 0] <nil>
}

// The first cell has become three times as costly. One other cell moves.
func ExampleRepartition() {
	points := partition.Points{
		Dim:     1,
		Coords:  []float64{0, 1, 2, 3, 4, 5},
		Weights: []float64{3, 1, 1, 1, 1, 1},
	}
	current := []int32{1, 1, 1, 0, 0, 0}
	result, err := partition.Repartition(mpi.Self(), points, current, partition.Options{Parts: 2})
	fmt.Println(result.Parts, result.Loads, result.Moved.Points, err)
	// Output: [1 1 0 0 0 0] [4 4] 1 <nil>
}

func ExampleCuts() {
	corners := partition.Points{Dim: 2, Coords: []float64{0, 0, 0, 1, 1, 1, 1, 0}}
	result, err := partition.Partition(mpi.Self(), corners, partition.Options{Parts: 4})
	if err != nil {
		log.Fatal(err)
	}
	saved, err := result.Cuts.MarshalBinary()
	if err != nil {
		log.Fatal(err)
	}

	var cuts partition.Cuts
	if err := cuts.UnmarshalBinary(saved); err != nil {
		log.Fatal(err)
	}
	fmt.Println(cuts.Owner([]float64{7, 7}))
	fmt.Println(cuts.Touching(partition.Box{Min: []float64{0, 0}, Max: []float64{0.1, 1}}))
	// Output:
	// 2 <nil>
	// [0 1] <nil>
}
