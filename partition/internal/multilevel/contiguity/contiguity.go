package contiguity

import (
	"cmp"
	"iter"
	"math"
	"slices"

	"github.com/meander/meander/internal/idmap"
	"github.com/meander/meander/internal/route"
	"github.com/meander/meander/partition/internal/graph"
	"github.com/meander/meander/partition/internal/multilevel/jet"
	"github.com/meander/meander/partition/internal/multilevel/kway"
)

const (
	// mostStrays bounds the pieces that one part gives up at a time.
	mostStrays = 64
	mostPasses = 3
	// strictPasses takes the place of mostPasses where pieces are not allowed.
	strictPasses = 12
	// Price says what it is worth to be rid of strays: one part in this many of the cut.
	Price = 16
)

// Joiner joins the stray components of one state to their neighbours.
type Joiner struct {
	State   *kway.State
	Refiner *jet.Refiner
	// Effort is spent on the borders if much weight has had to move.
	Effort jet.Effort
	// Strict joins strays whatever that costs in cut, if the balance allows.
	Strict bool
	// Broken reports that some could not be joined.
	Broken bool
}

// contact is what a rank knows of a piece: its own weight where other is the
// piece's part, and otherwise the weight of its edges to that other part.
type contact struct {
	label       int64
	part, other int32
	weight      int64
	pinned      bool // it holds a fixed vertex
}

// stray is a piece that is not its part's heaviest, and the part it should join.
type stray struct {
	label    int64
	from, to int32
	weight   int64
	pinned   bool
}

// Join joins stray pieces to their neighbours until none is left, or the rest
// cost too much. It is collective.
func (j *Joiner) Join() error {
	s := j.State
	passes := mostPasses
	if j.Strict {
		passes = strictPasses
	}
	for range passes {
		pieces, err := graph.FindComponents(s.Env, s.Graph, s.Parts)
		if err != nil {
			return err
		}
		strays, err := j.findStrays(pieces)
		if j.Broken = len(strays) > 0; !j.Broken || err != nil {
			return err
		}
		if joined, err := j.joinAll(pieces, strays); err != nil {
			return err
		} else if !joined {
			return j.joinThoseThatFit(pieces, strays)
		}
		if j.Broken = false; s.Level.Depth > 0 && !j.Strict {
			break // any that this left are for the next level
		}
	}
	return nil
}

// joinAll joins the strays and restores the balance, or else changes nothing.
func (j *Joiner) joinAll(pieces *graph.Components, strays []stray) (joined bool, err error) {
	s := j.State
	before := s.Score
	if s.Best.Cost += s.Cut / Price; j.Strict {
		s.Best.Cost = math.MaxInt64
	}
	if err := j.move(pieces, strays); err != nil {
		return false, err
	}
	// Making room for much weight leaves rough borders.
	var e jet.Effort
	if s.Score.Excess > max(s.Goal.TotalMass()/int64(len(s.Loads))/32, 2*s.Goal.TotalMass()/s.Graph.Total()) {
		e = j.Effort
	}
	if err := j.Refiner.Balancer.Balance(); err != nil {
		return false, err
	}
	err = j.Refiner.Refine(e)
	s.Keep()
	return s.Score != before, err
}

// joinThoseThatFit joins the strays that their neighbours have room for.
func (j *Joiner) joinThoseThatFit(pieces *graph.Components, strays []stray) error {
	s := j.State
	if err := s.KnowAll(); err != nil {
		return err
	}
	slices.SortFunc(strays, func(a, b stray) int {
		return cmp.Or(cmp.Compare(a.weight, b.weight), cmp.Compare(a.label, b.label))
	})
	var fitting []stray
	taken := make([]int64, len(s.Loads))
	for _, piece := range strays {
		if s.Goal.Width == 1 && taken[piece.to]+piece.weight <= s.Room(int(piece.to)) {
			taken[piece.to] += piece.weight
			fitting = append(fitting, piece)
		}
	}
	if err := j.move(pieces, fitting); err != nil {
		return err
	}
	s.KeepIfBetter()
	return s.Revert()
}

// move moves strays to their neighbours. It is collective.
func (j *Joiner) move(pieces *graph.Components, strays []stray) error {
	s := j.State
	destinations := make(map[int64]int32, len(strays))
	for _, piece := range strays {
		destinations[piece.label] = piece.to + 1
	}
	moves := make([]int32, len(pieces.Label)) // 1 + each fragment's new part, or 0
	for f, label := range pieces.Label {
		moves[f] = destinations[label]
	}
	for v, f := range pieces.Fragment[:s.Graph.N] {
		if moves[f] > 0 {
			s.Move(int32(v), moves[f]-1)
		}
	}
	return s.Commit()
}

// findStrays has one rank compare the pieces of each part, and tell all.
func (j *Joiner) findStrays(pieces *graph.Components) ([]stray, error) {
	s := j.State
	contacts := j.contacts(pieces)
	keepers := make([]int32, len(contacts))
	for i, c := range contacts {
		keepers[i] = route.Keeper(c.part, s.Goal.Parts(), s.Graph.Comm.Size())
	}
	_, contacts, err := route.Deliver(s.Graph.Comm, keepers, contacts)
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
	return route.Joined(s.Graph.Comm, strays)
}

func (j *Joiner) contacts(pieces *graph.Components) []contact {
	s := j.State
	weights, pinned := make([]int64, len(pieces.First)), make([]bool, len(pieces.First))
	for v, f := range pieces.Fragment[:s.Graph.N] {
		if weights[f] += s.Level.Masses[v]; !s.Level.Free(int32(v)) {
			pinned[f] = true
		}
	}
	var (
		contacts []contact
		seen     idmap.Numbering
	)
	add := func(f, other int32, weight int64) {
		i := seen.Add(graph.Pair(f, other))
		if int(i) == len(contacts) {
			contacts = append(contacts, contact{pieces.Label[f], s.Parts[pieces.First[f]], other, 0, pinned[f]})
		}
		contacts[i].weight += weight
	}
	for f, v := range pieces.First {
		if int(v) < s.Graph.N {
			add(int32(f), s.Parts[v], weights[f])
		}
	}
	for _, e := range s.Border {
		if e.To >= 0 {
			add(pieces.Fragment[e.Vertex], e.To, e.Outside)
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
				weight, piece.pinned = weight+c.weight, piece.pinned || c.pinned
			}
			if other := toOne[0].other; other == piece.from {
				piece.weight = weight
			} else if weight > strongest {
				piece.to, strongest = other, weight
			}
		}
		pieces = append(pieces, piece)
	}
	slices.SortStableFunc(pieces, func(a, b stray) int {
		return cmp.Or(cmp.Compare(kway.Bit(b.pinned), kway.Bit(a.pinned)), cmp.Compare(b.weight, a.weight))
	})
	strays := slices.DeleteFunc(pieces[1:], func(piece stray) bool { return piece.to < 0 || piece.pinned })
	return strays[:min(len(strays), mostStrays)]
}

// runs yields the longest stretches of items that have one key.
func runs[T any](items []T, key func(T) int64) iter.Seq[[]T] {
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
