package graph

// Clustering gathers a rank's vertices into small connected clusters.
type Clustering struct {
	// Of is the cluster of each owned vertex. Clusters are numbered in the
	// order of their first members.
	Of []int32
	// Weights and Classes are those of the clusters.
	Weights []int64
	Classes []int32
}

// Cluster visits the vertices in order, and joins each that is still alone to
// the neighbour, or the neighbour's cluster, with the most edge weight for its
// own weight. Only vertices of one class are joined, up to heaviest in all.
//
// Ties go by index and not by place in the row, so the answer for a class
// depends only on the order of its vertices. Cluster is not collective.
func (g *Graph) Cluster(weights []int64, classes []int32, heaviest int64) Clustering {
	c := Clustering{
		Of:      make([]int32, g.N),
		Weights: make([]int64, 0, g.N),
		Classes: make([]int32, 0, g.N),
	}
	for v := range c.Of {
		c.Of[v] = -1
	}
	n := int32(g.N)
	for v := range n {
		if c.Of[v] >= 0 {
			continue
		}
		mate, best := int32(-1), -1.0
		class, own := classes[v], weights[v]
		neighbors, edgeWeights := g.Edges(v)
		for j, u := range neighbors {
			if u >= n || classes[u] != class {
				continue
			}
			weight := weights[u]
			if cluster := c.Of[u]; cluster >= 0 {
				weight = c.Weights[cluster]
			}
			if weight+own > heaviest {
				continue
			}
			if rating := float64(edgeWeights[j]) / float64(weight+1); rating > best || rating == best && u < mate {
				mate, best = u, rating
			}
		}
		if mate >= 0 && c.Of[mate] >= 0 {
			c.Of[v] = c.Of[mate]
			c.Weights[c.Of[v]] += own
			continue
		}
		c.Of[v] = int32(len(c.Weights))
		if mate >= 0 {
			c.Of[mate], own = c.Of[v], own+weights[mate]
		}
		c.Weights, c.Classes = append(c.Weights, own), append(c.Classes, class)
	}
	return c
}
