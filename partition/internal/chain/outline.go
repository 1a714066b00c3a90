package chain

import (
	"errors"
	"slices"

	"github.com/meander/meander/mpi"
)

// ErrHidden says that an outline shows too little.
var ErrHidden = errors.New("chain: the cuts depend on hidden items")

// Stretch is some consecutive items of a chain.
type Stretch struct {
	// First and Before are the count and the weight of the items before it.
	First, Before int64
	Count         int64
}

// Outline is a chain of which only some stretches are known item by item. Each gap
// between them is one hidden item. Every rank holds it whole.
type Outline struct {
	chain    *Chain
	runs     []knownRun // the first and the last may be empty
	heaviest int64      // of the known items
}

// knownRun is the start of the known items between two gaps, by three counts of the
// items before it: those of the outline, those of the whole chain, and the known ones.
type knownRun struct {
	item, position, known int64
}

// Outline takes ch for the items of some stretches, in order, of a longer chain with
// the given count and weight.
func (ch *Chain) Outline(stretches []Stretch, count, weight int64) (*Outline, error) {
	items, err := ch.whole()
	if err != nil {
		return nil, err
	}
	o := &Outline{runs: runsOf(stretches, count), heaviest: items.heaviestHere()}
	sums, isHidden := make([]int64, items.Count+int64(len(o.runs))), make([]bool, items.Count+int64(len(o.runs))-1)
	known, gaps := int64(0), int64(0)
	for _, s := range stretches {
		if s.First > o.runs[gaps].position+known-o.runs[gaps].known {
			gaps++
		}
		offset := s.Before - items.sums[known]
		for i := known; i <= known+s.Count; i++ {
			sums[i+gaps] = items.sums[i] + offset
		}
		known += s.Count
	}
	sums[len(isHidden)] = weight
	for _, r := range o.runs[1:] {
		isHidden[r.item-1] = true
	}
	o.chain = &Chain{Count: int64(len(isHidden)), Weight: weight, comm: mpi.Self(), sums: sums, stride: 1, hidden: &hidden{items: isHidden}}
	return o, nil
}

// runsOf joins the stretches that meet, in a chain of count items.
func runsOf(stretches []Stretch, count int64) []knownRun {
	runs, end, known := make([]knownRun, 1, len(stretches)+2), int64(0), int64(0)
	add := func(s Stretch) {
		if s.First > end {
			runs = append(runs, knownRun{item: known + int64(len(runs)), position: s.First, known: known})
		}
		end, known = s.First+s.Count, known+s.Count
	}
	for _, s := range stretches {
		add(s)
	}
	add(Stretch{First: count})
	return runs
}

// Settle returns what [Chain.Settle] would for the whole chain, and the cuts' positions
// among the known items. It finds nothing if that may depend on what is hidden, or if
// the limits may not fit. It does not communicate.
func (o *Outline) Settle(wanted, limits []int64) (cuts Cuts, known []int64, found bool) {
	// With these two excluded, a sweep never goes back, and needs no second.
	nearest, _ := o.chain.Nearest(wanted)
	if nearest.HasEmptyPart() || o.heaviest > slices.Min(limits) {
		return Cuts{}, nil, false
	}
	o.chain.hidden.doubts = make([]bool, len(wanted))
	cuts, err := o.chain.SettleFrom(nearest, wanted, limits)
	if err != nil {
		return Cuts{}, nil, false
	}
	known, runs := make([]int64, len(wanted)), o.runs
	for j, i := range cuts.Position {
		for len(runs) > 1 && runs[1].item <= i {
			runs = runs[1:]
		}
		cuts.Position[j], known[j] = runs[0].position+i-runs[0].item, runs[0].known+i-runs[0].item
	}
	return cuts, known, true
}

// Fit tells whether [Chain.Fit] would find cuts for the whole chain, and the loads of as
// many of its first parts as are known. No item may be above any limit. It returns
// ErrHidden if the answer may depend on what is hidden. It does not communicate.
func (o *Outline) Fit(limits []int64) (first []int64, found bool, err error) {
	first, mayFit := o.hopefulSweep(limits)
	if !mayFit {
		return nil, false, nil
	}
	// Cuts that keep the hidden items whole are valid for the whole chain too.
	if o.chain.fillsParts(limits) {
		o.chain.hidden.doubts = make([]bool, len(limits)+1)
		if found, _ = o.chain.lower(slices.Repeat([]int64{o.chain.Count}, len(limits)+1), limits); found {
			return first, true, nil
		}
	}
	return nil, false, ErrHidden
}

// hopefulSweep fills each part in turn, as if hidden items could be cut anywhere. If that
// falls short of the end, so must the true sweep. The two agree up to the first such cut.
func (o *Outline) hopefulSweep(limits []int64) (first []int64, arrives bool) {
	ch, view := o.chain, o.chain.view()
	before, i, n := int64(0), 0, int(ch.Count)
	for j, limit := range limits {
		if i = view.furthest(i, n, before+limit); i == n {
			return first, true
		}
		if ch.hidden.items[i] {
			before += limit
			continue
		}
		// The true sweep also leaves an item for each later part.
		if len(first) == j && i+len(limits)-1-j <= n {
			first = append(first, ch.sums[i]-before)
		}
		before = ch.sums[i]
	}
	return first, false
}

// hidden tracks which cuts of an outline's sweeps may differ from the true ones: one
// that a hidden item has stopped, and all that the sweep placed after it. Those can
// only have fallen short. The methods accept nil, for a chain that hides nothing.
type hidden struct {
	items  []bool
	doubts []bool // by cut
}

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
