package graph

import "github.com/meander/meander/internal/kernel/fixed"

// Rows are one rank's points and their neighbours, as a user gives them. The
// offsets must rise from 0 to the number of neighbours.
type Rows struct {
	IDs []int64
	// Neighbors[Offsets[i]:Offsets[i+1]] are the ids next to point i.
	Offsets, Neighbors []int64
	// Weights runs beside Neighbors. It may be empty, on all ranks alike.
	Weights []float64
}

// Rows returns those of the owned vertices, with their numbers for ids, and the scale
// that makes integers of their weights again.
func (g *Graph) Rows() (Rows, fixed.Scale) {
	r := Rows{Offsets: []int64{0}}
	for v := range int32(g.N) {
		neighbors, weights := g.Edges(v)
		for j, u := range neighbors {
			r.Neighbors, r.Weights = append(r.Neighbors, g.Number(u)), append(r.Weights, float64(weights[j]))
		}
		r.IDs, r.Offsets = append(r.IDs, g.Number(v)), append(r.Offsets, int64(len(r.Neighbors)))
	}
	return r, fixed.NewScale(1<<(sumBits-1), sumBits) // which is 1
}
