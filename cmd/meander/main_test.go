package main

import (
	"bytes"
	"encoding/json"
	"errors"
	"fmt"
	"io/fs"
	"maps"
	"os"
	"os/exec"
	"path/filepath"
	"runtime/debug"
	"strings"
	"sync"
	"testing"

	"github.com/meander/meander/internal/testenv"
)

// binaries is the directory of the programs that the tests build.
var binaries string

func TestMain(m *testing.M) {
	var err error
	if binaries, err = os.MkdirTemp("", "meander-test"); err != nil {
		panic(err)
	}
	defer os.RemoveAll(binaries)
	m.Run()
}

var builds sync.Map // from tags to a function that builds once

func build(t *testing.T, tags string) string {
	t.Helper()
	if testing.Short() {
		t.Skip("builds the command")
	}
	cmd := exec.Command(testenv.Tool(t, "go"), "build", "-tags", tags, "-o", filepath.Join(binaries, "meander"+tags), "./cmd/meander")
	cmd.Dir = testenv.Root(t)
	once, _ := builds.LoadOrStore(tags, sync.OnceValues(cmd.CombinedOutput))
	if output, err := once.(func() ([]byte, error))(); err != nil {
		t.Fatalf("%v\n%s", err, output)
	}
	return filepath.Join(binaries, "meander"+tags)
}

// program returns the command, built like the test itself.
func program(t *testing.T) string {
	t.Helper()
	info, _ := debug.ReadBuildInfo()
	for _, setting := range info.Settings {
		if setting.Key == "-tags" {
			return build(t, setting.Value)
		}
	}
	return build(t, "")
}

// outcome is what a user sees of a run.
type outcome struct {
	status         int
	stdout, stderr string
}

// call runs a command line in this process.
func call(t *testing.T, line string, more ...string) outcome {
	var stdout, stderr strings.Builder
	status := execute(t.Context(), append(strings.Fields(line), more...), strings.NewReader(""), &stdout, &stderr)
	return outcome{status, stdout.String(), stderr.String()}
}

func outcomeOf(t *testing.T, cmd *exec.Cmd) outcome {
	t.Helper()
	var stdout, stderr strings.Builder
	cmd.Stdout, cmd.Stderr = &stdout, &stderr
	if err := cmd.Run(); err != nil && !errors.As(err, new(*exec.ExitError)) {
		t.Fatal(err)
	}
	return outcome{cmd.ProcessState.ExitCode(), stdout.String(), stderr.String()}
}

func (o outcome) succeeds(t *testing.T) string {
	t.Helper()
	if o.status != statusOK || o.stderr != "" {
		t.Fatalf("status %d: %s", o.status, o.stderr)
	}
	return o.stdout
}

func (o outcome) fails(t *testing.T, status int, message string) {
	t.Helper()
	if o.status != status || o.stdout != "" || strings.Count(o.stderr, "meander: ") != 1 || !strings.Contains(o.stderr, message) {
		t.Errorf("got %+v\nwant status %d and one message with %q", o, status, message)
	}
}

// object returns the JSON object that must be all of the output.
func (o outcome) object(t *testing.T) (object map[string]any) {
	t.Helper()
	if err := json.Unmarshal([]byte(o.succeeds(t)), &object); err != nil {
		t.Fatalf("%v in %s", err, o.stdout)
	}
	return object
}

func expect(t *testing.T, object map[string]any, want map[string]any) {
	t.Helper()
	for key, value := range want {
		if fmt.Sprint(object[key]) != fmt.Sprint(value) {
			t.Errorf("%s is %v, want %v", key, object[key], value)
		}
	}
}

// workspace enters a new directory with these files and a few standard ones:
// grid.msh of 16 by 2 unit squares, heavy.txt with weights for it, halves.part
// with its left and right halves, and line.csv with four points.
func workspace(t *testing.T, extra map[string]string) {
	t.Helper()
	t.Chdir(t.TempDir())
	files := map[string]string{
		"grid.msh":    gridMesh(16, 2),
		"heavy.txt":   strings.Repeat(strings.Repeat("3\n", 4)+strings.Repeat("1\n", 12), 2),
		"halves.part": strings.Repeat(strings.Repeat("0\n", 8)+strings.Repeat("1\n", 8), 2),
		"line.csv":    "x,y,cost\n0,0,3\n1,0,1\n2,0,1\n3,0,1\n",
	}
	maps.Copy(files, extra)
	for name, content := range files {
		if err := os.WriteFile(name, []byte(content), 0o666); err != nil {
			t.Fatal(err)
		}
	}
}

func gridMesh(columns, rows int) string {
	var b bytes.Buffer
	across := columns + 1
	fmt.Fprintf(&b, "$MeshFormat\n2.2 0 8\n$EndMeshFormat\n$Nodes\n%d\n", across*(rows+1))
	for i := range across * (rows + 1) {
		fmt.Fprintln(&b, i+1, i%across, i/across, 0)
	}
	fmt.Fprintf(&b, "$EndNodes\n$Elements\n%d\n", columns*rows)
	for i := range columns * rows {
		first := i + i/columns + 1
		fmt.Fprintln(&b, i+1, "3 2 0 1", first, first+1, first+across+1, first+across)
	}
	return b.String() + "$EndElements\n"
}

func gear(t *testing.T) string {
	return filepath.Join(testenv.Root(t), "examples", "meshes", "gear.msh.zst")
}

// snapshot returns everything in and below the current directory.
func snapshot(t *testing.T) map[string]string {
	t.Helper()
	files := map[string]string{}
	err := filepath.WalkDir(".", func(path string, entry fs.DirEntry, err error) error {
		var content []byte
		if err == nil && entry.Type().IsRegular() {
			content, err = os.ReadFile(path)
		}
		files[path] = string(content)
		return err
	})
	if err != nil {
		t.Fatal(err)
	}
	return files
}

func expectSameFiles(t *testing.T, got, want map[string]string) {
	t.Helper()
	for name, content := range got {
		if wanted, found := want[name]; !found || content != wanted {
			t.Errorf("%s is new or differs", name)
		}
	}
	if len(got) < len(want) {
		t.Errorf("there are %d files, want %d", len(got), len(want))
	}
}
