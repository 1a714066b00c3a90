// Prints the shortest time, in microseconds, of CALLS partitions of POINTS points
// a rank. ../from-c does the same through libmeander.
package main

import (
	"fmt"
	"log"
	"math"
	"os"
	"strings"
	"time"

	"github.com/meander/meander/mpi"
	"github.com/meander/meander/partition"
)

func main() {
	var n, calls int
	if _, err := fmt.Sscan(strings.Join(os.Args[1:], " "), &n, &calls); err != nil {
		log.Fatal("usage: from-go POINTS CALLS")
	}
	if err := mpi.Run(func(c *mpi.Comm) error { return measure(c, n, calls) }); err != nil {
		log.Fatal(err)
	}
}

func measure(c *mpi.Comm, n, calls int) error {
	points, parts := partition.Points{Dim: 3, Coords: make([]float64, 3*n)}, make([]int32, n)
	random := uint64(c.Rank())
	for i := range points.Coords {
		random = random*6364136223846793005 + 1442695040888963407
		points.Coords[i] = float64(random >> 11)
	}
	p, err := partition.New(c)
	if err != nil {
		return err
	}
	best := math.Inf(1)
	for range calls {
		start := time.Now()
		if _, err := p.Partition(points, parts, partition.Options{Parts: 64}); err != nil {
			return err
		}
		best = min(best, time.Since(start).Seconds())
	}
	if c.Rank() == 0 {
		fmt.Printf("%.1f\n", 1e6*best)
	}
	return p.Close()
}
