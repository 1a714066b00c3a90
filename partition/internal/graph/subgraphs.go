package graph

import (
	"cmp"
	"slices"

	"github.com/meander/meander/internal/idmap"
	"github.com/meander/meander/internal/parallel"
	"github.com/meander/meander/internal/route"
	"github.com/meander/meander/mpi"
	"github.com/meander/meander/partition/internal/problem"
)

// Subgraphs are the graphs that the vertices of each label induce, each whole on
// one rank. Their vertices and rows are in order of number, so serial work on
// one gives the same answer on any ranks.
type Subgraphs struct {
	// Graphs are those of this rank, and Labels are theirs, in ascending order.
	Graphs []*Graph
	Labels []int32

	vertices []int32
	route    *route.Route // nil on a single rank
	starts   []int32      // of each graph in order
	order    []int32      // the arrivals, by graph
}

// link is an edge end on its way to another rank.
type link struct{ number, weight int64 }

// Split sends the vertices of each label below count to one rank. vertices are the
// owned ones that take part, in ascending order. labels covers the span, and is
// negative for the others. It is collective.
func Split(env problem.Env, g *Graph, vertices, labels []int32, count int) (s *Subgraphs, err error) {
	n := len(vertices)
	homes, numbers, offsets := make([]int32, n), make([]int64, n), make([]int64, n+1)
	links := parallel.Collect(env.Team, env.ThreadsForScattered(n), n, func(start, end int) []link {
		links := make([]link, 0, 4*(end-start))
		for j, v := range g.Visit(vertices[start:end]) {
			i, before := start+j, len(links)
			links = g.appendLinks(links, v, labels)
			homes[i], numbers[i], offsets[i+1] = route.Keeper(labels[v], count, g.Comm.Size()), g.Number(v), int64(len(links)-before)
		}
		return links
	})
	for i := range n {
		offsets[i+1] += offsets[i]
	}
	s = &Subgraphs{vertices: vertices}
	if labels = route.Picked(labels, vertices, 1); g.Comm.Size() > 1 {
		if s.route, labels, err = route.Deliver(g.Comm, homes, labels); err != nil {
			return nil, err
		}
		if offsets, links, err = route.SendRows(s.route, offsets, links); err != nil {
			return nil, err
		}
		if numbers, err = route.Send(s.route, numbers, 1); err != nil {
			return nil, err
		}
	}
	s.assemble(env, labels, count, numbers, offsets, links)
	return s, nil
}

// appendLinks appends v's edges to vertices of its label, in order.
func (g *Graph) appendLinks(links []link, v int32, labels []int32) []link {
	start := len(links)
	neighbors, weights := g.Edges(v)
	for j, u := range neighbors {
		if labels == nil || labels[u] == labels[v] {
			links = push(links, link{g.Number(u), weights[j]})
		}
	}
	row := links[start:]
	if len(row) > shortRow {
		slices.SortFunc(row, func(a, b link) int { return cmp.Or(cmp.Compare(a.number, b.number), cmp.Compare(a.weight, b.weight)) })
		return links
	}
	for i, l := range row {
		for ; i > 0 && (l.number < row[i-1].number || l.number == row[i-1].number && l.weight < row[i-1].weight); i-- {
			row[i] = row[i-1]
		}
		row[i] = l
	}
	return links
}

// shortRow is the most edges that are sorted by insertion, which is then much faster.
const shortRow = 32

func (s *Subgraphs) assemble(env problem.Env, labels []int32, count int, numbers, offsets []int64, links []link) {
	starts, order := Group(labels, count)
	s.order, s.starts = order, []int32{0}
	for label := range int32(count) {
		if starts[label] < starts[label+1] {
			s.Labels, s.starts = append(s.Labels, label), append(s.starts, starts[label+1])
		}
	}
	s.Graphs = make([]*Graph, len(s.Labels))
	self := mpi.Self()
	s.Each(env, func(_, i int) { s.Graphs[i] = induced(self, order[s.starts[i]:s.starts[i+1]], numbers, offsets, links) })
}

// induced returns the graph of some rows, whose links stay among them.
func induced(self *mpi.Comm, rows []int32, numbers, offsets []int64, links []link) *Graph {
	g, own := alone(self, len(rows)), route.Picked(numbers, rows, 1)
	lo, hi := idmap.Bounds(own)
	places := idmap.NewTable(lo, hi, len(own))
	for v, i := range rows {
		places.Add(own[v], int32(v))
		g.offsets[v+1] = g.offsets[v] + int32(offsets[i+1]-offsets[i])
	}
	g.adjacent, g.weights = make([]int32, 0, g.offsets[g.N]), make([]int64, 0, g.offsets[g.N])
	for _, i := range rows {
		for _, l := range links[offsets[i]:offsets[i+1]] {
			g.adjacent, g.weights = append(g.adjacent, places.Find(l.number)), append(g.weights, l.weight)
		}
	}
	return g
}

// Each calls body with the index of each subgraph. Those differ in size, so a thread,
// of which there are up to env.Threads, takes another whenever it is free.
func (s *Subgraphs) Each(env problem.Env, body func(thread, i int)) {
	n := len(s.Labels)
	env.Team.Share(max(1, min(env.Threads, n)), n, 1, func(thread int, pieces parallel.Pieces) {
		for start, end := range pieces {
			for i := start; i < end; i++ {
				body(thread, i)
			}
		}
	})
}

// Deal takes width values for each owned vertex, and returns those of each
// subgraph. It is collective.
func Deal[T any](s *Subgraphs, values []T, width int) (_ [][]T, err error) {
	arrived := route.Picked(values, s.vertices, width)
	if s.route != nil {
		if arrived, err = route.Send(s.route, arrived, width); err != nil {
			return nil, err
		}
	}
	arrived = route.Picked(arrived, s.order, width)
	dealt := make([][]T, len(s.Graphs))
	for i := range dealt {
		dealt[i] = arrived[int(s.starts[i])*width : int(s.starts[i+1])*width]
	}
	return dealt, nil
}

// Collect takes a value for each vertex of each subgraph, and returns those of the
// vertices that this rank sent. It is collective.
func Collect[T any](s *Subgraphs, dealt [][]T) ([]T, error) {
	answers := make([]T, len(s.order))
	if route.Scatter(answers, slices.Concat(dealt...), s.order, 1); s.route == nil {
		return answers, nil
	}
	values := make([]T, len(s.vertices))
	return values, route.Answer(s.route, values, answers, 1)
}
