package main

import "github.com/meander/meander/mpi"

// A cell splits or merges when the values round it differ by more or less than
// these multiples of the finest side, so a finer run is more exact everywhere.
const (
	splitAbove = 4.0
	mergeBelow = 1.0
)

// adapt returns this rank's cells after refining and coarsening by one level.
// Mass is conserved. It is collective.
func (g *grid) adapt(finest int) (field, error) {
	if err := g.reconstruct(); err != nil {
		return field{}, err
	}
	levels := g.wantedLevels(finest)
	if err := g.grade(levels); err != nil {
		return field{}, err
	}
	var next field
	for i, c := range g.cells[:g.own] {
		switch siblings := c.parent().children(); {
		case levels[i] == c.level:
			next.add(c, g.values[i])
		case levels[i] > c.level:
			for _, child := range c.children() {
				next.add(child, g.values[i]+g.slopes[i].dot(child.centre().sub(c.centre())))
			}
		case c == siblings[0]:
			var sum float64
			for _, sibling := range siblings {
				sum += g.values[g.index[sibling]]
			}
			next.add(c.parent(), sum/4)
		}
	}
	return next, nil
}

func (g *grid) wantedLevels(finest int) []int {
	unit := cell{level: finest}.side()
	levels := make([]int, len(g.cells))
	for i, c := range g.cells[:g.own] {
		switch fall, rise := g.spread(i); {
		case rise-fall > splitAbove*unit:
			levels[i] = min(c.level+1, finest)
		case rise-fall < mergeBelow*unit:
			levels[i] = max(c.level-1, coarsest)
		default:
			levels[i] = c.level
		}
	}
	return levels
}

// grade raises levels until neighbours differ by at most one, and only whole
// families merge. Levels only rise, so the order of the visits does not matter.
// It is collective.
func (g *grid) grade(levels []int) error {
	for {
		if err := share(g, levels); err != nil {
			return err
		}
		raised := []int{0}
		for i, c := range g.cells[:g.own] {
			level := levels[i]
			for _, f := range g.faces[i] {
				level = max(level, levels[f.other]-1)
			}
			if level < c.level && !g.familyMerges(c, levels) {
				level = c.level
			}
			raised[0] += level - levels[i]
			levels[i] = level
		}
		if err := mpi.AllReduce(g.comm, raised, mpi.Sum); err != nil || raised[0] == 0 {
			return err
		}
	}
}

// familyMerges looks only at this rank's cells: the partition keeps siblings together.
func (g *grid) familyMerges(c cell, levels []int) bool {
	for _, sibling := range c.parent().children() {
		if i, found := g.index[sibling]; !found || i >= g.own || levels[i] >= c.level {
			return false
		}
	}
	return true
}
