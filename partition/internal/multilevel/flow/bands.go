package flow

import (
	"math/bits"
	"slices"
	"sync"
	"sync/atomic"

	"github.com/meander/meander/internal/parallel"
	"github.com/meander/meander/mpi"
	"github.com/meander/meander/partition/internal/graph"
	"github.com/meander/meander/partition/internal/multilevel/kway"
)

// A band stops growing when it has this share of a part's vertices. Wider ones
// cost more than they gain.
const share = 0.08

// growBands labels the vertices near the borders between partners. It is collective.
func (r *Refiner) growBands() error {
	s, g := r.State, r.State.Graph
	s.Env.Team.Chunks(s.Threads(len(r.band)), len(r.band), func(_, start, end int) {
		for _, v := range r.band[start:end] {
			r.labels[v] = -1
		}
	})
	r.band = r.band[:0]
	defer r.sortBand()
	for _, part := range s.Ledger.Known {
		r.sizes[part] = 0
	}
	for layer, done := int32(1), 0; int(layer) <= r.Layers; layer++ {
		var found []int32
		if layer == 1 {
			found = r.seeds()
		} else {
			found, done = r.beyond(r.band[done:]), len(r.band)
		}
		added := r.addLayer(found, layer)
		if err := graph.Exchange(g, r.labels); err != nil {
			return err
		}
		if grown, err := r.countAdded(added); !grown || err != nil {
			return err
		}
	}
	return nil
}

// countAdded brings the sizes up to date, and reports whether any band has grown. It is collective.
func (r *Refiner) countAdded(added []int64) (grown bool, err error) {
	l := r.State.Ledger
	if err := kway.Reduce(l, mpi.Sum, added); err != nil {
		return false, err
	}
	for _, part := range l.Known {
		grown = grown || added[part] > 0
		r.sizes[part], added[part] = r.sizes[part]+added[part], 0
	}
	return l.Any(grown)
}

// addLayer adds vertices to the bands of the parts that have room. It returns how many it
// added to each, which must be cleared before the next layer.
func (r *Refiner) addLayer(found []int32, layer int32) []int64 {
	s, threads := r.State, r.State.Threads(len(found))
	for len(r.added) < threads {
		r.added = append(r.added, make([]int64, len(r.sizes)+8)[:len(r.sizes)]) // padded, to share no cache line
	}
	var mu sync.Mutex
	s.Env.Team.Chunks(threads, len(found), func(thread, start, end int) {
		joined, counts := found[start:start], r.added[thread]
		for _, v := range found[start:end] {
			if part := s.Parts[v]; float64(r.sizes[part]) < share*float64(s.Counts[part]) && r.join(v, part, layer) {
				joined = append(joined, v)
				counts[part]++
			}
		}
		mu.Lock()
		defer mu.Unlock()
		r.band = append(r.band, joined...)
	})
	for _, counts := range r.added[1:threads] {
		for _, part := range s.Ledger.Known {
			r.added[0][part], counts[part] = r.added[0][part]+counts[part], 0
		}
	}
	return r.added[0]
}

// join puts a vertex in its part's band, unless it may not join or some thread has put it there.
func (r *Refiner) join(v, part, layer int32) bool {
	lower := min(part, r.partners[part])
	if lower < 0 || !r.State.Level.Free(v) || !atomic.CompareAndSwapInt32(&r.labels[v], -1, lower) {
		return false
	}
	if r.members[v].layer = layer; lower == part {
		r.members[v].layer = -layer
	}
	return true
}

// sortBand marks the vertices and reads them off, which is quicker than comparing them.
func (r *Refiner) sortBand() {
	for _, v := range r.band {
		r.inBand[v>>6] |= 1 << (v & 63)
	}
	r.band = r.band[:0]
	for i, word := range r.inBand {
		for ; word != 0; word &= word - 1 {
			r.band = append(r.band, int32(64*i+bits.TrailingZeros64(word)))
		}
	}
	clear(r.inBand)
}

// seeds returns the vertices that are next to their part's partner.
func (r *Refiner) seeds() []int32 {
	s := r.State
	return parallel.Collect(s.Env.Team, s.Threads(len(s.Border)), len(s.Border), func(start, end int) (found []int32) {
		for i := start; i < end; i++ {
			e := &s.Border[i]
			partner := r.partners[s.Parts[e.Vertex]]
			if partner >= 0 && (e.To == partner || e.To >= 0 && e.Corner &&
				slices.ContainsFunc(s.Graph.Neighbors(e.Vertex), func(u int32) bool { return s.Parts[u] == partner })) {
				found = append(found, e.Vertex)
			}
		}
		return found
	})
}

// beyond returns the neighbours, in the same part, of a layer of the bands and of their
// ghosts. It may list one twice.
func (r *Refiner) beyond(layer []int32) []int32 {
	s, g := r.State, r.State.Graph
	found := parallel.Collect(s.Env.Team, s.Threads(len(layer)), len(layer), func(start, end int) []int32 {
		found := make([]int32, 0, 2*(end-start))
		for _, v := range g.Visit(layer[start:end]) {
			for _, u := range g.Neighbors(v) {
				if int(u) < g.N && s.Parts[u] == s.Parts[v] && r.labels[u] < 0 {
					found = append(found, u)
				}
			}
		}
		return found
	})
	for _, v := range g.Rim {
		for _, u := range g.Neighbors(v) {
			if int(u) >= g.N && r.labels[u] >= 0 && s.Parts[u] == s.Parts[v] {
				found = append(found, v)
			}
		}
	}
	return found
}
