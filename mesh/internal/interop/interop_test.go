package interop

import (
	"bytes"
	"encoding/json"
	"os"
	"os/exec"
	"path/filepath"
	"slices"
	"strings"
	"testing"

	"github.com/klauspost/compress/gzip"

	"github.com/meander/meander/internal/testenv"
	"github.com/meander/meander/mesh"
	"github.com/meander/meander/mesh/internal/readtest"
	"github.com/meander/meander/mesh/meshfile"
)

type expectation struct {
	Nodes     int
	Centroids [][3]float64
	Field     string
	Weights   []float64
}

func must[T any](value T, err error) func(*testing.T) T {
	return func(t *testing.T) T {
		t.Helper()
		if err != nil {
			t.Fatal(err)
		}
		return value
	}
}

func TestWhatOthersWrite(t *testing.T) {
	if testing.Short() {
		t.Skip("starts Python")
	}
	python, dir := testenv.Python(t, "vtk", "meshio", "gmsh"), t.TempDir()
	if output, err := exec.Command(python, "testdata/write.py", dir).CombinedOutput(); err != nil {
		t.Fatalf("%v\n%s", err, output)
	}
	var files map[string]expectation
	if err := json.Unmarshal(must(os.ReadFile(filepath.Join(dir, "expected.json")))(t), &files); err != nil || len(files) < 200 {
		t.Fatalf("only %d files were written (%v)", len(files), err)
	}
	packer := gzip.NewWriter(nil)
	for name, want := range files {
		t.Run(name, func(t *testing.T) {
			want.check(t, filepath.Join(dir, name))

			// Compressed, and with a name that gives nothing away.
			var packed bytes.Buffer
			packer.Reset(&packed)
			must(packer.Write(must(os.ReadFile(filepath.Join(dir, name)))(t)))(t)
			must(0, packer.Close())(t)
			must(0, os.WriteFile(filepath.Join(dir, "packed"), packed.Bytes(), 0o666))(t)
			want.check(t, filepath.Join(dir, "packed"))
		})
	}
}

func (want expectation) check(t *testing.T, path string) {
	t.Helper()
	m := must(readtest.Gather(func(sink mesh.Sink) (mesh.Summary, error) {
		return meshfile.Read(path, sink, mesh.ReadOptions{Field: want.Field})
	}))(t)
	readtest.Equal(t, "nodes", len(m.Nodes), want.Nodes)
	readtest.Equal(t, "weights", m.Weights, want.Weights)
	centroids := m.Centroids()
	// Some of the text has six digits only.
	if !slices.EqualFunc(centroids, want.Centroids, func(a, b [3]float64) bool { return readtest.Near(a, b, 1e-5) }) {
		t.Fatalf("centroids %v, want %v", centroids, want.Centroids)
	}
	for i, cell := range m.Cells {
		// VTK's own sources disagree on which way round a wedge goes.
		if cell.Shape.Dim() == 3 && !facesPointOut(m, cell, centroids[i]) && (cell.Shape != mesh.Wedge || strings.Contains(t.Name(), "type13")) {
			t.Fatalf("cell %d, %v, is twisted or inside out", i, cell)
		}
	}
}

func facesPointOut(m *readtest.Mesh, cell readtest.Cell, centre [3]float64) bool {
	faces := cell.Faces
	for _, positions := range cell.Shape.Faces() {
		var face []int64
		for _, position := range positions {
			face = append(face, cell.Corners[position])
		}
		faces = append(faces, face)
	}
	return !slices.ContainsFunc(faces, func(face []int64) bool {
		volume := 0.0 // of the cone from the centre to the face
		for i := 2; i < len(face); i++ {
			p, q, r := m.Nodes[face[0]], m.Nodes[face[i-1]], m.Nodes[face[i]]
			for axis := range 3 {
				a, b := (axis+1)%3, (axis+2)%3
				volume += (p[axis] - centre[axis]) * ((q[a]-p[a])*(r[b]-p[b]) - (q[b]-p[b])*(r[a]-p[a]))
			}
		}
		return volume <= 0
	})
}
