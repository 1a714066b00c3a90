package obj_test

import (
	"strings"
	"testing"

	"github.com/meander/meander/mesh"
	"github.com/meander/meander/mesh/internal/obj"
	"github.com/meander/meander/mesh/internal/readtest"
)

var format = readtest.Format{Read: obj.Read, Name: "a.obj"}

const clean = `# a house
mtllib house.mtl
v 0 0 0
v 2 0 0
v 2 1 0
v 0 1 0
vn 0 0 1
l 1 2 3
g walls
f 1 2 3 4
v 1 1.5 0
f 4 3 5
`

func TestFaces(t *testing.T) {
	readtest.Equal(t, "cells", format.Must(t, clean).Cells, []readtest.Cell{
		{Shape: mesh.Quadrilateral, Corners: []int64{1, 2, 3, 4}, NodeCount: 4},
		{Shape: mesh.Triangle, Corners: []int64{4, 3, 5}, NodeCount: 3},
	})
	readtest.Equal(t, "segments", len(format.Must(t, clean[:strings.Index(clean, "g walls")]).Cells), 2)
}

func TestAsPeopleSaveIt(t *testing.T) {
	format.AsSaved(t, clean)
	for _, change := range [][2]string{
		{"f 1 2 3 4", "f -4 -3 -2 -1"}, {"4 3 5", "4/1 3//1 5/1/1 # roof"}, {"4 3 5", "4 \\\n3\\\n5"},
		{"1.5 0", "\\\n 1.5D0 0 0.2 0.3 0.4"}, {"# a house", "My house"}, {"v ", "V\t"},
	} {
		format.Same(t, clean, strings.ReplaceAll(clean, change[0], change[1]))
	}
}

func TestBadFiles(t *testing.T) {
	for _, test := range [][3]string{
		{"4 3 5", "4 3 6", "line 12: a cell names node 6, which does not exist"},
		{"4 3 5", "4 3 -6", "line 12: vertex -6 does not exist"},
		{"4 3 5", "3 2 0", "line 12: expected the number of a vertex, from 1"},
		{"4 3 5", "4 3", "line 12: a polygon cannot have 2 nodes"},
		{"1.5 0", "1.5", "line 11: expected a number"},
		{"1.5", "1,5", `found "1,5"`},
		{"v 0 0 0", "v0 0 0", "line 3: expected a statement"},
		{"v 2 0 0", "w 2 0 0", "line 4: expected a statement"},
		{"g walls", "surf 0 1 0 1 1 2 3 4", "free-form"},
	} {
		format.Rejects(t, strings.Replace(clean, test[0], test[1], 1), test[2])
	}
}

func FuzzRead(f *testing.F) { format.Fuzz(f, clean, clean+"f -1/1 \\\n 2//3 3\np 1\n") }
