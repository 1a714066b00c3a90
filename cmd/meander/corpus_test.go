package main

import (
	"encoding/csv"
	"math"
	"os"
	"path/filepath"
	"slices"
	"strconv"
	"testing"

	"github.com/meander/meander/internal/testenv"
)

func TestInfoMatchesTheManifest(t *testing.T) {
	corpus := testenv.Corpus(t)
	if testing.Short() {
		t.Skip("reads every public mesh")
	}
	file, err := os.Open(filepath.Join(corpus, "manifest.tsv"))
	if err != nil {
		t.Fatal(err)
	}
	defer file.Close()
	reader := csv.NewReader(file)
	reader.Comma, reader.LazyQuotes = '\t', true
	rows, err := reader.ReadAll()
	if err != nil || len(rows) < 2 {
		t.Fatalf("%d rows: %v", len(rows), err)
	}
	for i, row := range rows[1:] {
		column := func(name string) string { return row[slices.Index(rows[0], name)] }
		t.Run(column("file"), func(t *testing.T) {
			info := call(t, "info --json --ranks", strconv.Itoa(1+i%3), filepath.Join(corpus, column("file"))).object(t)
			expect(t, info, map[string]any{"dim": column("dim"), "nodes": column("nodes"), "cells": column("cells")})
			for axis, name := range []string{"mean_x", "mean_y", "mean_z"} {
				want, err := strconv.ParseFloat(column(name), 64)
				if got := info["mean_centroid"].([]any)[axis].(float64); err != nil || math.Abs(got-want) > 1e-6*max(1, math.Abs(want)) {
					t.Errorf("%s is %g, want %s", name, got, column(name))
				}
			}
		})
	}
}
