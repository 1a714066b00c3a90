package multilevel

import (
	"math"
	"slices"

	"github.com/meander/meander/mpi"
	"github.com/meander/meander/partition/internal/multilevel/coarsen"
	"github.com/meander/meander/partition/internal/multilevel/distribute"
)

// stalled is how many times larger than its aim a level must be, for coarsening to have failed.
const stalled = 4

// A stall is why coarsening ended far from its aim.
type stall int

const (
	noStall stall = iota
	// atBlocks is where little more than a vertex for each block is left. It takes a graph of
	// hundreds of millions of points.
	atBlocks
	// inBlocks is where the vertices of a block would not merge, as when parts are in many pieces.
	inBlocks
)

// stallOf judges the coarsest level. It is collective.
func (c *cycle) stallOf(l *coarsen.Level) (stall, error) {
	if l.Graph.Total() <= stalled*c.coarsest() {
		return noStall, nil
	}
	blocks := []int64{int64(len(l.Blocks) - 1)}
	if err := mpi.AllReduce(l.Graph.Comm, blocks, mpi.Sum); err != nil || l.Graph.Total() > stalled*blocks[0] {
		return inBlocks, err
	}
	return atBlocks, nil
}

// regroup divides a level from nothing, in new blocks that let it be coarsened further. It is
// collective.
func (c *cycle) regroup(l *coarsen.Level, seed uint64) ([]int32, error) {
	rows, scale := l.Graph.Rows()
	a, err := distribute.Arrange(c.env, rows, scale, make([]int32, l.Graph.N), 1, c.largestBlock)
	if err != nil {
		return nil, err
	}
	columns := slices.Repeat([][]int64{{}}, l.Width) // never nil, even on an empty rank
	for i, weight := range l.Weights {
		columns[i%l.Width] = append(columns[i%l.Width], weight)
	}
	moved, err := levelOf(a, c.goal, columns)
	if err != nil {
		return nil, err
	}
	goal := *c.goal
	goal.Price, goal.Ceiling = 0, math.MaxInt64
	s, err := c.nested(&goal, moved, seed).run()
	if err != nil {
		return nil, err
	}
	return distribute.Backward(a, s.Parts)
}
