package partition

// Balance says how evenly the weight is spread. It is the same on every rank.
type Balance struct {
	// Loads is the weight of each part.
	Loads []float64
	// Imbalance is the largest ratio of a part's load to its target: 1 is
	// perfect. Where all weights are 0 it compares numbers of points.
	Imbalance float64
	// EmptyParts is the number of parts without a point.
	EmptyParts int
}

// Movement is what changes part, over all ranks.
type Movement struct {
	// Points and Weight are the number and the weight of the points that move.
	Points int64
	Weight float64
	// Floor is the weight by which the parts exceeded their limit before the
	// call. No method can meet the tolerance by moving less.
	Floor float64
}

// Result is a partition. Parts and Positions describe the calling rank's
// points, in the order given; the other fields are the same on every rank.
type Result struct {
	// Parts is each point's part, from 0.
	Parts []int32
	// Positions is each point's place on the curve among the points of all
	// ranks, from 0. It is nil unless [Options.Positions] is set.
	Positions []int64
	Balance
	// Unavoidable reports that Imbalance is above the tolerance because no
	// ranges of the curve can meet it: the points are too few or too heavy.
	Unavoidable bool
	// Moved is what Repartition or Refine moves.
	Moved Movement
	// Cuts answers which part owns a place. It is nil where the parts are not
	// ranges of the curve, and its methods then return [ErrNoCuts].
	Cuts *Cuts
}
