package distribute

import (
	"cmp"
	"math"
	"math/bits"
	"slices"

	"github.com/meander/meander/internal/route"
	"github.com/meander/meander/mpi"
)

// seed is a point from which a block grows.
type seed struct {
	id, number int64
	part       int32
}

// numberSeeds gives each seed a block, in order of part and then of id. It returns the first
// block of each of count parts, and the claims of this rank's seeds on themselves. A part
// without seeds has one block. It is collective.
func numberSeeds(c *mpi.Comm, seeds []seed, count int) (firsts []int32, claims []claim, err error) {
	counts := make([]int32, count)
	for _, s := range seeds {
		counts[s.part]++
	}
	if err := mpi.AllReduce(c, counts, mpi.Sum); err != nil {
		return nil, nil, err
	}
	earlier := route.Starts(counts)
	positions, err := positionsOf(c, seeds, earlier)
	for part, n := range counts {
		counts[part] = max(n, 1)
	}
	firsts = route.Starts(counts)
	for i, position := range positions {
		s := seeds[i]
		claims = append(claims, claim{s.number, s.part, firsts[s.part] + position - earlier[s.part]})
	}
	return firsts, claims, err
}

// positionsOf returns the places of this rank's seeds among all, given the number before each
// part. They meet on the ranks that keep their likely places. It is collective.
func positionsOf(c *mpi.Comm, seeds []seed, earlier []int32) ([]int32, error) {
	likely, err := interpolate(c, seeds, earlier)
	if err != nil {
		return nil, err
	}
	way, kept, err := route.Deliver(c, route.Spread(likely, int(earlier[len(earlier)-1]), c.Size()), seeds)
	if err != nil {
		return nil, err
	}
	before := []int32{int32(len(kept))}
	if err := mpi.ExScan(c, before); err != nil {
		return nil, err
	}
	for i := range kept {
		kept[i].number = int64(i)
	}
	slices.SortFunc(kept, func(a, b seed) int { return cmp.Or(cmp.Compare(a.part, b.part), cmp.Compare(a.id, b.id)) })
	answers, positions := make([]int32, len(kept)), make([]int32, len(seeds))
	for position, s := range kept {
		answers[s.number] = before[0] + int32(position)
	}
	return positions, route.Answer(way, positions, answers, 1)
}

// interpolate returns the places that seeds would have if each part's ids were evenly spaced.
// Those never fall as the true ones rise. It is collective.
func interpolate(c *mpi.Comm, seeds []seed, earlier []int32) ([]int32, error) {
	extremes := slices.Repeat([]int64{math.MinInt64}, 2*len(earlier)) // the complement of the least id, and the greatest
	for _, s := range seeds {
		pair := extremes[2*s.part:][:2]
		pair[0], pair[1] = max(pair[0], ^s.id), max(pair[1], s.id)
	}
	err := mpi.AllReduce(c, extremes, mpi.Max)
	likely := make([]int32, len(seeds))
	for i, s := range seeds {
		least, greatest := ^extremes[2*s.part], extremes[2*s.part+1]
		hi, lo := bits.Mul64(uint64(s.id-least), uint64(earlier[s.part+1]-earlier[s.part]-1))
		offset, _ := bits.Div64(hi, lo, max(uint64(greatest-least), 1))
		likely[i] = earlier[s.part] + int32(offset)
	}
	return likely, err
}
