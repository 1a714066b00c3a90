package emit_test

import (
	"errors"
	"testing"

	"github.com/meander/meander/mesh"
	"github.com/meander/meander/mesh/internal/emit"
	"github.com/meander/meander/mesh/internal/readtest"
	"github.com/meander/meander/mesh/internal/scan"
)

// script makes a format that ignores its file.
func script(field string, steps func(*emit.Emitter)) readtest.Format {
	return readtest.Format{Name: "f", Field: field, Read: func(_ *scan.Scanner, out *emit.Emitter) error {
		steps(out)
		return nil
	}}
}

func addNodes(out *emit.Emitter, tags ...int64) {
	for _, tag := range tags {
		out.Node(tag, float64(tag), 0, 0)
	}
}

func TestValuesFollowTheCellsThatCount(t *testing.T) {
	const count = 3*mesh.BlockSize + 7
	var want []float64
	m := script("W", func(out *emit.Emitter) {
		out.Field("w", 1)
		out.Value(-1)
		out.Field("W", 1)
		for i := range count {
			out.Value(float64(i))
			if i < mesh.BlockSize+5 || i%3 == 0 {
				out.Cell(mesh.Line, []int64{1, 2})
			} else {
				out.Cell(mesh.Triangle, []int64{1, 2, 3})
				want = append(want, float64(i))
			}
		}
		addNodes(out, 3, 2, 1)
	}).Must(t, "")
	readtest.Equal(t, "weights", m.Weights, want)
}

func TestTagsOfAnySize(t *testing.T) {
	tags := []int64{5, 6, 7, 0, 8, 1 << 20, 1 << 40, 1<<63 - 2}
	for _, tag := range tags {
		script("", func(out *emit.Emitter) { addNodes(out, append(tags, tag)...) }).Rejects(t, "", "defined twice")
	}
	for _, tag := range []int64{4, 9, -1, 1<<20 + 1, 1<<40 + 1, -1 << 63} {
		script("", func(out *emit.Emitter) {
			addNodes(out, tags...)
			out.Cell(mesh.Polygon, append(tags, tag))
		}).Rejects(t, "", "does not exist")
	}
}

func TestPolyhedron(t *testing.T) {
	polyhedron := func(stream ...int64) readtest.Format {
		return script("", func(out *emit.Emitter) {
			addNodes(out, 6, 7, 8, 9)
			out.Polyhedron(stream)
		})
	}
	readtest.Equal(t, "cells", polyhedron(4, 3, 9, 8, 7, 3, 9, 7, 6, 3, 7, 8, 6, 3, 8, 9, 6).Must(t, "").Cells, []readtest.Cell{{
		Shape: mesh.Polyhedron, Corners: []int64{9, 8, 7, 6}, NodeCount: 4, Faces: [][]int64{{9, 8, 7}, {9, 7, 6}, {7, 8, 6}, {8, 9, 6}},
	}})
	polyhedron(4, 3, 9, 8, 7, 3, 9).Rejects(t, "", "more than the cell lists")
}

func TestMissingField(t *testing.T) {
	if _, err := script("w", func(out *emit.Emitter) { out.Point(0, 0, 0) }).Parse(""); !errors.Is(err, mesh.ErrNoField) {
		t.Errorf("got %v", err)
	}
}
