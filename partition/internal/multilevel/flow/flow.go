package flow

import (
	"slices"

	"github.com/meander/meander/partition/internal/graph"
	"github.com/meander/meander/partition/internal/multilevel/kway"
)

// mostRounds bounds a sweep, where some part has very many neighbours.
const mostRounds = 24

// Refiner lowers the cut of one state.
type Refiner struct {
	State *kway.State
	// Layers is the depth of a band on each side of the border.
	Layers int
	// Seed varies the order of the pairs.
	Seed uint64

	pairs    []int64 // that this rank has seen to touch, and that are still to do
	partners []int32 // by part, or -1
	choices  []int64 // by part: a lot, and then the other part
	// By part: the vertices in its band, and those that each thread has added to that.
	sizes    []int64
	added    [][]int64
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
	if err := r.findPairs(); err != nil {
		return err
	}
	r.sizes = make([]int64, s.Goal.Parts())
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
