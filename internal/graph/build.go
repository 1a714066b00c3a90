package graph

import (
	"cmp"
	"slices"

	"github.com/meander/meander/mpi"
)

// Build returns the graph in which this rank's vertex i is its point i. Loops
// are dropped. It is collective, and returns [ErrInconsistent] on all ranks or
// on none.
func Build(c *mpi.Comm, r Rows, scale Scale) (*Graph, error) {
	if ok, err := r.mutual(c); !ok || err != nil {
		return nil, cmp.Or(err, ErrInconsistent)
	}
	return assemble(c, r, nil, scale)
}

// assemble builds the graph in which point i is vertex places[i], or vertex i
// if places is nil. The rows of all ranks together must be mutual.
func assemble(c *mpi.Comm, r Rows, places []int32, scale Scale) (*Graph, error) {
	g, err := numbered(c, len(r.IDs))
	if err != nil {
		return nil, err
	}
	b := builder{g: g, rows: r, places: places, vertices: tableFor(r.IDs)}
	repeats := b.nameVertices()
	b.translate()
	b.weigh(scale)
	if b.loops {
		g.dropLoops()
	}
	var ghosts []int64
	if c.Size() > 1 {
		if ghosts, repeats, err = b.locateGhosts(); err != nil {
			return nil, err
		}
	}
	if bad, err := onAnyRank(c, repeats); bad || err != nil {
		return nil, cmp.Or(err, ErrInconsistent)
	}
	return g, g.connect(ghosts)
}

type builder struct {
	g        *Graph
	rows     Rows
	places   []int32
	vertices *Table  // from id to vertex
	ghostIDs []int64 // the neighbours that are not among the rows
	longest  int32
	loops    bool
}

func (b *builder) vertex(point int) int32 {
	if b.places == nil {
		return int32(point)
	}
	return b.places[point]
}

// nameVertices fills the table and the offsets, and reports whether ids repeat.
func (b *builder) nameVertices() (repeats bool) {
	offsets := b.g.offsets
	for i, id := range b.rows.IDs {
		v := b.vertex(i)
		if b.vertices.Add(id, v) != v {
			repeats = true
		}
		offsets[v+1] = int32(b.rows.Offsets[i+1] - b.rows.Offsets[i])
	}
	for v := range b.g.N {
		b.longest = max(b.longest, offsets[v+1])
		offsets[v+1] += offsets[v]
	}
	return repeats
}

// translate turns the neighbours' ids into vertices, and makes ghosts of those
// that are not here.
func (b *builder) translate() {
	g, r := b.g, b.rows
	g.adjacent = make([]int32, len(r.Neighbors))
	base, direct := b.vertices.base, b.vertices.direct
	for i := range r.IDs {
		v := b.vertex(i)
		row := g.Neighbors(v)
		for j, id := range r.Neighbors[r.Offsets[i]:][:len(row)] {
			var u int32
			if at := uint64(id - base); at < uint64(len(direct)) && direct[at] != 0 {
				u = direct[at] - 1
			} else {
				u = b.vertexOrGhost(id)
			}
			row[j] = u
			if u == v {
				b.loops = true
			}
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
	g, r := b.g, b.rows
	if len(r.Weights) == 0 {
		g.uniform = slices.Repeat([]int64{scale.Fixed(1)}, int(b.longest))
		return
	}
	g.weights = make([]int64, len(r.Weights))
	for i := range r.IDs {
		_, row := g.Edges(b.vertex(i))
		for j := range row {
			row[j] = scale.Fixed(r.Weights[r.Offsets[i]+int64(j)])
		}
	}
}

// locateGhosts returns the ghosts' numbers, and whether this rank saw an id
// twice. It is collective.
func (b *builder) locateGhosts() (ghosts []int64, repeats bool, err error) {
	numbers := make([]int64, b.g.N)
	for i := range numbers {
		numbers[i] = b.g.Number(b.vertex(i))
	}
	d, err := newDirectory(b.g.Comm, b.rows.IDs, numbers)
	if err != nil {
		return nil, false, err
	}
	ghosts, err = d.lookUp(b.ghostIDs)
	return ghosts, d.repeats, err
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
