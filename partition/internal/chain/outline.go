package chain

import (
	"errors"
	"slices"

	"github.com/meander/meander/mpi"
)

// Stretch is some consecutive items of a chain.
type Stretch struct {
	// First and Before are the count and the weight of the items before it.
	First, Before int64
	Count         int64
}

// Outline is a chain of which only some stretches are known item by item. Each gap
// between them is one hidden item. Every rank holds it whole.
type Outline struct {
	chain *Chain
	// Before each item and after the last: the count of all items, and of the known ones.
	positions, known []int64
	heaviest         int64 // of the known items
}

// Outline takes ch for the items of some stretches, in order, of a longer chain with
// the given count and weight.
func (ch *Chain) Outline(stretches []Stretch, count, weight int64) (*Outline, error) {
	items, err := ch.whole()
	if err != nil {
		return nil, err
	}
	most := int(items.Count) + len(stretches) + 2
	o := &Outline{positions: make([]int64, 1, most), known: make([]int64, 1, most)}
	sums, isHidden := make([]int64, 1, most), make([]bool, 0, most)
	add := func(position, known, sum int64, hidden bool) {
		o.positions, o.known, sums, isHidden = append(o.positions, position), append(o.known, known), append(sums, sum), append(isHidden, hidden)
	}
	next := int64(0)
	for _, s := range append(slices.Clip(stretches), Stretch{First: count, Before: weight}) {
		if s.First > o.positions[len(isHidden)] {
			add(s.First, next, s.Before, true)
		}
		for i := range s.Count {
			item := items.sums[next+1] - items.sums[next]
			next, o.heaviest = next+1, max(o.heaviest, item)
			add(s.First+i+1, next, sums[len(isHidden)]+item, false)
		}
	}
	o.chain = &Chain{Count: int64(len(isHidden)), Weight: weight, comm: mpi.Self(), sums: sums, stride: 1, hidden: &hidden{items: isHidden}}
	return o, nil
}

// Settle returns what [Chain.Settle] would for the whole chain, and the cuts' positions
// among the known items. It finds nothing if that may depend on what is hidden, or if
// the limits may not fit. It does not communicate.
func (o *Outline) Settle(wanted, limits []int64) (cuts Cuts, known []int64, found bool) {
	// With these two excluded, a sweep never goes back, and needs no second.
	if nearest, _ := o.chain.Nearest(wanted); nearest.HasEmptyPart() || o.heaviest > slices.Min(limits) {
		return Cuts{}, nil, false
	}
	o.chain.hidden.doubts = make([]bool, len(wanted))
	cuts, err := o.chain.Settle(wanted, limits)
	if err != nil {
		return Cuts{}, nil, false
	}
	known = make([]int64, len(wanted))
	for j, i := range cuts.Position {
		cuts.Position[j], known[j] = o.positions[i], o.known[i]
	}
	return cuts, known, true
}

// hidden tracks which cuts of an outline's sweeps may differ from the true ones: one
// that a hidden item has stopped, and all that the sweep placed after it. Those can
// only have fallen short. The methods accept nil, for a chain that hides nothing.
type hidden struct {
	items  []bool
	doubts []bool // by cut
}

var errHidden = errors.New("chain: the cuts depend on hidden items")

// note is told that a sweep for k parts places a cut just before an item.
func (h *hidden) note(cut, item, k int, mirrored bool) {
	previous := cut - 1
	if mirrored {
		cut, previous, item = k-cut, k-previous, len(h.items)-1-item
	}
	h.doubts[cut] = h.doubts[cut] || h.doubts[previous] || h.items[item]
}

// forget is told that a cut was replaced, as the true one would have been too.
func (h *hidden) forget(cut int) {
	if h != nil {
		h.doubts[cut] = false
	}
}

func (h *hidden) doubtful() bool {
	return h != nil && slices.Contains(h.doubts, true)
}
