package main

// face is where a cell meets one neighbour. Between levels it is the side of the
// finer cell.
type face struct {
	other        int     // the neighbour's index
	flow         float64 // area that leaves the cell through the face in unit time
	here, beyond vector  // from the cell's centre, and from the neighbour's, to the face's
}

// facesOf lists a cell's faces in an order that geometry alone fixes. Sums over
// them then round alike on any number of ranks. The square's walls have no faces.
func (g *grid) facesOf(c cell) []face {
	faces := make([]face, 0, 4)
	for _, d := range [4][2]int{{-1, 0}, {1, 0}, {0, -1}, {0, 1}} {
		normal := vector{float64(d[0]), float64(d[1])}
		beside := cell{c.level, c.x + d[0], c.y + d[1]}
		if i, found := g.index[beside]; found {
			faces = append(faces, g.faceBetween(c, i, normal))
		} else if i, found := g.index[beside.parent()]; found {
			faces = append(faces, g.faceBetween(c, i, normal))
		} else {
			for _, child := range beside.children() {
				if i, found := g.index[child]; found && child.centre().sub(beside.centre()).dot(normal) < 0 {
					faces = append(faces, g.faceBetween(c, i, normal))
				}
			}
		}
	}
	return faces
}

func (g *grid) faceBetween(c cell, other int, normal vector) face {
	finer, outwards := c, 0.5
	if g.cells[other].level > c.level {
		finer, outwards = g.cells[other], -0.5
	}
	length, centre := finer.side(), finer.centre()
	middle := vector{centre.x + outwards*length*normal.x, centre.y + outwards*length*normal.y}
	return face{
		other:  other,
		flow:   velocity(middle).dot(normal) * length,
		here:   middle.sub(c.centre()),
		beyond: middle.sub(g.cells[other].centre()),
	}
}
