package refine

import (
	"cmp"
	"slices"

	"github.com/meander/meander/internal/graph"
	"github.com/meander/meander/mpi"
)

// mostStrays bounds the pieces that one part gives up at a time.
const mostStrays = 64

// contact is what a rank knows of a piece: its own weight where other is the
// piece's part, and otherwise the weight of its edges to that other part.
type contact struct {
	label       int64
	part, other int32
	weight      int64
}

// stray is a piece that is not its part's heaviest, and the part it should join.
type stray struct {
	label    int64
	from, to int32
	weight   int64
}

// mend joins the last strays to their neighbours, and pays for it with some of
// the cut if it has to. It is collective.
func (s *state) mend() error {
	joined, err := s.joinStrays(true)
	if !joined || err != nil {
		return err
	}
	if err := s.balance(); err != nil {
		return err
	}
	s.keepIfBetter()
	return s.revert()
}

// joinStrays moves each stray piece to the part that it shares most edge weight
// with, if that has room or force is set. It is collective.
func (s *state) joinStrays(force bool) (joined bool, err error) {
	pieces, err := graph.FindPieces(s.g, s.parts)
	if err != nil {
		return false, err
	}
	strays, err := s.findStrays(pieces)
	if len(strays) == 0 || err != nil {
		return false, err
	}
	destinations := make(map[int64]int32, len(strays))
	for _, st := range strays {
		destinations[st.label] = st.to
	}
	moves := make([]int32, len(pieces.Label)) // 1 + each fragment's new part
	for f, label := range pieces.Label {
		if to, ok := destinations[label]; ok {
			moves[f] = to + 1
		}
	}
	for v, f := range pieces.Fragment[:s.g.N] {
		if moves[f] > 0 {
			s.move(int32(v), moves[f]-1)
		}
	}
	return true, s.commit()
}

// findStrays has one rank judge each part's pieces, and tells all the verdicts.
func (s *state) findStrays(pieces *graph.Pieces) ([]stray, error) {
	contacts := s.contacts(pieces)
	judges := make([]int32, len(contacts))
	for i, c := range contacts {
		judges[i] = c.part % int32(s.comm.Size())
	}
	_, contacts, err := graph.Deliver(s.comm, judges, contacts)
	if err != nil {
		return nil, err
	}
	slices.SortFunc(contacts, func(a, b contact) int {
		return cmp.Or(cmp.Compare(a.part, b.part), cmp.Compare(a.label, b.label), cmp.Compare(a.other, b.other))
	})
	var strays []stray
	for ofPart := range runs(contacts, func(c contact) int64 { return int64(c.part) }) {
		strays = append(strays, straysOf(ofPart)...)
	}
	strays, _, err = mpi.AllGatherV(s.comm, strays)
	return strays, err
}

func (s *state) contacts(pieces *graph.Pieces) []contact {
	weights := make([]int64, len(pieces.First))
	for v, f := range pieces.Fragment[:s.g.N] {
		weights[f] += s.level.weights[v]
	}
	var (
		contacts []contact
		seen     graph.Distinct
	)
	add := func(f, other int32, weight int64) {
		i := seen.Index(graph.Pair(f, other))
		if int(i) == len(contacts) {
			contacts = append(contacts, contact{pieces.Label[f], s.parts[pieces.First[f]], other, 0})
		}
		contacts[i].weight += weight
	}
	for f, v := range pieces.First {
		if int(v) < s.g.N {
			add(int32(f), s.parts[v], weights[f])
		}
	}
	for _, e := range s.entries {
		if e.to >= 0 {
			add(pieces.Fragment[e.vertex], e.to, e.outside)
		}
	}
	return contacts
}

// straysOf takes the sorted contacts of one part.
func straysOf(contacts []contact) []stray {
	var pieces []stray
	for ofPiece := range runs(contacts, func(c contact) int64 { return c.label }) {
		piece, strongest := stray{label: ofPiece[0].label, from: ofPiece[0].part, to: -1}, int64(-1)
		for toOne := range runs(ofPiece, func(c contact) int64 { return int64(c.other) }) {
			var weight int64
			for _, c := range toOne {
				weight += c.weight
			}
			if other := toOne[0].other; other == piece.from {
				piece.weight = weight
			} else if weight > strongest {
				piece.to, strongest = other, weight
			}
		}
		pieces = append(pieces, piece)
	}
	slices.SortStableFunc(pieces, func(a, b stray) int { return cmp.Compare(b.weight, a.weight) })
	strays := slices.DeleteFunc(pieces[1:], func(piece stray) bool { return piece.to < 0 })
	return strays[:min(len(strays), mostStrays)]
}

// runs yields the longest stretches of items that have one key.
func runs[T any](items []T, key func(T) int64) func(yield func([]T) bool) {
	return func(yield func([]T) bool) {
		for start, end := 0, 0; start < len(items); start = end {
			for end < len(items) && key(items[end]) == key(items[start]) {
				end++
			}
			if !yield(items[start:end]) {
				return
			}
		}
	}
}
