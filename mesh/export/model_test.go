package export_test

import (
	"bytes"
	"io"
	"io/fs"
	"os"
	"path/filepath"
	"slices"
	"testing"

	"github.com/meander/meander/internal/mpitest"
	"github.com/meander/meander/mesh"
	"github.com/meander/meander/mesh/export"
	"github.com/meander/meander/mpi"
)

// oddName is what a careless or hostile file might call a field.
const oddName = `a"b <c>&'é'</DataArray>`

// A model is a whole mesh that every rank knows. Its nodes are points of a lattice.
type model struct {
	shapes  []mesh.Shape
	corners [][]int64
}

// node returns a sparse id, beyond 32 bits, from which place recovers the point.
func node(x, y, z int) int64 { return 1<<33 + int64(x+1000*y+1000_000*z) }

func place(id int64) []float64 {
	id -= 1 << 33
	return []float64{float64(id%1000) / 10, float64(id/1000%1000) / 10, float64(id/1000_000) / 10}
}

func (w *model) add(shape mesh.Shape, from []int64, picks ...int) {
	corners := make([]int64, len(picks))
	for i, pick := range picks {
		corners[i] = from[pick]
	}
	w.shapes, w.corners = append(w.shapes, shape), append(w.corners, corners)
}

// cubes fills each cube of an n×n×layers block as fill says.
func cubes(n, layers int, fill func(w *model, cube []int64, index int)) (w model) {
	for i := range n * n * layers {
		x, y, z := i%n, i/n%n, i/n/n
		fill(&w, []int64{
			node(x, y, z), node(x+1, y, z), node(x+1, y+1, z), node(x, y+1, z),
			node(x, y, z+1), node(x+1, y, z+1), node(x+1, y+1, z+1), node(x, y+1, z+1),
		}, i)
	}
	return w
}

func hexahedra(w *model, cube []int64, _ int) { w.add(mesh.Hexahedron, cube, 0, 1, 2, 3, 4, 5, 6, 7) }

func polyhedra(w *model, cube []int64, i int) {
	w.add([]mesh.Shape{mesh.Polyhedron, mesh.Hexahedron}[i%2], cube, 0, 1, 2, 3, 4, 5, 6, 7)
}

func solids(w *model, cube []int64, i int) {
	switch i % 3 {
	case 0:
		hexahedra(w, cube, i)
	case 1:
		w.add(mesh.Wedge, cube, 0, 1, 2, 4, 5, 6)
		w.add(mesh.Wedge, cube, 0, 3, 2, 4, 7, 6) // inside out
	default:
		w.add(mesh.Pyramid, cube, 0, 1, 2, 3, 6)
		w.add(mesh.Pyramid, cube, 0, 4, 5, 1, 6)
		w.add(mesh.Tetrahedron, cube, 0, 3, 7, 6)
		w.add(mesh.Tetrahedron, cube, 0, 7, 4, 6)
	}
}

func sheets(w *model, cube []int64, i int) {
	if i%2 == 0 {
		w.add(mesh.Polygon, cube, 0, 1, 2, 3)
		return
	}
	w.add(mesh.Triangle, cube, 0, 1, 2)
	w.add(mesh.Triangle, cube, 0, 2, 3)
}

func points(w *model, cube []int64, _ int) { w.add(mesh.Vertex, cube, 0) }

// The data of a cell follow from its id. Part 2 is empty.
const numParts = 5

func partOf(id int64) int32 { return []int32{0, 1, 3, 4}[id/5%4] }

// share deals the cells, backwards, to all ranks but the second.
func (w model) share(c *mpi.Comm) (*mesh.Mesh, export.Data, error) {
	cells, nodes := mesh.Cells{Offsets: []int64{0}}, mesh.Nodes{}
	data := export.Data{NumParts: numParts, Fields: []export.Field{{Name: oddName}}}
	for i, shape := range slices.Backward(w.shapes) {
		if rank := i % c.Size(); rank&^1 != c.Rank() {
			continue
		}
		id := int64(i)
		cells.IDs, cells.Shapes = append(cells.IDs, id), append(cells.Shapes, shape)
		cells.Corners = append(cells.Corners, w.corners[i]...)
		cells.Offsets = append(cells.Offsets, int64(len(cells.Corners)))
		if shape == mesh.Polyhedron {
			cells.Faces = append(cells.Faces, 6)
			for _, f := range mesh.Hexahedron.Faces() {
				cells.Faces = append(cells.Faces, 4, int32(f[0]), int32(f[1]), int32(f[2]), int32(f[3]))
			}
		}
		data.Parts, data.Positions = append(data.Parts, partOf(id)), append(data.Positions, 1<<32+id)
		data.Fields[0].Values = append(data.Fields[0].Values, float64(id)/3)
	}
	nodes.IDs = slices.Compact(slices.Sorted(slices.Values(cells.Corners)))
	for _, id := range nodes.IDs {
		nodes.Coords = append(nodes.Coords, place(id)...)
	}
	m, err := mesh.New(c, cells, nodes)
	return m, data, err
}

// writeAll writes every kind of output, and returns the directory that has them.
func (w model) writeAll(t *testing.T, ranks int) string {
	t.Helper()
	dir := t.TempDir()
	writers := map[string]func(io.Writer, *mesh.Mesh, export.Data) error{"mesh.vtu": export.VTU, "mesh.msh": export.Gmsh}
	mpitest.Run(t, ranks, func(c *mpi.Comm) error {
		m, data, err := w.share(c)
		for _, name := range []string{"mesh.vtu", "mesh.msh"} {
			if err != nil || name == "mesh.msh" && slices.Contains(w.shapes, mesh.Polyhedron) {
				continue
			}
			var file bytes.Buffer
			if err = writers[name](&file, m, data); err == nil && c.Rank() == 0 {
				err = os.WriteFile(filepath.Join(dir, name), file.Bytes(), 0o666)
			}
		}
		for ghosts, name := range []string{export.NoGhosts: "none", export.FaceGhosts: "face", export.NodeGhosts: "node"} {
			if err == nil {
				err = export.Split(filepath.Join(dir, name), m, data, export.Ghosts(ghosts))
			}
		}
		return err
	})
	return dir
}

// contents returns every file under dir.
func contents(t *testing.T, dir string) map[string]string {
	t.Helper()
	files := map[string]string{}
	err := fs.WalkDir(os.DirFS(dir), ".", func(path string, entry fs.DirEntry, err error) error {
		if err != nil || entry.IsDir() {
			return err
		}
		content, err := os.ReadFile(filepath.Join(dir, path))
		files[path] = string(content)
		return err
	})
	if err != nil {
		t.Fatal(err)
	}
	return files
}
