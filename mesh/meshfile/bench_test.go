package meshfile_test

import (
	"os"
	"os/exec"
	"path/filepath"
	"strconv"
	"strings"
	"testing"

	"github.com/meander/meander/internal/testenv"
	"github.com/meander/meander/mesh"
	"github.com/meander/meander/mesh/meshfile"
)

// keeper holds the mesh, as meshio does.
type keeper struct {
	coords  [][]float64
	corners [][]int64
}

func (k *keeper) Nodes(b *mesh.NodeBlock) error {
	k.coords = append(k.coords, append([]float64(nil), b.Coords...))
	return nil
}

func (k *keeper) Cells(b *mesh.CellBlock) error {
	k.corners = append(k.corners, append([]int64(nil), b.Corners...))
	return nil
}

func (*keeper) Edges(*mesh.EdgeBlock) error     { return nil }
func (*keeper) Weights(*mesh.WeightBlock) error { return nil }

const writeCube = `
import sys, gmsh
gmsh.initialize()
gmsh.option.setNumber("General.Terminal", 0)
gmsh.model.occ.addBox(0, 0, 0, 1, 1, 1)
gmsh.model.occ.synchronize()
for _, tag in gmsh.model.getEntities(1): gmsh.model.mesh.setTransfiniteCurve(tag, 57)
for _, tag in gmsh.model.getEntities(2): gmsh.model.mesh.setTransfiniteSurface(tag)
gmsh.model.mesh.setTransfiniteVolume(1)
gmsh.model.addPhysicalGroup(3, [1])
gmsh.model.mesh.generate(3)
for version in 2.2, 4.1:
    for binary, name in enumerate(["ascii", "binary"]):
        gmsh.option.setNumber("Mesh.MshFileVersion", version)
        gmsh.option.setNumber("Mesh.Binary", binary)
        gmsh.write(f"{sys.argv[1]}/{version}-{name}.msh")
`

const timeMeshio = `
import sys, time, meshio
start = time.perf_counter()
meshio.read(sys.argv[1], "gmsh")
print(time.perf_counter() - start)
`

// BenchmarkGmsh reads a million tetrahedra as Gmsh writes them, and reports how
// many times as long meshio takes, leaving out Python's start.
func BenchmarkGmsh(b *testing.B) {
	python, dir := testenv.Python(b, "gmsh", "meshio"), b.TempDir()
	run(b, python, "-c", writeCube, dir)
	for _, name := range []string{"2.2-ascii", "2.2-binary", "4.1-ascii", "4.1-binary"} {
		path := filepath.Join(dir, name+".msh")
		b.Run(name, func(b *testing.B) {
			peer, err := strconv.ParseFloat(strings.TrimSpace(run(b, python, "-c", timeMeshio, path)), 64)
			if err != nil {
				b.Fatal(err)
			}
			if info, err := os.Stat(path); err == nil {
				b.SetBytes(info.Size())
			}
			for b.Loop() {
				if _, err := meshfile.Read(path, &keeper{}, mesh.ReadOptions{}); err != nil {
					b.Fatal(err)
				}
			}
			b.ReportMetric(peer*float64(b.N)/b.Elapsed().Seconds(), "x-meshio")
		})
	}
}

// run returns the standard output of a command that must succeed.
func run(t testing.TB, name string, args ...string) string {
	t.Helper()
	var messages strings.Builder
	command := exec.CommandContext(t.Context(), name, args...)
	command.Stderr = &messages
	output, err := command.Output()
	if err != nil {
		t.Fatalf("%s: %v\n%s%s", name, err, output, &messages)
	}
	return string(output)
}
