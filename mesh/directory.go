package mesh

import (
	"github.com/meander/meander/internal/route"
	"github.com/meander/meander/internal/scratch"
	"github.com/meander/meander/mpi"
)

// directory lets ranks that hold the same id find each other. Every id has a
// home rank, known from the id alone, where all its holders register.
type directory struct {
	comm  *mpi.Comm
	route *route.Route // from this rank's ids to their homes
	// known numbers the ids whose home this rank is, and entries gives that
	// number for each registration, in the order of the holders' ranks.
	known   numbering
	entries []int32
}

// place says where an item is: on which rank, under which index.
type place struct{ rank, index int32 }

// homeRunBits makes runs of 256 ids share a home, so that a rank with nearby
// ids talks to few homes.
const homeRunBits = 8

// rankOfHash spreads hashes evenly over the ranks, by their high bits.
func rankOfHash(hash uint64, ranks int) int32 { return int32((hash >> 32) * uint64(ranks) >> 32) }

// routeHome sends ids to their homes, and returns those that came here.
func routeHome(c *mpi.Comm, ids []int64) (*route.Route, []int64, error) {
	homes, ranks := make([]int32, len(ids)), c.Size()
	for i, id := range ids {
		homes[i] = rankOfHash(scramble(uint64(id>>homeRunBits)), ranks)
	}
	r, err := route.New(c, homes)
	if err != nil {
		return nil, nil, err
	}
	arrived, err := route.Send(r, ids, 1)
	return r, arrived, err
}

// register makes the directory of the ids that the ranks hold. It and all the
// directory's methods with an error result are collective.
func register(c *mpi.Comm, ids []int64) (*directory, error) {
	r, arrived, err := routeHome(c, ids)
	if err != nil {
		return nil, err
	}
	d := &directory{comm: c, route: r}
	d.known.expect(arrived)
	d.entries = d.known.addAll(arrived)
	return d, nil
}

// repeated returns an id that was registered twice with this rank, if any was.
func (d *directory) repeated() (id int64, found bool) {
	for i, entry := range d.entries {
		if int(entry) != i {
			return d.known.ids[entry], true
		}
	}
	return 0, false
}

// holderCounts returns how often each id of this home was registered.
func (d *directory) holderCounts() []int64 {
	counts := scratch.Make[int64](len(d.known.ids))
	for _, entry := range d.entries {
		counts[entry]++
	}
	return counts
}

// shared reports for each of this rank's ids whether another rank has it too.
func (d *directory) shared() ([]bool, error) {
	counts, answers := d.holderCounts(), make([]bool, len(d.entries))
	for i, entry := range d.entries {
		answers[i] = counts[entry] > 1
	}
	shared := make([]bool, d.route.Items())
	return shared, route.Answer(d.route, shared, answers, 1)
}

// holders lists for each of this rank's ids all the ranks that have it.
func (d *directory) holders() (rows[int32], error) {
	offsets := route.Starts(d.holderCounts())
	ranks, filled := make([]int32, len(d.entries)), make([]int64, len(d.known.ids))
	for i, rank := range d.route.Sources() {
		entry := d.entries[i]
		ranks[offsets[entry]+filled[entry]] = rank
		filled[entry]++
	}
	offsets, ranks = route.GatherRows(offsets, ranks, d.entries)
	offsets, ranks, err := route.AnswerRows(d.route, offsets, ranks)
	return rows[int32]{offsets: offsets, values: ranks}, err
}

// locate returns the place of each wanted id on the lowest rank that holds it.
// All must have been registered.
func (d *directory) locate(wanted []int64) ([]place, error) {
	places, rank := make([]place, d.route.Items()), int32(d.comm.Rank())
	for i := range places {
		places[i] = place{rank, int32(i)}
	}
	found, _, err := lookUp(d, places, 1, wanted)
	return found, err
}

// lookUp takes width values for each id that this rank registered, and returns
// the lowest holder's values for each wanted id. unknown lists the ids that
// were asked of this rank in vain. lookUp is collective.
func lookUp[T any](d *directory, values []T, width int, wanted []int64) (found []T, unknown []int64, err error) {
	if values, err = route.Send(d.route, values, width); err != nil {
		return nil, nil, err
	}
	r, asked, err := routeHome(d.comm, wanted)
	if err != nil {
		return nil, nil, err
	}
	first := firstAppearances(d.entries, len(d.known.ids))
	answers := scratch.Make[T](len(asked) * width)
	for i, id := range asked {
		if entry := d.known.find(id); entry >= 0 {
			copy(answers[i*width:][:width], values[first[entry]*width:])
		} else {
			unknown = append(unknown, id)
		}
	}
	found = scratch.Make[T](len(wanted) * width)
	return found, unknown, route.Answer(r, found, answers, width)
}

// firstAppearances returns where each of 0 … n-1 first appears in indices.
func firstAppearances(indices []int32, n int) []int {
	first := scratch.Make[int](n)
	for i := len(indices) - 1; i >= 0; i-- {
		first[indices[i]] = i
	}
	return first
}

// picked returns the listed items of values, of width values each.
func picked[T any, I route.Index](values []T, items []I, width int) []T {
	result := scratch.Make[T](len(items) * width)
	route.Gather(result, values, items, width)
	return result
}
