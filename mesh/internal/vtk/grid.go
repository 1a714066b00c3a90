package vtk

import (
	"github.com/meander/meander/mesh"
	"github.com/meander/meander/mesh/internal/array"
	"github.com/meander/meander/mesh/internal/scan"
	"github.com/meander/meander/mesh/internal/vtkdata"
)

// maxBareGrid limits the points of a grid that has no array as long as its cells
// are many. Otherwise one wrong digit in a few bytes could ask for any memory.
const maxBareGrid = 1 << 24

// A grid is what the three structured data sets give in place of cells.
type grid struct {
	place           scan.Place
	first, size     [3]int64 // the index of the first point, and the points, on each axis
	origin, spacing [3]float64
	direction       *[3][3]float64
	axes            [3]*array.Array
}

func (r *reader) gridSection(keyword string) {
	g := &r.grid
	triple := func() [3]float64 { return [3]float64{r.in.Float(), r.in.Float(), r.in.Float()} }
	switch keyword {
	case "DIMENSIONS":
		g.place, g.size = r.in.Place(), [3]int64{r.count(), r.count(), r.count()}
	case "EXTENT":
		g.place, r.seen["DIMENSIONS"] = r.in.Place(), true
		for axis := range g.size {
			g.first[axis] = r.in.Int()
			g.size[axis] = r.in.Int() - g.first[axis] + 1
		}
	case "ORIGIN":
		g.origin = triple()
	case "SPACING", "ASPECT_RATIO":
		g.spacing = triple()
	case "DIRECTION":
		g.direction = &[3][3]float64{triple(), triple(), triple()}
	default:
		g.axes[keyword[0]-'X'] = r.coordinates(keyword, 1)
	}
}

func (r *reader) structured(bareLimit int64) {
	g := &r.grid
	if !r.require("DIMENSIONS") {
		return
	}
	points := int64(1)
	for _, n := range g.size {
		if n < 1 || n > 1<<60/points {
			_ = r.in.ErrorAt(g.place, "a grid cannot have %d × %d × %d points", g.size[0], g.size[1], g.size[2])
			return
		}
		points *= n
	}
	cells := g.cells()
	if r.dataset == "STRUCTURED_GRID" {
		if r.require("POINTS") && r.piece.Points.Count != points {
			_ = r.in.ErrorAt(g.place, "the grid has %d points, but POINTS gives %d", points, r.piece.Points.Count)
		}
	} else if points > bareLimit && r.longest < cells.Count {
		_ = r.in.ErrorAt(g.place, "the grid has %d points but no data on them; the limit for such a grid is %d", points, bareLimit)
	} else {
		r.piece.Points = vtkdata.Points{Count: points, Place: g.place, At: g.point}
	}
	if r.dataset == "RECTILINEAR_GRID" && r.require("X_COORDINATES", "Y_COORDINATES", "Z_COORDINATES") {
		for axis, values := range g.axes {
			values.Expect(g.size[axis], 1, "planes of the grid")
		}
	}
	r.piece.Cells = []vtkdata.Cells{cells}
}

// point returns a point of a grid that does not list them. Products are rounded
// apart from sums, so that every processor gives the same bits.
func (g *grid) point(i int64) (point [3]float64) {
	for axis, n := range g.size {
		if g.axes[axis] != nil {
			point[axis] = g.axes[axis].Float(i % n)
		} else {
			point[axis] = float64(float64(g.first[axis]+i%n) * g.spacing[axis])
		}
		i /= n
	}
	if local := point; g.direction != nil {
		for axis, row := range g.direction {
			point[axis] = float64(row[0]*local[0]) + float64(row[1]*local[1]) + float64(row[2]*local[2])
		}
	}
	return [3]float64{g.origin[0] + point[0], g.origin[1] + point[1], g.origin[2] + point[2]}
}

// cells returns voxels or, where axes have one point only, pixels, lines or a vertex.
func (g *grid) cells() vtkdata.Cells {
	corners := []int64{0} // relative to the first
	count, stride, dim := int64(1), int64(1), 0
	for _, n := range g.size {
		if n > 1 {
			for _, corner := range corners {
				corners = append(corners, corner+stride)
			}
			count *= n - 1
			dim++
		}
		stride *= n
	}
	cellType := int64([]uint8{vtkdata.ShapeTypes[mesh.Vertex], vtkdata.ShapeTypes[mesh.Line], vtkdata.Pixel, vtkdata.Voxel}[dim])
	nx, ny := max(g.size[0]-1, 1), max(g.size[1]-1, 1)
	return vtkdata.Cells{Count: count, Place: g.place, Append: func(dst []int64, i int64) ([]int64, int64) {
		first := i%nx + g.size[0]*(i/nx%ny+g.size[1]*(i/nx/ny))
		for _, corner := range corners {
			dst = append(dst, first+corner)
		}
		return dst, cellType
	}}
}
