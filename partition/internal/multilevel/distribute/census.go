package distribute

import (
	"math/bits"
	"slices"

	"github.com/meander/meander/internal/idmap"
	"github.com/meander/meander/internal/route"
	"github.com/meander/meander/internal/scratch"
	"github.com/meander/meander/mpi"
)

// census has the sizes of the blocks. Those grow in number with the points, so each
// has a rank that keeps it, and no rank holds a word for all.
type census struct {
	comm *mpi.Comm
	// entries gives each point's block as an item of toKeepers.
	entries   []int32
	toKeepers *route.Route
	// sizes are those of the blocks that this rank keeps, and asked has the place among
	// them of each arrival.
	sizes []int64
	asked []int32
}

// portion is the points of a block that one rank has.
type portion struct{ block, size int32 }

// takeCensus counts the points in each of count blocks. It is collective.
func takeCensus(c *mpi.Comm, blocks []int32, count int) (_ *census, err error) {
	s := &census{comm: c, entries: scratch.Make[int32](len(blocks))}
	var (
		portions []portion
		keepers  []int32
	)
	present := idmap.NewTable(0, int64(count-1), min(count, len(blocks)))
	for i, block := range blocks {
		entry := present.Peek(int64(block))
		if entry < 0 {
			entry = present.Add(int64(block), int32(len(portions)))
		}
		if int(entry) == len(portions) {
			portions, keepers = append(portions, portion{block: block}), append(keepers, route.Keeper(block, count, c.Size()))
		}
		s.entries[i] = entry
		portions[entry].size++
	}
	s.toKeepers, portions, err = route.Deliver(c, keepers, portions)
	first, end := route.Kept(c.Rank(), count, c.Size())
	s.sizes, s.asked = make([]int64, end-first), make([]int32, len(portions))
	for i, p := range portions {
		s.asked[i] = p.block - int32(first)
		s.sizes[s.asked[i]] += int64(p.size)
	}
	return s, err
}

// largest returns the size of the largest block. It is collective.
func (s *census) largest() (int64, error) {
	most := []int64{slices.Max(append(s.sizes, 0))}
	err := mpi.AllReduce(s.comm, most, mpi.Max)
	return most[0], err
}

// homes returns the rank to which each of this rank's points goes: the one whose even share
// of the total holds the middle of its block. It uses the census up, and is collective.
func (s *census) homes(total uint64) ([]int32, error) {
	starts := route.Starts(s.sizes)
	before := []int64{starts[len(s.sizes)]}
	if err := mpi.ExScan(s.comm, before); err != nil {
		return nil, err
	}
	answers, homes := make([]int32, len(s.asked)), make([]int32, s.toKeepers.Items())
	for i, b := range s.asked {
		hi, lo := bits.Mul64(uint64(before[0]+starts[b]+s.sizes[b]/2), uint64(s.comm.Size()))
		home, _ := bits.Div64(hi, lo, total+1)
		answers[i] = int32(home)
	}
	err := route.Answer(s.toKeepers, homes, answers, 1)
	route.Gather(s.entries, homes, s.entries, 1)
	return s.entries, err
}
