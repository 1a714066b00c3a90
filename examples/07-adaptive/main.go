// This example is an adaptive finite-volume solver. It carries a disc round the
// unit square on a quadtree that follows the disc's rim, and rebalances the
// cells after every change of the mesh. No rank holds more than its own cells
// and their ghosts.
//
//	go run ./examples/07-adaptive -ranks 8 -gif parts.gif
//	go build -tags mpi -o build/ ./examples/07-adaptive && mpirun -np 4 build/07-adaptive
//
// The loop is in this file, and every call that balances or moves cells is in
// balance.go and ghosts.go. docs/adaptive.md explains them.
package main

import (
	"flag"
	"fmt"
	"io"
	"math"
	"os"

	"github.com/meander/meander/mpi"
	"github.com/meander/meander/partition"
)

type settings struct {
	level int     // of the finest cells
	turns float64 // of the disc round the square
	gif   string
}

func main() {
	var s settings
	flag.IntVar(&s.level, "level", 7, "the finest cells have sides of 2^-`level`")
	flag.Float64Var(&s.turns, "turns", 1, "times that the disc goes round")
	flag.StringVar(&s.gif, "gif", "", "write an animation of the parts to `file`")
	ranks := flag.Int("ranks", 0, "run on this many in-process ranks, not on MPI's")
	flag.Parse()
	if s.level < coarsest || s.level > deepest || !(s.turns > 0 && s.turns <= 1000) || *ranks < 0 || flag.NArg() > 0 {
		fmt.Fprintf(os.Stderr, "-level is from %d to %d, -turns above 0 and at most 1000, -ranks positive, and there are no arguments\n", coarsest, deepest)
		os.Exit(2)
	}

	body := func(c *mpi.Comm) error { return simulate(c, s, os.Stdout) }
	var err error
	if *ranks > 0 {
		err = mpi.RunLocal(*ranks, body)
	} else {
		err = mpi.Run(body)
	}
	if err != nil {
		fmt.Fprintln(os.Stderr, err)
		os.Exit(1)
	}
}

// simulate runs the solver, and prints its progress from rank 0. It is collective.
func simulate(c *mpi.Comm, s settings, out io.Writer) error {
	if c.Rank() != 0 {
		out = io.Discard
	}
	balancer, err := partition.New(c) // keeps its work space from step to step
	if err != nil {
		return err
	}
	defer balancer.Close()

	g, err := initialGrid(c, balancer, s.level)
	if err != nil {
		return err
	}
	start, err := g.summarize(0)
	if err != nil {
		return err
	}

	steps := int(math.Ceil(s.turns / (updatesPerStep * stableInterval(s.level))))
	movie := newFilm(s.gif, steps)
	fmt.Fprintln(out, " step   turns    cells   imbalance before   after    moved")
	for step := 1; step <= steps; step++ {
		for range updatesPerStep {
			if err := g.advance(s.turns / float64(steps*updatesPerStep)); err != nil {
				return err
			}
		}
		adapted, err := g.adapt(s.level)
		if err != nil {
			return err
		}
		balanced, r, err := rebalance(c, balancer, adapted)
		if err != nil {
			return err
		}
		if g, err = newGrid(c, balanced); err != nil {
			return err
		}
		fmt.Fprintf(out, "%5d %7.3f %8d %18.3f %7.3f %7.1f%%\n",
			step, s.turns*float64(step)/float64(steps), r.cells, r.before, r.after, 100*r.moved)
		if err := movie.shoot(g, step); err != nil {
			return err
		}
	}

	end, err := g.summarize(s.turns)
	if err != nil {
		return err
	}
	fmt.Fprintf(out, "mass %.15f at the start, %.15f at the end\n", start.mass, end.mass)
	fmt.Fprintf(out, "error %.3e\nchecksum %016x\n", end.errorL1, end.checksum)
	return movie.save(c)
}

// initialGrid partitions a uniform mesh, and refines it a level at a time.
func initialGrid(c *mpi.Comm, balancer *partition.Partitioner, finest int) (*grid, error) {
	f, err := distribute(c, balancer, uniformField(c))
	if err != nil {
		return nil, err
	}
	for level := coarsest; ; level++ {
		for i, cell := range f.cells {
			f.values[i] = exact(cell.centre(), 0)
		}
		g, err := newGrid(c, f)
		if err != nil || level == finest {
			return g, err
		}
		if f, err = g.adapt(finest); err != nil {
			return nil, err
		}
		if f, _, err = rebalance(c, balancer, f); err != nil {
			return nil, err
		}
	}
}
