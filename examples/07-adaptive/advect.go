package main

import "math"

// updatesPerStep is the number of time steps between changes of the mesh. The
// rim moves less than three of the finest cells in that time.
const updatesPerStep = 8

// stableInterval is the time step for a Courant number of 0.8 in the square's
// corners, where the flow is fastest.
func stableInterval(finest int) float64 {
	return 0.8 * cell{level: finest}.side() / (2 * math.Pi)
}

// advance takes one time step of a second-order upwind scheme (MUSCL-Hancock).
// Both cells of a face work out the same flux, so mass is conserved.
func (g *grid) advance(interval float64) error {
	if err := g.reconstruct(); err != nil {
		return err
	}
	halfway := make([]float64, len(g.cells)) // each centre's value after half the step
	for i, c := range g.cells {
		halfway[i] = g.values[i] - interval/2*velocity(c.centre()).dot(g.slopes[i])
	}
	for i, faces := range g.faces {
		var outflow float64
		for _, f := range faces {
			if f.flow > 0 {
				outflow += f.flow * (halfway[i] + g.slopes[i].dot(f.here))
			} else {
				outflow += f.flow * (halfway[f.other] + g.slopes[f.other].dot(f.beyond))
			}
		}
		side := g.cells[i].side()
		g.values[i] -= interval * outflow / (side * side)
	}
	return nil
}

// reconstruct brings the ghosts' values and all slopes up to date.
func (g *grid) reconstruct() error {
	if err := share(g, g.values); err != nil {
		return err
	}
	for i := range g.own {
		g.slopes[i] = g.limited(i, g.fittedSlope(i))
	}
	return share(g, g.slopes)
}

// fittedSlope is the least-squares fit to the neighbours' values.
func (g *grid) fittedSlope(i int) vector {
	var xx, xy, yy float64
	var rise vector
	for _, f := range g.faces[i] {
		d, change := f.here.sub(f.beyond), g.values[f.other]-g.values[i]
		xx, xy, yy = xx+d.x*d.x, xy+d.x*d.y, yy+d.y*d.y
		rise = vector{rise.x + d.x*change, rise.y + d.y*change}
	}
	det := xx*yy - xy*xy
	return vector{(yy*rise.x - xy*rise.y) / det, (xx*rise.y - xy*rise.x) / det}
}

// limited shortens a slope until no face has a value beyond the neighbours'.
func (g *grid) limited(i int, slope vector) vector {
	fall, rise := g.spread(i)
	factor := 1.0
	for _, f := range g.faces[i] {
		if change := slope.dot(f.here); change > rise {
			factor = min(factor, rise/change)
		} else if change < fall {
			factor = min(factor, fall/change)
		}
	}
	return vector{factor * slope.x, factor * slope.y}
}

// spread returns how far the neighbours' values lie below and above a cell's.
func (g *grid) spread(i int) (fall, rise float64) {
	for _, f := range g.faces[i] {
		change := g.values[f.other] - g.values[i]
		fall, rise = min(fall, change), max(rise, change)
	}
	return fall, rise
}
