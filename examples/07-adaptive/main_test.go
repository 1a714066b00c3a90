package main

import (
	"bytes"
	"fmt"
	"image/gif"
	"math"
	"os"
	"path/filepath"
	"strings"
	"testing"

	"github.com/meander/meander/internal/mpitest"
	"github.com/meander/meander/mpi"
)

// asProgram, in the environment, turns the test binary into the example itself.
const asProgram = "MEANDER_RUN_EXAMPLE"

func TestMain(m *testing.M) {
	if os.Getenv(asProgram) != "" {
		main()
		return
	}
	m.Run()
}

// printed is what a run says.
type printed struct {
	steps              []rebalancing
	massStart, massEnd float64
	errorL1            float64
	checksum           string
}

func parse(t *testing.T, output string) printed {
	t.Helper()
	table, rest, _ := strings.Cut(output, "\nmass ")
	var p printed
	if _, err := fmt.Sscanf(rest, "%g at the start, %g at the end\nerror %g\nchecksum %s",
		&p.massStart, &p.massEnd, &p.errorL1, &p.checksum); err != nil {
		t.Fatalf("%v in:\n%s", err, output)
	}
	for _, line := range strings.Split(table, "\n")[1:] {
		var r rebalancing
		if _, err := fmt.Sscanf(line, "%d %g %d %g %g %g%%", new(int), new(float64), &r.cells, &r.before, &r.after, &r.moved); err != nil {
			t.Fatalf("%v in %q", err, line)
		}
		p.steps = append(p.steps, r)
	}
	if math.Abs(p.massEnd-p.massStart) > 1e-13 || p.massStart < 0.05 {
		t.Errorf("the mass went from %.16g to %.16g", p.massStart, p.massEnd)
	}
	return p
}

func run(t *testing.T, ranks int, s settings) printed {
	t.Helper()
	var out bytes.Buffer
	mpitest.Run(t, ranks, func(c *mpi.Comm) error { return simulate(c, s, &out) })
	return parse(t, out.String())
}

func TestErrorFallsWithResolution(t *testing.T) {
	finest := 8
	if testing.Short() {
		finest = 6
	}
	previous := math.Inf(1)
	for level := 5; level <= finest; level++ {
		got := run(t, 3, settings{level: level, turns: 0.25}).errorL1
		if !(got < previous/2) {
			t.Errorf("the error is %g at level %d, and %g a level coarser", got, level, previous)
		}
		previous = got
	}
}

func TestFieldIsTheSameOnAnyNumberOfRanks(t *testing.T) {
	s := settings{level: 6, turns: 0.25}
	want := run(t, 1, s).checksum
	for _, ranks := range []int{2, 4, 7} {
		if got := run(t, ranks, s).checksum; got != want {
			t.Errorf("checksum %s on %d ranks, %s on one", got, ranks, want)
		}
	}
}

func TestMeshAdaptsAndStaysBalanced(t *testing.T) {
	if testing.Short() {
		t.Skip("slow under the race detector")
	}
	var grew, shrank, moved bool
	steps := run(t, 4, settings{level: 7, turns: 0.2}).steps
	for i, r := range steps[1:] {
		grew, shrank, moved = grew || r.cells > steps[i].cells, shrank || r.cells < steps[i].cells, moved || r.moved > 0
		if r.after > options.Tolerance || r.moved > 25 || r.cells > 128*128/3 {
			t.Errorf("step %d: %+v", i+2, r)
		}
	}
	if !grew || !shrank || !moved {
		t.Errorf("refined: %v, coarsened: %v, moved cells: %v", grew, shrank, moved)
	}
}

func TestAnimation(t *testing.T) {
	path := filepath.Join(t.TempDir(), "parts.gif")
	steps := run(t, 3, settings{level: 5, turns: 0.1, gif: path}).steps
	data, err := os.ReadFile(path)
	if err != nil {
		t.Fatal(err)
	}
	movie, err := gif.DecodeAll(bytes.NewReader(data))
	if err != nil || len(movie.Image) != len(steps) {
		t.Fatalf("want a frame for each of %d steps: %v", len(steps), err)
	}
	ranks := map[uint8]bool{}
	for _, colour := range movie.Image[0].Pix {
		ranks[colour/(2*tones)] = true
	}
	if !ranks[0] || !ranks[1] || !ranks[2] || ranks[3] {
		t.Errorf("the first frame shows the ranks %v", ranks)
	}
}

func TestUnderMPI(t *testing.T) {
	if !mpi.System {
		t.Skip("needs -tags mpi")
	}
	launch := func(ranks int, level string) printed {
		cmd := mpitest.Command(t, ranks, os.Args[0], "-level", level, "-turns", "0.05")
		cmd.Env = append(cmd.Env, asProgram+"=1")
		out, err := cmd.Output()
		if err != nil {
			t.Fatalf("on %d ranks: %v\n%s", ranks, err, out)
		}
		return parse(t, string(out))
	}
	one, four, coarse := launch(1, "6"), launch(4, "6"), launch(4, "5")
	if one.checksum != four.checksum {
		t.Errorf("checksum %s on four ranks, %s on one", four.checksum, one.checksum)
	}
	if four.errorL1 >= coarse.errorL1 {
		t.Errorf("the error is %g at level 6, and %g at level 5", four.errorL1, coarse.errorL1)
	}
}
