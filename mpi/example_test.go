package mpi_test

import (
	"errors"
	"fmt"

	"github.com/meander/meander/mpi"
)

// Number the items of all ranks consecutively. With [mpi.Run] in place of
// RunLocal, the same body runs under mpirun.
func ExampleRunLocal() {
	err := mpi.RunLocal(4, func(c *mpi.Comm) error {
		first := []int{10 * (c.Rank() + 1)}
		if err := mpi.ExScan(c, first); err != nil {
			return err
		}
		all, err := mpi.AllGather(c, first)
		if c.Rank() == 0 {
			fmt.Println(all)
		}
		return err
	})
	fmt.Println(err)
	// Output:
	// [0 10 30 60]
	// <nil>
}

func ExampleExchange() {
	err := mpi.RunLocal(3, func(c *mpi.Comm) error {
		// Everyone sends two numbers to rank 1.
		recv, counts, err := mpi.Exchange(c, []int{c.Rank(), -c.Rank()}, []int{0, 2, 0})
		if c.Rank() == 1 {
			fmt.Println(recv, counts)
		}
		return err
	})
	fmt.Println(err)
	// Output:
	// [0 0 1 -1 2 -2] [2 2 2]
	// <nil>
}

func ExampleAgree() {
	err := mpi.RunLocal(3, func(c *mpi.Comm) error {
		var err error
		if c.Rank() == 2 {
			err = errors.New("rank 2 cannot open its file")
		}
		return mpi.Agree(c, err) // every rank returns the same error
	})
	fmt.Println(err)
	// Output: rank 2 cannot open its file
}
