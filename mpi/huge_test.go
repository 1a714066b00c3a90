package mpi_test

import (
	"fmt"
	"os"
	"testing"

	"github.com/meander/meander/internal/mpitest"
	"github.com/meander/meander/mpi"
)

func TestMoreThanTwoGiB(t *testing.T) {
	if os.Getenv("MEANDER_HUGE") != "1" {
		t.Skip("needs 9 GB of memory; set MEANDER_HUGE=1")
	}
	mpitest.Both(t, 2, func(c *mpi.Comm) error {
		const n = 2_200_000_000 / 8
		send := tabulate(n*c.Rank(), func(i int) int64 { return int64(i) + 1 })
		recv, _, err := mpi.Exchange(c, send, []int{len(send), 0})
		for i, v := range recv {
			if v != int64(i)+1 {
				return fmt.Errorf("element %d is %d", i, v)
			}
		}
		return expect(err, len(recv), n*(1-c.Rank()))
	})
}
