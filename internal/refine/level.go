package refine

import (
	"slices"

	"github.com/meander/meander/internal/graph"
)

var (
	// Coarsening stops at verticesPerPart, but at no fewer than fewestVertices.
	verticesPerPart = int64(30)
	fewestVertices  = int64(2000)
	// mostGathered bounds the coarsest level that every rank may hold whole.
	mostGathered = int64(1 << 19)
)

// level is the graph at one coarseness. Its slices cover the owned vertices.
type level struct {
	g       *graph.Graph
	weights []int64
	parts   []int32 // as given
	// classes keep apart the vertices of different blocks or homes.
	classes []int32
	// A vertex outside its home costs its toll. Both are nil if moves are free.
	home  []int32
	tolls []int64
	// coarser is each vertex's place on the next level.
	coarser []int32

	finest bool
	mends  bool // stray pieces are looked for
	effort effort
}

func (r *refiner) finestLevel() *level {
	l := &level{g: r.Graph.Graph, weights: r.Weights, parts: r.Parts, classes: r.Graph.Blocks, finest: true}
	if r.MoveCost > 0 {
		l.home, l.tolls, l.classes = r.Home, slices.Repeat([]int64{r.MoveCost}, l.g.N), make([]int32, l.g.N)
		var classes graph.Distinct
		for v, block := range r.Graph.Blocks {
			l.classes[v] = classes.Index(graph.Pair(block, l.home[v]))
		}
	}
	return l
}

func (r *refiner) coarsestSize() int64 {
	return max(verticesPerPart*int64(len(r.Targets)), fewestVertices)
}

func (r *refiner) largestGathered() int64 { return min(4*r.coarsestSize(), mostGathered) }

// coarsen returns ever coarser levels, from the finest on. It is collective.
func (r *refiner) coarsen(l *level) ([]*level, error) {
	levels := []*level{l}
	heaviest := r.total / r.coarsestSize() * int64(25) / 10
	for l.g.Total() > r.coarsestSize() {
		coarse, err := l.contract(heaviest)
		if err != nil {
			return nil, err
		}
		if 10*coarse.g.Total() > 9*l.g.Total() {
			break
		}
		l, levels = coarse, append(levels, coarse)
	}
	for i, l := range levels {
		l.effort = effort{12, 4, int64(8)}
		if i == 0 {
			l.effort = effort{16, 4, int64(6)}
		}
		l.mends = i == len(levels)-1 || i == 2
	}
	return levels, nil
}

// contract returns the next level, whose vertices weigh at most heaviest unless
// they did before. It is collective.
func (l *level) contract(heaviest int64) (*level, error) {
	clusters := l.g.Cluster(l.weights, l.classes, heaviest)
	n := len(clusters.Weights)
	g, err := l.g.Contract(clusters.Of, n)
	if err != nil {
		return nil, err
	}
	l.coarser = clusters.Of
	coarse := &level{g: g, weights: clusters.Weights, classes: clusters.Classes, parts: make([]int32, n)}
	for v, c := range l.coarser {
		coarse.parts[c] = l.parts[v]
	}
	if l.home != nil {
		coarse.home, coarse.tolls = make([]int32, n), make([]int64, n)
		for v, c := range l.coarser {
			coarse.home[c] = l.home[v]
			coarse.tolls[c] += l.tolls[v]
		}
	}
	return coarse, nil
}

// toll returns what it costs for v to be in a part.
func (l *level) toll(v, part int32) int64 {
	if l.home == nil || l.home[v] == part {
		return 0
	}
	return l.tolls[v]
}

// grain returns the mean weight of a level's vertices.
func (r *refiner) grain(l *level) int64 { return max(1, r.total/l.g.Total()) }

// limitsOn returns the limits for a level. A coarse one gets room for its
// grain, since finer levels can settle the difference more cheaply.
func (r *refiner) limitsOn(l *level) []int64 {
	if l.finest {
		return r.Limits
	}
	limits := slices.Clone(r.Limits)
	for part, target := range r.Targets {
		if target > 0 {
			limits[part] = max(limits[part], target+r.grain(l)*int64(10)/10)
		}
	}
	return limits
}
