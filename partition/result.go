package partition

import "github.com/meander/meander/partition/internal/problem"

// Balance says how evenly the weight is spread. It is the same on every rank.
type Balance struct {
	// Loads is the weight of each part. Of several weights, it is the first.
	Loads []float64
	// Imbalance is the largest ratio of a part's load to its target: 1 is
	// perfect. Where all weights are 0 it compares numbers of points. Of several
	// weights, it is the worst.
	Imbalance float64
	// EmptyParts is the number of parts without a point.
	EmptyParts int
	// ByWeight has the balance of each weight by itself, if there are several.
	ByWeight []Balance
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

// Result is a partition. Parts, Positions and NeighborParts describe the calling
// rank's points, in the order given; the other fields are the same on every rank.
type Result struct {
	// Parts is each point's part, from 0.
	Parts []int32
	// Positions is each point's place on the curve among the points of all
	// ranks, from 0. It is nil unless [Options.Positions] is set.
	Positions []int64
	// NeighborParts runs beside the graph's Neighbors, and has the part of each.
	// It is nil unless [Options.NeighborParts] is set.
	NeighborParts []int32
	Balance
	// Unavoidable reports that Imbalance is above the tolerance, because the
	// points are too few, too heavy or too constrained. For the curve that is
	// proved: no ranges can meet it. Any other method has tried and failed.
	Unavoidable bool
	// Unmet lists which of several weights are above the tolerance.
	Unmet []int
	// EdgeCut is the weight of the edges between parts, if there is a graph.
	EdgeCut float64
	// Disconnected says why some part is in pieces despite [Options.Connected].
	// It is empty if none is.
	Disconnected string
	// Moved is what leaves its current part, and MovedSize is the sum of its
	// [Input.MoveSizes].
	Moved     Movement
	MovedSize float64
	// Cuts answers which part owns a place. It is nil where the parts have no
	// simple shape, as after refinement, and its methods then return [ErrNoCuts].
	Cuts *Cuts
}

// measureBalance reports on parts. known is nil, or their loads of the first
// weight. It also lists the weights that miss the tolerance. It is collective.
func (c *call) measureBalance(parts []int32, known []problem.Load) (b Balance, unmet []int, err error) {
	p := c.problem
	each := make([]Balance, c.opt.WeightCount)
	for i, w := range p.Weights {
		loads := known
		if i > 0 || loads == nil {
			if loads, err = w.Loads(c.env, parts, p.Parts()); err != nil {
				return b, nil, err
			}
		}
		if each[w.Column] = balanceOf(p.Targets, w, loads[:p.Parts()]); p.Targets.Excess(loads, p.Tolerance) > 0 {
			unmet = append(unmet, w.Column)
		}
	}
	if len(each) == 1 {
		return each[0], nil, nil
	}
	b = Balance{EmptyParts: each[p.Weights[0].Column].EmptyParts, ByWeight: each}
	for i := range each {
		if each[i].Loads == nil { // the weight is zero everywhere
			each[i] = Balance{Loads: make([]float64, p.Parts()), Imbalance: 1, EmptyParts: b.EmptyParts}
		}
		b.Loads, b.Imbalance = each[0].Loads, max(b.Imbalance, each[i].Imbalance)
	}
	return b, unmet, nil
}

func balanceOf(targets problem.Targets, w *problem.Weights, loads []problem.Load) Balance {
	b := Balance{Loads: make([]float64, len(loads)), Imbalance: targets.Imbalance(loads)}
	for part, load := range loads {
		if b.Loads[part] = w.Float(load.Weight); load.Count == 0 {
			b.EmptyParts++
		}
	}
	return b
}

// measureMovement fills in what moves between two partitions. It is collective.
func (c *call) measureMovement(r *Result, before []int32, o problem.Outcome) (err error) {
	p, w, loads := c.problem, c.problem.Weights[0], o.Given
	if loads == nil {
		if loads, err = w.Loads(c.env, before, p.Parts()); err != nil {
			return err
		}
	}
	if r.Moved.Floor = w.Float(p.Targets.Excess(loads, p.Tolerance)); o.Kept {
		return nil
	}
	var moved problem.Load
	if o.Moved != nil {
		moved = *o.Moved
	} else if moved, err = c.given.Moved(c.env, w, before, r.Parts); err != nil {
		return err
	}
	r.Moved.Points, r.Moved.Weight = moved.Count, w.Float(moved.Weight)
	if p.MoveSizes != w {
		moved, err = c.given.Moved(c.env, p.MoveSizes, before, r.Parts)
	}
	r.MovedSize = p.MoveSizes.Float(moved.Weight)
	return err
}
