package main

import (
	"slices"

	"github.com/meander/meander/mesh"
	"github.com/meander/meander/mpi"
)

// grid is a field ready to compute on: this rank's cells, then copies of the
// other ranks' cells that touch them, and the faces between.
type grid struct {
	field
	comm   *mpi.Comm
	own    int // cells before the ghosts
	ghosts *mesh.Ghosts
	index  map[cell]int
	faces  [][]face // of each own cell
	slopes []vector
}

// newGrid finds the ghosts of f. It is collective.
func newGrid(c *mpi.Comm, f field) (*grid, error) {
	cells, nodes := quadrilaterals(f.cells)
	m, err := mesh.New(c, cells, nodes)
	if err != nil {
		return nil, err
	}
	// A fine cell shares no whole face with a coarser one, but as neighbours
	// differ by at most one level, it shares a node.
	ghosts, err := m.Ghosts(mesh.ByNode)
	if err != nil {
		return nil, err
	}
	g := &grid{comm: c, own: len(f.cells), ghosts: ghosts, index: map[cell]int{}}
	for i, id := range ghosts.Mesh().CellIDs() {
		g.add(cellOf(id), 0)
		g.index[cellOf(id)] = i
	}
	copy(g.values, f.values)
	g.slopes = make([]vector, len(g.cells))
	for _, cell := range f.cells {
		g.faces = append(g.faces, g.facesOf(cell))
	}
	return g, nil
}

// share fills the ghosts' entries of values from their owners. It talks only to
// the ranks next to this one.
func share[T any](g *grid, values []T) error {
	return mesh.UpdateCells(g.ghosts, values, 1)
}

// quadrilaterals turns cells into a mesh. A node's id is its place on the finest
// possible grid, so ranks agree on it without talking.
func quadrilaterals(cells []cell) (mesh.Cells, mesh.Nodes) {
	const across = 1 << deepest
	quads := mesh.Cells{Shapes: slices.Repeat([]mesh.Shape{mesh.Quadrilateral}, len(cells))}
	var nodes mesh.Nodes
	known := map[int64]bool{}
	for _, c := range cells {
		quads.IDs = append(quads.IDs, c.id())
		for _, corner := range [4][2]int{{0, 0}, {1, 0}, {1, 1}, {0, 1}} {
			x, y := (c.x+corner[0])<<(deepest-c.level), (c.y+corner[1])<<(deepest-c.level)
			id := int64(y*(across+1) + x)
			quads.Corners = append(quads.Corners, id)
			if !known[id] {
				known[id] = true
				nodes.IDs = append(nodes.IDs, id)
				nodes.Coords = append(nodes.Coords, float64(x)/across, float64(y)/across, 0)
			}
		}
	}
	return quads, nodes
}
