package chain

import (
	"slices"

	"github.com/meander/meander/internal/route"
	"github.com/meander/meander/mpi"
)

// fillsParts reports whether there are enough items to leave no part empty.
func (ch *Chain) fillsParts(limits []int64) bool {
	return ch.Count >= int64(len(limits))
}

// lower moves cuts to the latest valid ones at or before them, and reports
// whether there are any.
func (ch *Chain) lower(cuts, limits []int64) (bool, error) {
	k, fill := len(limits), ch.fillsParts(limits)
	cuts[0], cuts[k] = 0, ch.Count
	if ch.comm.Size() > route.FewRanks { // where a sweep is dear, and the tree cannot take such an item
		if heaviest, err := ch.heaviestItem(); heaviest > slices.Max(limits) || err != nil {
			return false, err
		}
	}
	gap := int64(0)
	if fill {
		gap = 1
	}
	// One sweep is enough, unless an item is too heavy for a small part.
	for {
		if leaveItems(cuts, gap); cuts[0] < 0 {
			return false, nil
		}
		finished, err := ch.sweep(cuts, limits)
		if err != nil || cuts[k] < ch.Count {
			return false, err
		}
		if !fill || finished && increasing(cuts) {
			return true, nil
		}
	}
}

// leaveItems lowers cuts until each part has at least so many items.
func leaveItems(cuts []int64, items int64) {
	for j := len(cuts) - 1; j > 0; j-- {
		cuts[j-1] = min(cuts[j-1], cuts[j]-items)
	}
}

// raise moves cuts to the earliest valid ones at or after them, and reports
// whether there are any.
func (ch *Chain) raise(cuts, limits []int64) (bool, error) {
	mirror := *ch
	mirror.mirrored = true
	mirror.First = ch.Count - ch.First - int64(len(ch.sums)-1)
	reflect := func() {
		slices.Reverse(cuts)
		for j := range cuts {
			cuts[j] = ch.Count - cuts[j]
		}
	}
	limits = slices.Clone(limits)
	slices.Reverse(limits)
	reflect()
	defer reflect()
	return mirror.lower(cuts, limits)
}

// probe is the state of a sweep, which each rank hands to the next.
type probe struct {
	cut   int64 // the cut to place next, or abandoned
	reach int64 // the most weight that may lie before it
}

const abandoned = 0

// sweep lowers each cut in turn until the part before it is within its limit.
// It does not finish if a cut has to go back to a rank that it has left.
func (ch *Chain) sweep(cuts, limits []int64) (finished bool, err error) {
	last, err := ch.carrier(limits)(cuts, limits)
	if err != nil {
		return false, err
	}
	// The first cut never moves, so its place can carry the outcome.
	cuts[0] = last.cut
	err = mpi.AllReduce(ch.comm, cuts, mpi.Min)
	finished, cuts[0] = cuts[0] != abandoned, 0
	return finished, err
}

const (
	// itemsPerHop is about the number of items whose transfer takes as long to make as a
	// message takes to arrive.
	itemsPerHop = 64
	// ranksPerPart bounds the transfers, which have a step for each item of a part.
	ranksPerPart = 16
	// hopsPerReduction is about the number of messages that could follow each other in its time.
	hopsPerReduction = 16
)

// carrier returns the quickest way to take a sweep's probe over all ranks. Each lowers
// this rank's cuts, and returns an abandoned probe on some rank if the sweep did not finish.
func (ch *Chain) carrier(limits []int64) func(cuts, limits []int64) (probe, error) {
	ranks, k := int64(ch.comm.Size()), int64(len(limits))
	switch {
	case ranks <= route.FewRanks || ch.stride > 1:
		return ch.passProbe
	case ch.broadcasts(k, ranks):
		return ch.broadcastProbe
	case ch.composes(k, slices.Min(limits) == slices.Max(limits)):
		return ch.sweepByTree
	}
	return ch.passProbe
}

// broadcasts reports whether a reduction for each of k cuts is quicker than so many hops.
func (ch *Chain) broadcasts(k, hops int64) bool {
	return k*k <= int64(ch.comm.Size()) || k*hopsPerReduction < hops
}

// composes reports whether the tree of transfers serves k parts.
func (ch *Chain) composes(k int64, equalLimits bool) bool {
	ranks := int64(ch.comm.Size())
	return equalLimits && k*ranksPerPart >= ranks && ch.Count/k <= itemsPerHop*ranks
}

// broadcastProbe serves parts that span many ranks. The rank that holds the next cut
// advances the probe and tells all others, so those between two cuts cost no time.
func (ch *Chain) broadcastProbe(cuts, limits []int64) (probe, error) {
	p := probe{cut: 1, reach: limits[0]}
	for p.cut != abandoned && p.cut < int64(len(cuts)) {
		change := []int64{0, 0}
		if p.reach >= ch.view().before(0) && cuts[p.cut] >= ch.First {
			next := ch.advance(p, cuts, limits)
			change[0], change[1] = next.cut-p.cut, next.reach-p.reach
		}
		if err := mpi.AllReduce(ch.comm, change, mpi.Sum); err != nil || change[0] == 0 {
			return p, err
		}
		p = probe{p.cut + change[0], p.reach + change[1]}
	}
	return p, nil
}

// sweepByTree needs equal limits, and no item above them.
func (ch *Chain) sweepByTree(cuts, limits []int64) (probe, error) {
	p, err := ch.probeByTree(cuts, limits[0])
	if err != nil {
		return p, err
	}
	return ch.advance(p, cuts, limits), nil
}

// passProbe takes the probe from the holder of items before, advances it, and hands it on.
func (ch *Chain) passProbe(cuts, limits []int64) (probe, error) {
	state := []probe{{cut: 1, reach: limits[0]}}
	if ch.comm.Rank()%ch.stride != 0 {
		return state[0], nil
	}
	from, to := ch.comm.Rank()-ch.stride, ch.comm.Rank()+ch.stride
	if ch.mirrored {
		from, to = to, from
	}
	if err := mpi.SendRecv(ch.comm, nil, ch.message(from, state)); err != nil {
		return probe{}, err
	}
	state[0] = ch.advance(state[0], cuts, limits)
	return state[0], mpi.SendRecv(ch.comm, ch.message(to, state), nil)
}

// message addresses the probe to or from a rank, if there is such a rank.
func (ch *Chain) message(rank int, state []probe) []mpi.Message[probe] {
	if rank < 0 || rank >= ch.comm.Size() {
		return nil
	}
	return []mpi.Message[probe]{{Rank: rank, Data: state}}
}

// advance places the cuts that fall just before one of this rank's items.
func (ch *Chain) advance(b probe, cuts, limits []int64) probe {
	view, i, n, fill := ch.view(), 0, len(ch.sums)-1, ch.fillsParts(limits)
	for ; b.cut != abandoned && b.cut < int64(len(cuts)); b.cut++ {
		i = view.furthest(i, ch.Local(cuts[b.cut]), b.reach)
		if i == n {
			break
		}
		if b.cut < int64(len(limits)) {
			if ch.hidden != nil { // the last cut tells only whether the sweep arrives
				ch.hidden.note(int(b.cut), i, len(limits), ch.mirrored)
			}
			limit := limits[b.cut]
			for fill && i >= 0 && view.before(i+1)-view.before(i) > limit {
				i-- // the next part must be able to hold its first item
			}
			if i < 0 {
				cuts[b.cut] = ch.First - 1
				return probe{cut: abandoned}
			}
			if ch.placed != nil {
				ch.placed(int(b.cut), b.reach-limits[b.cut-1], view.before(i))
			}
			b.reach = view.before(i) + limit
		}
		cuts[b.cut] = ch.First + int64(i)
	}
	return b
}
