package main

import (
	"fmt"
	"math"
	"os"
	"strconv"
	"time"

	"github.com/meander/meander/mesh"
	"github.com/meander/meander/mesh/meshfile"
	"github.com/meander/meander/mpi"
	"github.com/meander/meander/partition"
)

// subject is a rank's share of a mesh's centroids and dual graph.
type subject struct {
	comm   *mpi.Comm
	cells  int
	points partition.Points
	graph  partition.Graph
}

func load(c *mpi.Comm, path string) (subject, error) {
	m, _, err := mesh.Read(c, func(sink mesh.Sink) (mesh.Summary, error) {
		return meshfile.Read(path, sink, mesh.ReadOptions{})
	})
	if err != nil {
		return subject{}, err
	}
	adjacency, err := m.Neighbors()
	return subject{c, m.NumCells(), m.Points(), adjacency.Graph}, err
}

func (s subject) curve(count int, frame partition.Frame) ([]int32, error) {
	result, err := partition.Partition(s.comm, s.points, partition.Options{Parts: count, Frame: frame})
	return result.Parts, err
}

func (s subject) refined(count int) ([]int32, error) {
	parts, err := s.curve(count, partition.Aligned)
	if err != nil {
		return nil, err
	}
	result, err := partition.Refine(s.comm, s.graph, parts, partition.Options{Parts: count})
	return result.Parts, err
}

func (s subject) evaluate(parts []int32, count int) (partition.Quality, error) {
	return partition.Evaluate(s.comm, s.graph, parts, partition.Options{Parts: count})
}

// timeOnce prints the seconds that partitioning and refining take on the
// world's ranks, the number of cells and the cut.
func timeOnce(path string, count int) error {
	return mpi.Run(func(c *mpi.Comm) error {
		s, err := load(c, path)
		if err != nil {
			return err
		}
		cells := []int{s.cells}
		if err := mpi.AllReduce(c, cells, mpi.Sum); err != nil { // also a barrier
			return err
		}
		start := time.Now()
		parts, err := s.refined(count)
		if err != nil {
			return err
		}
		elapsed := time.Since(start)
		q, err := s.evaluate(parts, count)
		if c.Rank() == 0 && err == nil {
			fmt.Println(elapsed.Seconds(), cells[0], q.EdgeCut)
		}
		return err
	})
}

type timing struct {
	seconds float64
	cells   int
	cut     float64
}

// timeOurs gives each run new processes, as gpmetis has, so that both pay for
// touching their memory. prefix is a command to run each rank under.
func (b bench) timeOurs(path string, count, ranks int, prefix ...string) (timing, error) {
	best := timing{seconds: math.Inf(1)}
	self, err := os.Executable()
	if err != nil {
		return best, err
	}
	for range b.runs {
		output, err := launch(ranks, append(prefix, self, "-parts", strconv.Itoa(count), "time", path)...)
		if err != nil {
			return best, err
		}
		var seconds float64
		if _, err := fmt.Sscan(string(output), &seconds, &best.cells, &best.cut); err != nil {
			return best, fmt.Errorf("a timed run printed %q: %w", output, err)
		}
		best.seconds = min(best.seconds, seconds)
	}
	return best, nil
}
