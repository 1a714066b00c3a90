package mesh_test

import (
	"fmt"
	"os"
	"os/exec"
	"path/filepath"
	"slices"
	"strconv"
	"strings"
	"testing"

	"github.com/meander/meander/internal/mpitest"
	"github.com/meander/meander/internal/testenv"
	"github.com/meander/meander/mesh"
	"github.com/meander/meander/mesh/meshfile"
	"github.com/meander/meander/mpi"
)

// With the same graph as METIS, any edge cut is the same as well.
func TestNeighborsAreThoseOfMETIS(t *testing.T) {
	if testing.Short() {
		t.Skip("needs a mesh of some size")
	}
	path := filepath.Join(testenv.Root(t), "examples", "meshes", "gear.msh.zst")
	read := func(sink mesh.Sink) (mesh.Summary, error) { return meshfile.Read(path, sink, mesh.ReadOptions{}) }
	whole, _, err := mesh.Read(mpi.Self(), read)
	if err != nil {
		t.Fatal(err)
	}
	want := dualGraphByMETIS(t, whole)
	for _, ranks := range []int{1, 3} {
		mpitest.Run(t, ranks, func(c *mpi.Comm) error {
			m, _, err := mesh.Read(c, read)
			if err != nil {
				return err
			}
			a, err := m.Neighbors()
			for i := 0; err == nil && i < m.NumCells(); i++ {
				got := a.Graph.Neighbors[a.Graph.Offsets[i]:a.Graph.Offsets[i+1]]
				err = equal("neighbours", slices.Sorted(slices.Values(got)), want[m.CellIDs()[i]])
			}
			return err
		})
	}
}

// dualGraphByMETIS returns each cell's neighbours in ascending order.
func dualGraphByMETIS(t *testing.T, m *mesh.Mesh) (neighbors [][]int64) {
	t.Helper()
	text := fmt.Appendf(nil, "%d", m.NumCells())
	for i := range m.NumCells() {
		text = append(text, '\n')
		for _, node := range m.Corners(i) {
			text = fmt.Appendf(text, "%d ", node+1)
		}
	}
	in, out := filepath.Join(t.TempDir(), "mesh"), filepath.Join(t.TempDir(), "graph")
	if err := os.WriteFile(in, append(text, '\n'), 0o600); err != nil {
		t.Fatal(err)
	}
	common := fmt.Sprintf("-ncommon=%d", m.Dim())
	if said, err := exec.CommandContext(t.Context(), testenv.Tool(t, "m2gmetis"), common, in, out).CombinedOutput(); err != nil {
		t.Fatalf("m2gmetis: %v\n%s", err, said)
	}
	graph, err := os.ReadFile(out)
	if err != nil {
		t.Fatal(err)
	}
	for _, line := range strings.Split(string(graph), "\n")[1:] {
		var ids []int64
		for _, word := range strings.Fields(line) {
			number, err := strconv.ParseInt(word, 10, 64)
			if err != nil {
				t.Fatal(err)
			}
			ids = append(ids, number-1)
		}
		neighbors = append(neighbors, setOf(ids))
	}
	return neighbors
}
