package kway

import (
	"iter"
	"math"
	"slices"

	"github.com/meander/meander/partition/internal/multilevel/coarsen"
)

// Goal is what a partition should meet. It is the same on all ranks and levels.
//
// A bin is one weight of one part, and has the index part × Width + weight.
type Goal struct {
	// Width is the number of weights.
	Width int
	// Targets and Limits are each bin's ideal and greatest load. A part whose
	// targets are 0 is closed, and ends empty.
	Targets, Limits []int64
	// Totals are the sums of each weight, and Scales turn each into mass, of
	// which all weights have about the same total. With one weight it is 1.
	Totals []int64
	Scales []float64
	// Needed are the parts that may not end empty.
	Needed []bool
	// Floor is the fraction of its target under which a part should not fall. It
	// is 0 with several weights.
	Floor float64
	// Price is what a unit of move size costs outside its current part, on the
	// scale of the edge weights.
	Price float64
	// Ceiling is twice the cut that the result may not pass.
	Ceiling int64
}

// Parts returns the number of parts.
func (g *Goal) Parts() int { return len(g.Needed) }

// Bins yields those of some parts.
func (g *Goal) Bins(parts []int32) iter.Seq[int] {
	return func(yield func(int) bool) {
		for _, part := range parts {
			for bin := int(part) * g.Width; bin < int(part+1)*g.Width; bin++ {
				if !yield(bin) {
					return
				}
			}
		}
	}
}

// Open reports whether a part exists, and may hold anything.
func (g *Goal) Open(part int32) bool {
	return uint(part) < uint(g.Parts()) && g.Targets[int(part)*g.Width] > 0
}

// OpenParts lists the open parts.
func (g *Goal) OpenParts() (open []int32) {
	for part := range int32(g.Parts()) {
		if g.Open(part) {
			open = append(open, part)
		}
	}
	return open
}

// Mass converts an amount of one weight.
func (g *Goal) Mass(weight int, amount int64) int64 {
	if g.Width == 1 {
		return amount
	}
	return int64(float64(amount) * g.Scales[weight])
}

// TotalMass returns about the mass of all vertices.
func (g *Goal) TotalMass() int64 { return g.Mass(0, g.Totals[0]) * int64(g.Width) }

// Grain returns the mean of one weight over those of a level's vertices that
// have it, supposing that each has only one.
func (g *Goal) Grain(l *coarsen.Level, weight int) int64 {
	return max(1, g.Totals[weight]/max(1, l.Graph.Total()/int64(g.Width)))
}

// LimitsOn returns the limits for a level. A coarse one gets room for its
// grain, since finer levels can settle the difference more cheaply.
func (g *Goal) LimitsOn(l *coarsen.Level) []int64 {
	limits := slices.Clone(g.Limits)
	for bin, target := range g.Targets {
		if target > 0 && l.Depth > 0 {
			limits[bin] = max(limits[bin], target+g.Grain(l, bin%g.Width)*3/2)
		}
	}
	return limits
}

// floorsOn is LimitsOn for the least loads, of which there is one a part.
func (g *Goal) floorsOn(l *coarsen.Level) []int64 {
	floors := make([]int64, g.Parts())
	for part := range floors {
		target := g.Targets[part*g.Width]
		if floors[part] = int64(float64(target) * g.Floor); l.Depth > 0 {
			floors[part] = min(floors[part], target-2*g.Grain(l, 0))
		}
	}
	return floors
}

// Concede raises limits that have proved out of reach, those of each weight by
// the ratio that its worst part needs. Otherwise the cut would be spent on chasing
// them. A part of one vertex is beyond help, and is no excuse for the others. It is
// collective.
func (s *State) Concede() error {
	if err := s.KnowAll(); err != nil {
		return err
	}
	width := s.Goal.Width
	worst := slices.Repeat([]float64{1}, width)
	for bin, load := range s.Loads {
		if s.Over(bin) {
			worst[bin%width] = max(worst[bin%width], overload(load, s.Limits[bin]))
		}
	}
	for bin, limit := range s.Limits {
		s.Limits[bin] = max(limit, int64(min(float64(limit)*worst[bin%width], float64(s.Goal.Totals[bin%width]))))
		if s.Counts[bin/width] > 1 {
			s.Limits[bin] = max(s.Limits[bin], s.Loads[bin]) // despite rounding
		}
	}
	err := s.rate()
	s.Keep()
	return err
}

// overload returns the ratio of a load to a limit, which may be 0.
func overload(load, limit int64) float64 { return float64(load) / float64(max(limit, 1)) }

// Masses returns the mass of each vertex, given their weights. With one weight
// it is the same slice.
func (g *Goal) Masses(weights []int64) []int64 {
	if g.Width == 1 {
		return weights
	}
	masses := make([]int64, len(weights)/g.Width)
	for v := range masses {
		for i, w := range weights[v*g.Width:][:g.Width] {
			masses[v] += g.Mass(i, w)
		}
	}
	return masses
}

// Merged returns the goal in which each list of parts is one, with half the slack.
func (g *Goal) Merged(members [][]int32) *Goal {
	merged := &Goal{
		Width: g.Width, Totals: g.Totals, Scales: g.Scales, Floor: (1 + g.Floor) / 2 * float64(Bit(g.Floor > 0)), Ceiling: math.MaxInt64,
		Targets: make([]int64, len(members)*g.Width), Limits: make([]int64, len(members)*g.Width), Needed: make([]bool, len(members)),
	}
	for group, parts := range members {
		for _, part := range parts {
			merged.Needed[group] = merged.Needed[group] || g.Needed[part]
			for i := range g.Width {
				from, to := int(part)*g.Width+i, group*g.Width+i
				merged.Targets[to] += g.Targets[from]
				merged.Limits[to] = min(merged.Limits[to]+g.Targets[from]+max(0, g.Limits[from]-g.Targets[from])/2, g.Totals[i])
			}
		}
	}
	return merged
}

// MostMigration is the most that moving everything may cost.
const MostMigration = 1 << 60
