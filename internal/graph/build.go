package graph

import (
	"iter"
	"math"
	"slices"

	"github.com/meander/meander/internal/scratch"
	"github.com/meander/meander/mpi"
)

// Build returns the graph in which this rank's vertex i is its point i. Loops
// are dropped. It is collective, and returns [ErrInconsistent] on all ranks or
// on none.
func Build(c *mpi.Comm, r Rows, scale Scale) (*Graph, error) {
	if err := r.check(c); err != nil {
		return nil, err
	}
	return assemble(c, len(r.IDs), scale, source{Rows: r})
}

// source is rows and the vertices that they become.
type source struct {
	Rows
	places []int32 // negative for a row that is left out; nil for 0, 1, 2, …
}

// vertices yields each row that is not left out, and its vertex.
func (s source) vertices() iter.Seq2[int, int32] {
	return func(yield func(int, int32) bool) {
		for i := range s.IDs {
			v := int32(i)
			if s.places != nil {
				v = s.places[i]
			}
			if v >= 0 && !yield(i, v) {
				return
			}
		}
	}
}

type builder struct {
	g        *Graph
	sources  []source
	vertices *Table  // from id to vertex
	ghostIDs []int64 // the neighbours that are not among the rows
	// The vertices next to a ghost are the ones that other ranks will ask for.
	askedIDs, askedNumbers []int64
	longest                int32
	loops                  bool
}

// assemble builds a graph of n vertices on this rank, from rows that have been
// checked. It is collective.
func assemble(c *mpi.Comm, n int, scale Scale, sources ...source) (*Graph, error) {
	g, err := numbered(c, n)
	if err != nil {
		return nil, err
	}
	b := builder{g: g, sources: sources}
	b.nameVertices()
	g.adjacent = scratch.Make[int32](int(g.offsets[n]))
	for _, s := range sources {
		b.translate(s)
	}
	b.weigh(scale)
	if b.loops {
		g.dropLoops()
	}
	d, err := newDirectory(c, b.askedIDs, b.askedNumbers)
	if err != nil {
		return nil, err
	}
	ghosts, err := d.lookUp(b.ghostIDs)
	if err != nil {
		return nil, err
	}
	return g, g.connect(ghosts)
}

// nameVertices fills the table and the offsets.
func (b *builder) nameVertices() {
	lo, hi := int64(math.MaxInt64), int64(math.MinInt64)
	for _, s := range b.sources {
		for i := range s.vertices() {
			lo, hi = min(lo, s.IDs[i]), max(hi, s.IDs[i])
		}
	}
	b.vertices = newTable(lo, hi, b.g.N)
	offsets := b.g.offsets
	for _, s := range b.sources {
		for i, v := range s.vertices() {
			b.vertices.Add(s.IDs[i], v)
			offsets[v+1] = int32(s.Offsets[i+1] - s.Offsets[i])
		}
	}
	for v := range b.g.N {
		b.longest = max(b.longest, offsets[v+1])
		offsets[v+1] += offsets[v]
	}
}

// translate turns the neighbours' ids into vertices, and makes ghosts of those
// that are not here.
func (b *builder) translate(s source) {
	base, direct := b.vertices.base, b.vertices.direct
	for i, v := range s.vertices() {
		row, highest := b.g.Neighbors(v), int32(0)
		for j, id := range s.Neighbors[s.Offsets[i]:][:len(row)] {
			var u int32
			if at := uint64(id - base); at < uint64(len(direct)) && direct[at] != 0 {
				u = direct[at] - 1
			} else {
				u = b.vertexOrGhost(id)
			}
			row[j], highest = u, max(highest, u)
			if u == v {
				b.loops = true
			}
		}
		if int(highest) >= b.g.N {
			b.askedIDs, b.askedNumbers = append(b.askedIDs, s.IDs[i]), append(b.askedNumbers, b.g.Number(v))
		}
	}
}

func (b *builder) vertexOrGhost(id int64) int32 {
	next := int32(b.g.N + len(b.ghostIDs))
	v := b.vertices.Add(id, next)
	if v == next {
		b.ghostIDs = append(b.ghostIDs, id)
	}
	return v
}

func (b *builder) weigh(scale Scale) {
	g := b.g
	if !slices.ContainsFunc(b.sources, func(s source) bool { return len(s.Weights) > 0 }) {
		g.uniform = slices.Repeat([]int64{scale.Fixed(1)}, int(b.longest))
		return
	}
	g.weights = scratch.Make[int64](len(g.adjacent))
	for _, s := range b.sources {
		for i, v := range s.vertices() {
			_, row := g.Edges(v)
			for j := range row {
				row[j] = scale.Fixed(s.Weights[s.Offsets[i]+int64(j)])
			}
		}
	}
}

func (g *Graph) dropLoops() {
	var kept, e int32
	for v := range int32(g.N) {
		for ; e < g.offsets[v+1]; e++ {
			if g.adjacent[e] == v {
				continue
			}
			g.adjacent[kept] = g.adjacent[e]
			if g.weights != nil {
				g.weights[kept] = g.weights[e]
			}
			kept++
		}
		g.offsets[v+1] = kept
	}
	g.adjacent = g.adjacent[:kept]
}
