package partition

// Method is the way the cuts are found. Every method gives the same parts.
type Method int

const (
	// Sort orders all points along the curve with a distributed sample sort.
	Sort Method = iota
	// Select finds the cuts from weighted histograms and leaves the points
	// where they are. It is faster and smaller than Sort, and falls back to it
	// when the call needs the whole order.
	Select
)

// Frame is the way the curve's cube is laid over the points.
type Frame int

const (
	// Aligned follows the coordinate axes.
	Aligned Frame = iota
	// Inertial follows the points' principal axes, so that a tilted plate gets
	// the 2-D curve and a slanted pipe is cut across.
	Inertial
)

// DefaultTolerance is the tolerance that a zero [Options.Tolerance] stands for.
const DefaultTolerance = 1.03

// Options are the settings of a call. The zero value asks for one equal part a
// rank. All fields but Threads must be the same on every rank.
type Options struct {
	// Parts is the number of parts. 0 means len(Sizes) if there are sizes, and
	// otherwise the number of ranks.
	Parts int
	// Sizes are the parts' relative target loads; they need not sum to 1.
	// A part of size 0 stays empty. Without them all parts are equal.
	Sizes []float64
	// Method is the way the cuts are found.
	Method Method
	// Frame is the way the curve is laid over the points.
	Frame Frame
	// Bounds fixes the box that the curve fills, in place of the points' own.
	// Points outside count as the nearest point inside. It needs the Aligned
	// frame.
	Bounds Box
	// Positions asks for [Result.Positions].
	Positions bool
	// Threads is the number of cores that this rank may use. 0 means 1.
	Threads int
	// Tolerance is the imbalance that Repartition and Refine accept, at
	// least 1. 0 means [DefaultTolerance].
	Tolerance float64
	// MoveCost is what Refine charges for each point that ends away from its
	// [Graph.Home], in units of edge weight.
	MoveCost float64
}
