package hilbert

import "slices"

// maxTableDim is the largest dimension that has tables. The curve has 4
// orientations in 2-D and 24 in 3-D, but 192 in 4-D.
const maxTableDim = 3

// orientation is the product of the genes met so far. Carrying it from level to
// level, rather than moving the point, makes encoding a finite-state machine,
// and every table in this package is a listing of that machine.
type orientation struct {
	dim     int
	axes    [maxTableDim]int // the point's axis that stands in each place
	reverse uint64           // the point's axes that are reversed
}

// descend returns the quadrant at a corner of the point's own frame, and the
// orientation within it.
func (o orientation) descend(corner uint64) (digit uint64, next orientation) {
	var turned uint64
	for _, axis := range o.axes[:o.dim] {
		turned = turned<<1 | (corner^o.reverse)>>(o.dim-1-axis)&1
	}
	digit = quadrant(turned, o.dim)
	g := geneOf(digit, o.dim)
	for place, axis := range o.axes[:o.dim] {
		o.reverse ^= g.reverse >> (o.dim - 1 - place) & 1 << (o.dim - 1 - axis)
	}
	o.axes[0], o.axes[g.exchange] = o.axes[g.exchange], o.axes[0]
	return digit, o
}

// transition is one step of the machine. States are indices of orientations.
type transition struct {
	digit uint64
	next  int
}

// machine lists the curve's orientations, and the transition from each at each
// corner. State 0 is the whole curve's. State 1 is that of its quadrant 0, with
// x_n and x_1 exchanged, so the O(k) skip starts in state 0 or 1.
func machine(dim int) (states []orientation, transitions [][]transition) {
	states = []orientation{{dim: dim, axes: [maxTableDim]int{0, 1, 2}}}
	for state := 0; state < len(states); state++ {
		row := make([]transition, 1<<dim)
		for corner := range row {
			digit, next := states[state].descend(uint64(corner))
			if !slices.Contains(states, next) {
				states = append(states, next)
			}
			row[corner] = transition{digit, slices.Index(states, next)}
		}
		transitions = append(transitions, row)
	}
	return states, transitions
}
