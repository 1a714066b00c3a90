package distribute

import (
	"errors"
	"fmt"
	"math"
	"slices"
	"testing"

	"github.com/meander/meander/internal/kernel/fixed"
	"github.com/meander/meander/internal/mpitest"
	"github.com/meander/meander/mpi"
	"github.com/meander/meander/partition/internal/graph"
	"github.com/meander/meander/partition/internal/problem"
)

const side, largest = 60, 400

// gridRows returns a rank's share, dealt like cards and backwards, of a square
// grid. Its first row is part 0 and the rest part 1.
func gridRows(c *mpi.Comm, edges bool) (r graph.Rows, parts []int32) {
	r.Offsets = []int64{0}
	for id := int64(side*side - 1 - c.Rank()); id >= 0; id -= int64(c.Size()) {
		if edges {
			r.Neighbors = append(r.Neighbors, neighborsOf(id, side*side)...)
		}
		r.IDs, r.Offsets = append(r.IDs, id), append(r.Offsets, int64(len(r.Neighbors)))
		parts = append(parts, int32(min(id/side, 1)))
	}
	return r, parts
}

// arranged returns each vertex's block and id, in order of number.
func arranged(t *testing.T, ranks int, edges bool) (all []int64) {
	mpitest.Run(t, ranks, func(c *mpi.Comm) error {
		r, parts := gridRows(c, edges)
		a, err := Arrange(problem.Env{Comm: c}, r, fixed.Scale{}, parts, 2, largest)
		if err != nil {
			return err
		}
		if a.N > side*side/ranks+largest {
			return fmt.Errorf("rank %d holds %d vertices", c.Rank(), a.N)
		}
		ids, err := Forward(a, r.IDs)
		if err != nil {
			return err
		}
		if back, err := Backward(a, ids); err != nil || !slices.Equal(back, r.IDs) {
			return errors.Join(err, errors.New("the ids did not come back"))
		}
		blocks, err := labelBlocks(a)
		if err != nil {
			return err
		}
		if edges {
			if err := checkBlocksAreWhole(a, blocks); err != nil {
				return err
			}
		}
		for v, block := range blocks {
			ids[v] = graph.Pair(block, int32(ids[v]))
		}
		if ids, _, err = mpi.AllGatherV(c, ids); c.Rank() == 0 {
			all = ids
		}
		return err
	})
	return all
}

// labelBlocks names each vertex's block by the number of its first vertex.
func labelBlocks(a *Arrangement) (labels []int32, err error) {
	for b, first := range a.Blocks[:len(a.Blocks)-1] {
		labels = append(labels, slices.Repeat([]int32{int32(a.Number(first))}, int(a.Blocks[b+1]-first))...)
	}
	if len(labels) != a.N {
		err = fmt.Errorf("the blocks cover %d of %d vertices", len(labels), a.N)
	}
	return labels, err
}

func checkBlocksAreWhole(a *Arrangement, labels []int32) error {
	blocks, err := graph.WithGhosts(a.Graph, labels)
	if err != nil {
		return err
	}
	pieces, err := graph.CountComponents(a.Graph, blocks, side*side)
	if err == nil && slices.Max(pieces) != 1 {
		return fmt.Errorf("a block is in %d pieces", slices.Max(pieces))
	}
	return err
}

func TestALargePartIsSpreadOverTheRanksInOneOrder(t *testing.T) {
	for _, edges := range []bool{true, false} {
		want := arranged(t, 1, edges)
		if !slices.IsSorted(want) || len(want) != side*side {
			t.Errorf("%d vertices are not in order of block and id", len(want))
		}
		for _, ranks := range []int{2, 5} {
			if !slices.Equal(arranged(t, ranks, edges), want) {
				t.Errorf("%d ranks give another order (edges: %v)", ranks, edges)
			}
		}
	}
}

func TestRepeatedIDsWithoutEdgesAreFound(t *testing.T) {
	for _, ids := range [][]int64{{0, 1, 1, 3}, {0, 1, 1, 2}, {7, 1 << 40, 7, -5}} {
		mpitest.Run(t, 2, func(c *mpi.Comm) error {
			r := graph.Rows{IDs: ids[2*c.Rank():][:2], Offsets: make([]int64, 3)}
			if _, err := graph.Build(c, r, fixed.Scale{}); !errors.Is(err, graph.ErrInconsistent) {
				return fmt.Errorf("ids %v gave %w", ids, err)
			}
			return nil
		})
	}
}

// A rank with a million points has dozens of blocks, and must not hear of the others'.
func TestBlocksCostOnlyTheRanksThatHoldThem(t *testing.T) {
	const rowsPerRank, smallBlock = 4, 32
	received := func(ranks int) int64 {
		var most []int64
		mpitest.Run(t, ranks, func(c *mpi.Comm) error {
			first := int64(c.Rank() * rowsPerRank * side)
			r := stripRows(first, first+rowsPerRank*side, int64(ranks*rowsPerRank*side))
			_, err := Arrange(problem.Env{Comm: c}, r, fixed.Scale{}, make([]int32, len(r.IDs)), 1, smallBlock)
			bytes := []int64{c.Traffic().BytesReceived}
			if err = errors.Join(err, mpi.AllReduce(c, bytes, mpi.Max)); c.Rank() == 0 {
				most = bytes
			}
			return err
		})
		return most[0]
	}
	if few, many := received(4), received(64); many > few*5/4 {
		t.Errorf("a rank receives %d bytes among 4, and %d among 64", few, many)
	}
}

// stripRows returns a range of the cells of a long grid that has so many in all.
func stripRows(first, end, total int64) (r graph.Rows) {
	r.Offsets = []int64{0}
	for id := first; id < end; id++ {
		r.Neighbors = append(r.Neighbors, neighborsOf(id, total)...)
		r.IDs, r.Offsets = append(r.IDs, id), append(r.Offsets, int64(len(r.Neighbors)))
	}
	return r
}

func neighborsOf(id, total int64) []int64 {
	return slices.DeleteFunc([]int64{id - side, id - 1, id + 1, id + side}, func(other int64) bool {
		return other < 0 || other >= total || other/side != id/side && other%side != id%side
	})
}

func TestSeedsAreNumberedByPartAndID(t *testing.T) {
	all := []seed{{math.MinInt64, 0, 0}, {-3, 1, 0}, {4, 2, 0}, {5, 3, 0}, {math.MaxInt64, 4, 0}, {9, 6, 2}, {1, 7, 3}, {2, 8, 3}}
	for _, ranks := range []int{1, 3, 11} {
		mpitest.Run(t, ranks, func(c *mpi.Comm) error {
			var own []seed
			for i := len(all) - 1 - c.Rank(); i >= 0; i -= ranks {
				own = append(own, all[i])
			}
			firsts, claims, err := numberSeeds(c, own, 5)
			wrong := func(c claim) bool { return int64(c.block) != c.number }
			if !slices.Equal(firsts, []int32{0, 5, 6, 7, 9, 10}) || len(claims) != len(own) || slices.ContainsFunc(claims, wrong) {
				return fmt.Errorf("the parts start at %v, and the claims are %v", firsts, claims)
			}
			return err
		})
	}
}
