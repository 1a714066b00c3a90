package vtk

import (
	"strings"
	"testing"

	"github.com/meander/meander/mesh"
	"github.com/meander/meander/mesh/internal/emit"
	"github.com/meander/meander/mesh/internal/readtest"
	"github.com/meander/meander/mesh/internal/scan"
)

var format = readtest.Format{Read: Read, Name: "a.vtk"}

const head = "# vtk DataFile Version 3.0\ntitle\nASCII\nDATASET "

const square = "POINTS 4 double\n0 0 0\n1 0 0\n0 1 0\n1 1 0.5\n"

const clean = head + "UNSTRUCTURED_GRID\n" + square + `CELLS 3 12
2 0 1
3 0 1 2
4 0 1 2 3
CELL_TYPES 3
3
5
8
CELL_DATA 3
SCALARS my%20cost int
LOOKUP_TABLE default
-1 2 3
`

const strips = head + "POLYDATA\n" + square + `TRIANGLE_STRIPS 1 5
4 0 1 2 3
LINES 1 4
3 0 1 2
POLYGONS 1 4
3 3 2 1
CELL_DATA 3
FIELD f 1
cost 1 3 float
1 2 3
`

const image = head + "STRUCTURED_POINTS\nDIMENSIONS 3 2 1\nORIGIN 1 1 1\nSPACING 2 4 8\n"

func TestUnstructured(t *testing.T) {
	m := format.WithField("My Cost").Must(t, clean)
	readtest.Equal(t, "cells", m.Cells, []readtest.Cell{
		{Shape: mesh.Triangle, Corners: []int64{0, 1, 2}, NodeCount: 3},
		{Shape: mesh.Quadrilateral, Corners: []int64{0, 1, 3, 2}, NodeCount: 4},
	})
	readtest.Equal(t, "weights", m.Weights, []float64{2, 3})
}

func TestStripsFollowPolygonsAndRepeatTheirValue(t *testing.T) {
	m := format.WithField("cost").Must(t, strips)
	readtest.Equal(t, "corners", [][]int64{m.Cells[0].Corners, m.Cells[1].Corners, m.Cells[2].Corners}, [][]int64{{3, 2, 1}, {0, 1, 2}, {2, 1, 3}})
	readtest.Equal(t, "weights", m.Weights, []float64{2, 3, 3})
}

func TestImage(t *testing.T) {
	readtest.Equal(t, "centroids", format.Must(t, image).Centroids(), [][3]float64{{2, 3, 1}, {4, 3, 1}})
	shifted := strings.Replace(image, "DIMENSIONS 3 2 1", "EXTENT 1 3 0 1 0 0\nDIRECTION 0 1 0 1 0 0 0 0 1", 1)
	readtest.Equal(t, "turned", format.Must(t, shifted).Centroids(), [][3]float64{{3, 4, 1}, {3, 6, 1}})
	blanked := image + "CELL_DATA 2\nFIELD f 1\nvtkGhostType 1 2 unsigned_char\n32 0\n"
	readtest.Equal(t, "blanked", format.Must(t, blanked).Centroids(), [][3]float64{{4, 3, 1}})
}

func TestAsPeopleSaveIt(t *testing.T) {
	f := format.WithField("my cost")
	f.AsSaved(t, clean)
	for _, change := range [][2]string{
		{"\n", "\n\n"}, {" ", "\t"}, {"title", ""}, {"title\n", ""}, {"title", "BINARY"}, {"# vtk", "My mesh\n# VTK"},
		{"CELLS", "# the cells\ncells"}, {"ASCII", "ascii # text"}, {"0.5", "5.0D-01"}, {"LOOKUP_TABLE default\n", ""},
		{"-1 2 3", "-1.0 2.0 3.0"}, {"CELLS", "METADATA\nINFORMATION 1\nNAME a LOCATION b\nDATA 2\none\ntwo\n\nCELLS"},
	} {
		f.Same(t, clean, strings.ReplaceAll(clean, change[0], change[1]))
	}
}

func TestBadFiles(t *testing.T) {
	for _, test := range []struct{ clean, old, new, want string }{
		{clean, "3 0 1 2", "3 0 1 4", "line 10: cell 1 (counting from 0): it names point 4, which does not exist"},
		{clean, "POINTS 4", "POINTS 4000000000", "line 5: the file is too short to hold 12000000000 values"},
		{clean, "POINTS 4", "POINTS 9000000000000000000", "no file can hold"},
		{clean, "POINTS 4", "POINTS 3", "line 9: found the number"},
		{clean, "POINTS 4", "POINTS 5", `line 10: expected a number, found "CELLS"`},
		{clean, "0.5", "0,5", `line 9: expected a number, found "0,5"`},
		{clean, "0.5", "nan", "point 3 (counting from 0) is not finite"},
		{clean, "\n5\n", "\n10\n", "a tetrahedron of type 10 cannot have 3 points"},
		{clean, "\n5\n", "\n41\n", "cell type 41"},
		{clean, "4 0 1 2 3", "9 0 1 2 3", "runs from 8 to 17"},
		{clean, "CELL_TYPES 3\n3\n", "CELL_TYPES 2\n", "has 2 values"},
		{clean, "CELL_DATA", square + "CELL_DATA", "second POINTS"},
		{clean, "UNSTRUCTURED_GRID", "TABLE", `found "TABLE"`},
		{strips, "POLYGONS 1", "POLYGONS 0", "4 numbers cannot be 0 cells"},
		{strips, "4 0 1 2 3", "3 0 1 2 3", "take 4 numbers, but the section has 5"},
		{image, "3 2 1", "30000 20000 1000", "no data on them"},
		{image, "3 2 1", "3 0 1", "cannot have 3 × 0 × 1"},
	} {
		format.Rejects(t, strings.Replace(test.clean, test.old, test.new, 1), test.want)
	}
}

func TestTruncated(t *testing.T) {
	for _, content := range append(readtest.Fixtures(t, "testdata/*.vtk"), clean) {
		format.Truncated(t, content, 0)
	}
}

func FuzzRead(f *testing.F) {
	// A few bytes may rightly describe millions of cells, which would only slow the search.
	quick := readtest.Format{Name: "a.vtk", Field: "cost", Read: func(in *scan.Scanner, out *emit.Emitter) error { return read(in, out, 1<<10) }}
	quick.Fuzz(f, append(readtest.Fixtures(f, "testdata/*.vtk"), clean, strips, image)...)
}
