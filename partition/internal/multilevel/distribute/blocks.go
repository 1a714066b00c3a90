package distribute

import (
	"math"
	"math/bits"
	"slices"

	"github.com/meander/meander/internal/agree"
	"github.com/meander/meander/internal/directory"
	"github.com/meander/meander/internal/idmap"
	"github.com/meander/meander/internal/kernel/fixed"
	"github.com/meander/meander/internal/route"
	"github.com/meander/meander/mpi"
	"github.com/meander/meander/partition/internal/graph"
	"github.com/meander/meander/partition/internal/problem"
)

const (
	// seedsPerLargest makes the mean block this many times smaller than the
	// largest allowed, as blocks grown from random seeds vary in size.
	seedsPerLargest = 8
	// farthest bounds the rounds of growth. Blocks of a mesh meet long before.
	farthest = 1024
	// denser is the factor between one sowing and the next. farthest is a power of it.
	denser = 4

	// Ranges of ids will do if at most one edge in fewCrossing leaves its own.
	fewCrossing = 10

	unclaimed = math.MaxInt32
)

// chooseBlocks returns each point's block, and the number of blocks. Parts
// of up to largest points are blocks as they are. The others would swamp a
// rank, so their points go to the nearest of some seeds picked by a hash of id,
// unless the ids themselves are in a good order. It is collective.
func chooseBlocks(c *mpi.Comm, r graph.Rows, all directory.Range, parts []int32, count int, largest int64) ([]int32, int, error) {
	sizes := make([]int64, count)
	for _, part := range parts {
		sizes[part]++
	}
	if err := mpi.AllReduce(c, sizes, mpi.Sum); err != nil || slices.Max(sizes) <= largest {
		return parts, count, err
	}
	if uint64(slices.Max(sizes)) == all.Count {
		if blocks, count, err := rangesOfIDs(c, r, all, largest); blocks != nil || err != nil {
			return blocks, count, err
		}
	}
	g, err := graph.Assemble(problem.Env{Comm: c}, all, fixed.Scale{}, graph.Source{Rows: graph.Rows{IDs: r.IDs, Offsets: r.Offsets, Neighbors: r.Neighbors}})
	if err != nil {
		return nil, 0, err
	}
	spacing := uint64(max(1, largest/seedsPerLargest))
	var seeds []seed
	for i, id := range r.IDs {
		if sizes[parts[i]] > largest && idmap.Mix(uint64(id))%spacing == 0 {
			seeds = append(seeds, seed{id, g.Number(int32(i)), parts[i]})
		}
	}
	firsts, claims, err := numberSeeds(c, seeds, count)
	if err != nil {
		return nil, 0, err
	}
	blocks, err := cover(g, r.IDs, parts, firsts, claims)
	return blocks, int(firsts[count]), err
}

// cover grows blocks from some claims until every vertex has one of its part's, which start at
// firsts. It is collective.
func cover(g *graph.Graph, ids []int64, parts, firsts []int32, claims []claim) ([]int32, error) {
	blocks := make([]int32, g.N)
	for i, part := range parts {
		if blocks[i] = firsts[part]; firsts[part+1]-firsts[part] > 1 {
			blocks[i] = unclaimed
		}
	}
	// What the seeds do not reach, in a long pipe or another component, gets ever
	// denser seeds of its own, and so joins the blocks in connected stretches.
	for spacing := uint64(farthest * denser); spacing > 0; {
		if err := growBlocks(g, parts, claims, blocks); err != nil {
			return nil, err
		}
		spacing, claims = spacing/denser, claims[:0]
		for i, block := range blocks {
			if lot := idmap.Mix(^uint64(ids[i])); block == unclaimed && lot%max(spacing, 1) == 0 {
				first, choices := firsts[parts[i]], firsts[parts[i]+1]-firsts[parts[i]]
				claims = append(claims, claim{g.Number(int32(i)), parts[i], first + int32(lot>>32%uint64(choices))})
			}
		}
	}
	return blocks, nil
}

// rangesOfIDs returns blocks that are ranges of ids, or nil if too many edges would
// cross between those. They cost far less than growing blocks, and keep the regular
// order of a structured grid, which makes for regular clusters. It is collective.
func rangesOfIDs(c *mpi.Comm, r graph.Rows, all directory.Range, largest int64) (blocks []int32, count int, err error) {
	shift := bits.Len64(all.Width / (all.Count/uint64(max(largest/4, 1)) + 1))
	blocks, count = make([]int32, len(r.IDs)), int(all.Width>>shift)+1
	ends := []int64{0, int64(len(r.Neighbors))} // those that cross, and all
	for i, id := range r.IDs {
		block := uint64(id-all.Lowest) >> shift
		for _, neighbor := range r.Neighbors[r.Offsets[i]:r.Offsets[i+1]] {
			ends[0] += int64(min(uint64(neighbor-all.Lowest)>>shift^block, 1))
		}
		blocks[i] = int32(block)
	}
	if err := mpi.AllReduce(c, ends, mpi.Sum); err != nil || ends[0] > ends[1]/fewCrossing {
		return nil, 0, err
	}
	s, err := takeCensus(c, blocks, count)
	if err != nil {
		return nil, 0, err
	}
	if size, err := s.largest(); err != nil || size > largest {
		return nil, 0, err
	}
	return blocks, count, nil
}

// claim asks for a vertex, named by its number, to join a block of a part.
type claim struct {
	number      int64
	part, block int32
}

// growBlocks grows blocks into the unclaimed vertices, a layer a round,
// each inside its part. The lowest
// block wins a vertex that several reach at once.
func growBlocks(g *graph.Graph, parts []int32, claims []claim, blocks []int32) error {
	settled := make([]bool, g.N)
	for v, block := range blocks {
		settled[v] = block != unclaimed
	}
	var (
		layer, owners []int32
		abroad        []claim
	)
	for range farthest {
		layer = layer[:0]
		for _, c := range claims {
			if v, _ := g.Local(c.number); !settled[v] && parts[v] == c.part {
				if blocks[v] == unclaimed {
					layer = append(layer, v)
				}
				blocks[v] = min(blocks[v], c.block)
			}
		}
		if growing, err := agree.Any(g.Comm, len(layer) > 0); !growing || err != nil {
			return err
		}
		for _, v := range layer {
			settled[v] = true
		}
		claims, abroad, owners = claims[:0], abroad[:0], owners[:0]
		for _, v := range layer {
			for _, u := range g.Neighbors(v) {
				if c := (claim{g.Number(u), parts[v], blocks[v]}); int(u) >= g.N {
					abroad, owners = append(abroad, c), append(owners, g.Owner(u))
				} else if !settled[u] {
					claims = append(claims, c)
				}
			}
		}
		_, arrived, err := route.Deliver(g.Comm, owners, abroad)
		if err != nil {
			return err
		}
		claims = append(claims, arrived...)
	}
	return nil
}
