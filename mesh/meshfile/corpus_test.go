package meshfile_test

import (
	"math"
	"os"
	"path/filepath"
	"strconv"
	"strings"
	"testing"

	"github.com/meander/meander/internal/testenv"
	"github.com/meander/meander/mesh"
	"github.com/meander/meander/mesh/internal/readtest"
)

func TestEveryRowOfTheManifest(t *testing.T) {
	corpus := testenv.Corpus(t)
	manifest, err := os.ReadFile(filepath.Join(corpus, "manifest.tsv"))
	if err != nil {
		t.Fatal(err)
	}
	lines := strings.Split(strings.TrimSpace(string(manifest)), "\n")
	names := strings.Split(lines[0], "\t")
	for _, line := range lines[1:] {
		row := map[string]string{}
		for i, value := range strings.Split(line, "\t") {
			row[names[i]] = value
		}
		if testing.Short() && strings.HasPrefix(row["file"], "quality/") {
			continue
		}
		t.Run(row["file"], func(t *testing.T) { checkRow(t, filepath.Join(corpus, row["file"]), row) })
	}
}

func checkRow(t *testing.T, path string, row map[string]string) {
	m, err := read(path, mesh.ReadOptions{})
	if err != nil {
		t.Fatal(err)
	}
	number := func(name string) float64 {
		value, err := strconv.ParseFloat(row[name], 64)
		if err != nil {
			t.Fatal(err)
		}
		return value
	}
	readtest.Equal(t, "format", m.Summary.Format, row["format"])
	readtest.Equal(t, "dim", float64(m.Summary.Dim), number("dim"))
	readtest.Equal(t, "nodes", float64(m.Summary.Nodes), number("nodes"))
	readtest.Equal(t, "cells", float64(m.Summary.Cells), number("cells"))
	var size float64
	for _, p := range m.Nodes {
		size = max(size, math.Abs(p[0]), math.Abs(p[1]), math.Abs(p[2]))
	}
	got, want := readtest.Mean(m.Centroids()), [3]float64{number("mean_x"), number("mean_y"), number("mean_z")}
	if !readtest.Near(got, want, 1e-7*size) { // Some files have single precision.
		t.Errorf("mean centroid: got %v, want %v", got, want)
	}
}
