package samplesort

import (
	"slices"

	"github.com/meander/meander/internal/route"
	"github.com/meander/meander/mpi"
	"github.com/meander/meander/partition/internal/histogram"
	"github.com/meander/meander/partition/internal/problem"
)

// This file has the first of two levels, as in AMS-sort (Axtmann, Bingmann, Sanders and
// Schulz, 2015). It gives each row of the grid of ranks one run of the order, which the
// row then sorts by itself. So messages and histograms grow with the root of the ranks.

// pointsPerMessage is the least for which one level is cheaper than moving the points twice.
const pointsPerMessage = 256

// A Movable is an Order whose points can go to other ranks.
type Movable interface {
	// Move sends all local points along a route, and returns the order of those that
	// arrive. They keep their keys and their tails. It is collective.
	Move(way *route.Route) (histogram.Order, error)
}

func needsTwoLevels(in histogram.Input) bool {
	_, movable := in.Order.(Movable)
	ranks := in.Env.Comm.Size()
	return movable && ranks > route.FewRanks && in.Census.Share(in.Env) < pointsPerMessage*int64(ranks)
}

// rowMove is how the points came to their rows.
type rowMove struct {
	way *route.Route
	// partsEqualKeys says that points with the same key may lie in two rows.
	partsEqualKeys bool
}

// moveToRows returns the points that come to this rank, as an input on its row. It is collective.
func (s *Sorter) moveToRows(in histogram.Input) (moved histogram.Input, m *rowMove, err error) {
	m = new(rowMove)
	in.Env.Clock.Enter("histogram")
	ranks, err := s.findRows(in, m)
	if err != nil {
		return in, nil, err
	}
	in.Env.Clock.Enter("exchange")
	if err := chooseRanks(in, ranks); err != nil {
		return in, nil, err
	}
	if m.way, err = route.New(in.Env.Comm, ranks); err != nil {
		return in, nil, err
	}
	weights := make([]int64, len(ranks))
	in.Weights.Fill(weights, 0)
	if weights, err = route.Send(m.way, weights, 1); err != nil {
		return in, nil, err
	}
	moved = histogram.Input{Env: in.Env, Weights: in.Weights.With(weights)}
	if moved.Order, err = in.Order.(Movable).Move(m.way); err != nil {
		return in, nil, err
	}
	if moved.Env.Comm, err = in.Env.Comm.Row(); err != nil {
		return in, nil, err
	}
	moved.Census, err = problem.Count(moved.Env, m.way.Arrivals())
	return moved, m, err
}

func rowCount(c *mpi.Comm) int {
	return (c.Size() + c.RowSize() - 1) / c.RowSize()
}

// findRows returns each local point's row. It is collective.
func (s *Sorter) findRows(in histogram.Input, m *rowMove) ([]int32, error) {
	c, rows := in.Env.Comm, make([]int32, in.Census.Local)
	share, bins := (in.Census.Total+int64(c.Size())-1)/int64(c.Size()), binsPerRank*rowCount(c)
	// A short last row cannot take as much extra as the others.
	perRow, shortest := share*int64(c.RowSize()), share*int64((c.Size()-1)%c.RowSize()+1)
	classify := func(v *histogram.Interval) (int32, int64) {
		start, count := v.Before.Count, v.Size.Count
		first, last, room := start/perRow, (start+count-1)/perRow, perRow
		if int(last) == rowCount(c)-1 {
			room = shortest
		}
		if first != last && count > room/splitSlack {
			return histogram.Undecided, 0
		}
		m.partsEqualKeys = m.partsEqualKeys || v.AmongEqualKeys()
		return int32((start + count/2) / perRow), 0
	}
	in.Weights = nil
	h, err := s.histogram.Take(in, 2*bins, bins, rows, nil)
	if err != nil {
		return nil, err
	}
	r, binLabels := h.Classify(classify)
	for r.Activate(h, binLabels, rows); err == nil && len(r.Undecided) > 0; {
		err = r.Round(bins, classify)
	}
	return rows, err
}

// chooseRanks replaces each point's row by a rank in it. A row deals the pieces that it
// gets to its ranks in the order of their senders, so points that are in place stay on
// or near their rank. Every piece counts as a little longer than it is, so that no rank
// gets a great many short ones. It is collective.
func chooseRanks(in histogram.Input, rows []int32) error {
	c := in.Env.Comm
	side, next := int64(c.RowSize()), make([]int64, rowCount(c))
	for _, row := range rows {
		if next[row] == 0 {
			next[row] = in.Census.Share(in.Env)/side + 1
		}
		next[row]++
	}
	lengths := slices.Clone(next)
	if err := mpi.ExScan(c, next); err != nil {
		return err
	}
	if err := mpi.AllReduce(c, lengths, mpi.Sum); err != nil {
		return err
	}
	for i, row := range rows {
		first := int64(row) * side
		rows[i] = int32(first + next[row]*min(side, int64(c.Size())-first)/lengths[row])
		next[row]++
	}
	return nil
}

// toOrigins returns values of the local points, given those of the points that came to
// the rows. It is collective.
func toOrigins[T any](m *rowMove, values []T) ([]T, error) {
	if m == nil {
		return values, nil
	}
	back := make([]T, m.way.Items())
	return back, route.Answer(m.way, back, values, 1)
}

// assignThroughRows is Assign where the points have moved to rows. It is collective.
func (s *Sorted) assignThroughRows(parts, firsts, labels []int32, positions []int64) error {
	values := make([]int32, len(s.keys))
	if err := s.assign(values, firsts, labels, positions); err != nil {
		return err
	}
	for part, i := range firsts {
		if firsts[part] = -1; i >= 0 {
			values[i] |= firstOfPart
		}
	}
	values, err := toOrigins(s.rows, values)
	for i, value := range values {
		take(parts, firsts, i, value)
	}
	return err
}
