package problem

// A Method divides points into parts. It is a struct of its settings and its
// work space, and no result depends on an earlier call.
type Method interface {
	// Partition sets the part of each local point, whatever parts held. The
	// problem has at least one point on some rank. It is collective.
	Partition(env Env, p *Problem, parts []int32) (Outcome, error)
	// Release gives the work space back.
	Release()
}

// An Improver is a method that can start from given parts.
type Improver interface {
	Method
	// Improve replaces parts by balanced ones, and moves little away from
	// p.Current. A part at or beyond p.Parts() is being closed, here as in
	// p.Current. Where that is nil, moving is free. It is collective.
	Improve(env Env, p *Problem, parts []int32) (Outcome, error)
}

// A LazyImprover can tell whether parts may stay before it writes to them.
type LazyImprover interface {
	// ImproveLazily is Improve where p.Current may be parts itself. Before it changes
	// parts it calls [Given.Detach].
	ImproveLazily(env Env, p *Problem, parts []int32, given *Given) (Outcome, error)
}

// Step is the Partition or the Improve of some method.
type Step func(env Env, p *Problem, parts []int32) (Outcome, error)

// Outcome is what a method knows of its parts. All its fields are optional, and
// all but Positions are the same on every rank.
type Outcome struct {
	// Loads is what each part holds of the first weight.
	Loads []Load
	// Given is the same for the parts that Improve was given, with one more entry for those
	// being closed. Moved is what has left them, and Kept reports that none did. A method
	// that wraps another must not pass these on for other parts.
	Given []Load
	Moved *Load
	Kept  bool
	// Reshaped reports that Improve was given parts of another shape than its own.
	Reshaped bool
	// Unavoidable reports that the tolerance is out of the method's reach.
	Unavoidable bool
	// Locator tells which part owns a place.
	Locator Locator
	// Positions is each local point's place on the curve.
	Positions []int64
	// EdgeCut is the weight of the edges between parts, in the caller's units.
	EdgeCut *float64
	// Disconnected says why parts that should be connected are not.
	Disconnected string
	// Describe gives the outcome for the parts of the problem's Source, whose
	// points took the parts of those that stood for them. It is collective.
	Describe func(source *Problem, parts []int32) (Outcome, error)
}

// A Locator answers without communication which part owns a place. It never
// changes, and is safe for concurrent use. Its arguments have the right
// dimension and no NaN, but may lie outside the bounds or at infinity.
type Locator interface {
	// Dim returns the number of coordinates of a point.
	Dim() int
	// Parts returns the number of parts, empty ones included.
	Parts() int
	// Bounds returns a copy of the box that was divided.
	Bounds() Box
	// Owner returns the part that owns a point. It is never an empty part.
	Owner(point []float64) int32
	// Touching returns, in ascending order, the parts that may own some point
	// of a box. It never misses one.
	Touching(box Box) []int32
	// MarshalBinary returns the saved form.
	MarshalBinary() ([]byte, error)
}

// BoxOf returns the box of a part, if the locator's parts are boxes. Such a locator
// has a method Box with these results.
func BoxOf(l Locator, part int32) (box Box, ok bool) {
	if boxes, ok := l.(interface{ Box(int32) (Box, bool) }); ok {
		return boxes.Box(part)
	}
	return Box{}, false
}

// Solve sets parts by improving on start, or from nothing if that is nil. start is
// nil on all ranks or on none. It is collective.
func Solve(env Env, m Improver, p *Problem, start, parts []int32) (Outcome, error) {
	if start == nil {
		return m.Partition(env, p, parts)
	}
	copy(parts, start)
	return m.Improve(env, p, parts)
}

// ImproveInPlace is [LazyImprover.ImproveLazily] for any method. It is collective.
func ImproveInPlace(env Env, m Improver, p *Problem, parts []int32, given *Given) (Outcome, error) {
	if lazy, ok := m.(LazyImprover); ok {
		return lazy.ImproveLazily(env, p, parts, given)
	}
	given.Preserve(p)
	return m.Improve(env, p, parts)
}
