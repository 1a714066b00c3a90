package partition

// Points are one rank's share of the points. The slices are read in place,
// never changed and never kept. A rank with no points may pass the zero value.
type Points struct {
	// Dim is the number of coordinates of a point, at least 1. It must be
	// the same on all ranks, except that a rank without points may leave it 0.
	Dim int
	// Coords holds the points one after another: x0 y0 z0 x1 y1 z1 …
	Coords []float64
	// IDs order points that coincide, and should be unique over all ranks.
	// Without them a point's id is its position in rank order.
	IDs []int64
	// Weights are the points' costs, finite and not negative. Without them
	// every point costs 1.
	Weights []float64
	// Groups ties points together: those with the same value, on whichever
	// ranks, get the same part. A negative value leaves a point free.
	Groups []int64
}

// Graph is one rank's share of the points and their neighbours, in compressed
// rows. The slices are read in place, never changed and never kept. A rank
// with no points may pass the zero value.
type Graph struct {
	// IDs name the points and must be unique over all ranks. Without them a
	// point's id is its position in rank order.
	IDs []int64
	// Weights are the points' costs, as in [Points].
	Weights []float64
	// Neighbors[Offsets[i]:Offsets[i+1]] are the ids next to point i. Both
	// ends of an edge must list it.
	Offsets   []int64
	Neighbors []int64
	// EdgeWeights runs beside Neighbors, and must agree at both ends of an
	// edge. Without it every edge weighs 1.
	EdgeWeights []float64
	// Home is the part where each point's data lives now, for
	// [Options.MoveCost]. Without it, that is the part the point starts in.
	Home []int32
}

// Box is an axis-aligned box, with its faces included.
type Box struct {
	Min, Max []float64
}
