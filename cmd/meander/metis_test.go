package main

import (
	"fmt"
	"os/exec"
	"strings"
	"testing"

	"github.com/meander/meander/internal/testenv"
)

func TestEvalAgreesWithMETIS(t *testing.T) {
	gpmetis := testenv.Tool(t, "gpmetis")
	const side = 20
	var graph, coords strings.Builder
	fmt.Fprintln(&graph, side*side, 2*side*side, "001")
	for v := range side * side {
		x, y := v%side, v/side
		fmt.Fprintln(&coords, x, y)
		for _, step := range [][2]int{{1, 0}, {side - 1, 0}, {0, 1}, {0, side - 1}} {
			u := (y+step[1])%side*side + (x+step[0])%side
			fmt.Fprintf(&graph, "%d %d ", u+1, 1+u*v%5)
		}
		fmt.Fprintln(&graph)
	}
	workspace(t, map[string]string{"torus.graph": graph.String(), "torus.coords": coords.String()})
	_, figures, _ := strings.Cut(outcomeOf(t, exec.Command(gpmetis, "torus.graph", "7")).succeeds(t), "Edgecut:")
	var cut, volume int
	if _, err := fmt.Sscanf(figures, "%d, communication volume: %d", &cut, &volume); err != nil {
		t.Fatalf("%v in %q", err, figures)
	}
	report := call(t, "eval torus.graph torus.graph.part.7 --ranks 3 --json").object(t)
	expect(t, report, map[string]any{"edge_cut": cut, "communication_volume": volume})
}
