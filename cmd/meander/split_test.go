package main

import (
	"os"
	"os/exec"
	"strings"
	"testing"

	"github.com/meander/meander/internal/testenv"
)

func TestSplitReplacesOnlyItsOwnFiles(t *testing.T) {
	const notes = "pieces/part-7000.vtu"
	run := func(lines ...string) map[string]string {
		workspace(t, nil)
		for _, line := range lines {
			call(t, "partition grid.msh --split pieces --out pieces/parts --ranks 2 "+line).succeeds(t)
			if err := os.WriteFile(notes, []byte("not ours"), 0o666); err != nil {
				t.Fatal(err)
			}
		}
		call(t, "eval grid.msh halves.part --split pieces").succeeds(t)
		return snapshot(t)
	}
	files := run("--parts 12", "--parts 2")
	expectSameFiles(t, files, run("--parts 2"))
	if files[notes] != "not ours" {
		t.Errorf("%s is gone", notes)
	}
	expect(t, call(t, "info pieces/mesh.pvtu --json").object(t), map[string]any{"cells": 32})
	expectRefusals(t, statusWrongCall, map[string]string{
		"partition pieces/mesh.pvtu --parts 3 --split pieces":          "overwrite the input pieces/mesh.pvtu",
		"partition grid.msh --parts 3 --split new --out new/mesh.pvtu": "would both write",
	})
	expectRefusals(t, statusBadInput, map[string]string{"partition grid.msh --parts 3 --split heavy.txt": "not a directory"})
}

const printFields = `
import meshio
for name, key in ("p.vtu", "part"), ("p.vtu", "weight"), ("p.vtu", "curve_position"):
    print(*meshio.read(name).cell_data[key][0].ravel().astype(int))
`

func TestVTUHoldsThePartsAndWeights(t *testing.T) {
	python := testenv.Python(t, "meshio")
	workspace(t, nil)
	call(t, "partition grid.msh --parts 5 --weights heavy.txt --ranks 3 --out p --vtu p.vtu").succeeds(t)
	lines, files := strings.Split(outcomeOf(t, exec.Command(python, "-c", printFields)).succeeds(t), "\n"), snapshot(t)
	for i, name := range []string{"p", "heavy.txt"} {
		if want := strings.Join(strings.Fields(files[name]), " "); lines[i] != want {
			t.Errorf("the VTU has %s\n%s has %s", lines[i], name, want)
		}
	}
	positions := map[string]bool{}
	for _, position := range strings.Fields(lines[2]) {
		positions[position] = true
	}
	if len(positions) != 32 || !positions["0"] || !positions["31"] {
		t.Errorf("the positions are %s", lines[2])
	}
}
