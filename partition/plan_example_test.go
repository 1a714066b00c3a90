package partition_test

import (
	"fmt"
	"log"

	"github.com/meander/meander/mpi"
	"github.com/meander/meander/partition"
)

func ExampleNewPlan() {
	err := mpi.RunLocal(2, func(c *mpi.Comm) error {
		// Each rank has three items, and the part of each.
		masses := [][]float64{{10, 11, 12}, {20, 21, 22}}[c.Rank()]
		parts := [][]int32{{0, 1, 0}, {0, 1, 0}}[c.Rank()]

		plan, err := partition.NewPlan(c, parts, 2)
		if err != nil {
			return err
		}
		if masses, err = partition.Move(plan, masses, 1); err != nil {
			return err
		}
		if c.Rank() == 0 {
			fmt.Printf("exports %+v\nimports %+v\nmasses %v\n", plan.Exports(), plan.Imports(), masses)
		}
		return nil
	})
	if err != nil {
		log.Fatal(err)
	}
	// Output:
	// exports [{Rank:1 Items:[1]}]
	// imports [{Rank:1 Items:[2 3]}]
	// masses [10 12 20 22]
}
