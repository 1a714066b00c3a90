package flow

import (
	"slices"

	"github.com/meander/meander/internal/idmap"
	"github.com/meander/meander/mpi"
	"github.com/meander/meander/partition/internal/graph"
	"github.com/meander/meander/partition/internal/multilevel/kway"
)

const (
	// mostRounds bounds a sweep, where some part has very many neighbours.
	mostRounds = 24
	// handshakes is how often in a round the parts that are still single choose.
	handshakes = 4
)

// Refiner lowers the cut of one state.
type Refiner struct {
	State *kway.State
	// Layers is the depth of a band on each side of the border.
	Layers int
	// Seed varies the order of the pairs.
	Seed uint64

	pairs    []int64 // that this rank has seen to touch, and that are still to do
	partners []int32 // by part, or -1
	labels   []int32 // for the span: the lower part of a vertex's band, or -1
	members  []member
	band     []int32    // the owned vertices of all bands, ascending
	inBand   []uint64   // a bit for each owned vertex, while the band is sorted
	networks []*network // by thread
}

// member is what the network of a band needs to know of a vertex.
type member struct {
	// pull is how much more it costs in the higher part than in the lower, for its
	// edges out of the band and for moving.
	pull int64
	// layer counts from the border: down from -1 in the lower part, and up from 1.
	layer int32
}

// Refine runs one sweep over all pairs of neighbouring parts. It is collective.
func (r *Refiner) Refine() error {
	s := r.State
	r.findPairs()
	r.labels, r.members = slices.Repeat([]int32{-1}, s.Graph.Span()), make([]member, s.Graph.N)
	r.inBand = make([]uint64, s.Graph.N/64+1)
	for range max(1, min(s.Env.Threads, s.Goal.Parts())) {
		r.networks = append(r.networks, new(network))
	}
	for range mostRounds {
		if paired, err := r.pairOff(); err != nil {
			return err
		} else if !paired {
			break
		}
		if err := r.growBands(); err != nil {
			return err
		}
		if err := r.cutBands(); err != nil {
			return err
		}
		s.KeepIfBetter()
	}
	return s.Revert()
}

func (r *Refiner) findPairs() {
	s := r.State
	var pairs idmap.Numbering
	for i := range s.Border {
		if e := &s.Border[i]; e.To >= 0 {
			pairs.Add(graph.Pair(min(e.To, s.Parts[e.Vertex]), max(e.To, s.Parts[e.Vertex])))
		}
	}
	r.pairs = pairs.IDs
}

// pairOff finds a matching among the pairs that are still to do. Each part chooses
// the pair of the highest lot, and those that choose each other are partners. It is
// collective.
func (r *Refiner) pairOff() (paired bool, err error) {
	k := r.State.Goal.Parts()
	r.partners = slices.Repeat([]int32{-1}, k)
	choices := make([]int64, k) // the lot, and then the other part
	for range handshakes {
		clear(choices)
		for _, pair := range r.pairs {
			if a, b := graph.Unpair(pair); r.partners[a] < 0 && r.partners[b] < 0 {
				lot := int32(idmap.Mix(uint64(pair)+r.Seed)>>34) + 1
				choices[a], choices[b] = max(choices[a], graph.Pair(lot, b)), max(choices[b], graph.Pair(lot, a))
			}
		}
		if err := mpi.AllReduce(r.State.Graph.Comm, choices, mpi.Max); err != nil {
			return false, err
		}
		for a, choice := range choices {
			if lot, b := graph.Unpair(choice); lot > 0 && choices[b] == graph.Pair(lot, int32(a)) {
				r.partners[a], paired = b, true
			}
		}
	}
	r.pairs = slices.DeleteFunc(r.pairs, func(pair int64) bool {
		a, b := graph.Unpair(pair)
		return r.partners[a] == b
	})
	return paired, nil
}

// pull works out [member.pull].
func (r *Refiner) pull(v int32) int64 {
	s, lower := r.State, r.labels[v]
	higher := r.partners[lower]
	pull := s.MigrationCost(v, higher) - s.MigrationCost(v, lower)
	neighbors, weights := s.Graph.Edges(v)
	for j, u := range neighbors {
		pull += weights[j] * (kway.Bit(s.Parts[u] == lower) - kway.Bit(s.Parts[u] == higher)) & -kway.Bit(r.labels[u] < 0)
	}
	return pull
}

// cutBands moves each border to the best cut of its band. It is collective.
func (r *Refiner) cutBands() error {
	s := r.State
	s.Env.Team.Chunks(s.Threads(len(r.band)), len(r.band), func(_, start, end int) {
		for _, v := range s.Graph.Visit(r.band[start:end]) {
			r.members[v].pull = r.pull(v)
		}
	})
	bands, err := graph.Split(s.Env, s.Graph, r.band, r.labels, s.Goal.Parts())
	if err != nil {
		return err
	}
	members, err := graph.Deal(bands, r.members, 1)
	if err != nil {
		return err
	}
	weights, err := graph.Deal(bands, s.Level.Weights, s.Goal.Width)
	if err != nil {
		return err
	}
	crossing := make([][]bool, len(members))
	bands.Each(s.Env, func(thread, i int) {
		lower := bands.Labels[i]
		crossing[i] = r.networks[thread].improve(bands.Graphs[i], members[i], weights[i], r.window(lower, r.partners[lower]))
	})
	crosses, err := graph.Collect(bands, crossing)
	if err != nil {
		return err
	}
	for i, v := range r.band {
		if crosses[i] {
			s.Move(v, r.partners[s.Parts[v]])
		}
	}
	return s.Commit()
}

// window returns how much of each weight the lower part may gain from the higher.
// Neither may end further out of its bounds than it is.
func (r *Refiner) window(lower, higher int32) []interval {
	s := r.State
	window := make([]interval, s.Goal.Width)
	for i := range window {
		a, b := int(lower)*len(window)+i, int(higher)*len(window)+i
		w := interval{least: -max(s.Room(b), 0), most: max(s.Room(a), 0), scale: s.Goal.Scales[i]}
		if s.Floors != nil {
			w.least, w.most = max(w.least, min(s.Floors[a]-s.Loads[a], 0)), min(w.most, max(s.Loads[b]-s.Floors[b], 0))
		}
		window[i] = w
	}
	return window
}
