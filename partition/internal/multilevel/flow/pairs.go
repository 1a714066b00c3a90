package flow

import (
	"slices"

	"github.com/meander/meander/internal/idmap"
	"github.com/meander/meander/mpi"
	"github.com/meander/meander/partition/internal/graph"
	"github.com/meander/meander/partition/internal/multilevel/kway"
)

// handshakes is how often in a round the parts that are still single choose.
const handshakes = 4

// findPairs is collective.
func (r *Refiner) findPairs() error {
	s := r.State
	var pairs idmap.Numbering
	for i := range s.Border {
		if e := &s.Border[i]; e.To >= 0 {
			pairs.Add(graph.Pair(min(e.To, s.Parts[e.Vertex]), max(e.To, s.Parts[e.Vertex])))
		}
	}
	r.pairs, r.partners, r.choices = pairs.IDs, slices.Repeat([]int32{-1}, s.Goal.Parts()), make([]int64, s.Goal.Parts())
	return s.Introduce(r.pairs) // the keeper of the lower part cuts the band
}

// pairOff finds a matching among the pairs that are still to do. It is collective.
func (r *Refiner) pairOff() (paired bool, err error) {
	l := r.State.Ledger
	for _, part := range l.Known {
		if partner := r.partners[part]; partner >= 0 {
			r.partners[part], r.partners[partner] = -1, -1
		}
	}
	for range handshakes {
		if err := r.shakeHands(); err != nil {
			return false, err
		}
	}
	for _, part := range l.Known {
		if partner := r.partners[part]; partner >= 0 {
			r.partners[partner], paired = part, true // a band may reach a rank that knows only one of them
		}
	}
	r.pairs = slices.DeleteFunc(r.pairs, func(pair int64) bool {
		a, b := graph.Unpair(pair)
		return r.partners[a] == b
	})
	return l.Any(paired)
}

// shakeHands lets each single part choose the pair of the highest lot. Those that choose each
// other become partners. It is collective.
func (r *Refiner) shakeHands() error {
	l, choices := r.State.Ledger, r.choices
	for _, part := range l.Known {
		choices[part] = 0
	}
	for _, pair := range r.pairs {
		if a, b := graph.Unpair(pair); r.partners[a] < 0 && r.partners[b] < 0 {
			lot := int32(idmap.Mix(uint64(pair)+r.Seed)>>34) + 1
			choices[a], choices[b] = max(choices[a], graph.Pair(lot, b)), max(choices[b], graph.Pair(lot, a))
		}
	}
	if err := kway.Reduce(l, mpi.Max, choices); err != nil {
		return err
	}
	for _, a := range l.Known {
		if lot, b := graph.Unpair(choices[a]); lot > 0 && l.Knows(b) && choices[b] == graph.Pair(lot, a) {
			r.partners[a] = b
		}
	}
	return kway.Complete(l, r.partners)
}
