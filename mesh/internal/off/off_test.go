package off_test

import (
	"strings"
	"testing"

	"github.com/meander/meander/mesh"
	"github.com/meander/meander/mesh/internal/off"
	"github.com/meander/meander/mesh/internal/readtest"
)

var format = readtest.Format{Read: off.Read, Name: "a.off"}

const (
	faces = "4 0 1 2 3\n3 3 2 4\n"
	clean = "OFF\n5 2 6\n0 0 0\n2 0 0\n2 1 0\n0 1 0\n1 1.5 0\n" + faces
	flat  = "nOFF\n2\n5 2 6\n0 0\n2 0\n2 1\n0 1\n1 1.5\n" + faces
)

func TestFacesAndClouds(t *testing.T) {
	m := format.Must(t, clean)
	readtest.Equal(t, "shapes", []mesh.Shape{m.Cells[0].Shape, m.Cells[1].Shape}, []mesh.Shape{mesh.Quadrilateral, mesh.Triangle})
	readtest.Equal(t, "centroid", m.Centroids()[0], [3]float64{1, 0.5, 0})
	readtest.Equal(t, "cloud", format.Must(t, "4OFF 2 0 0\n2 4 6 2\n1 1 1 1\n").Centroids(), [][3]float64{{1, 2, 3}, {1, 1, 1}})
}

func TestAsPeopleSaveIt(t *testing.T) {
	format.AsSaved(t, clean)
	format.Same(t, clean, flat)
	format.Same(t, clean, "C"+strings.ReplaceAll(clean, " 0\n", " 0 255 0 0 255\n"))
	for _, change := range [][2]string{
		{"OFF\n", ""}, {"OFF\n", "OFF"}, {"OFF", "off # a house"}, {"OFF", "My house\nOFF"}, {"\n", "\n\n# note\n"},
		{"2 6", "2"}, {"2 4\n", "2 4 0.5 0.5 0.5\n"}, {"1.5", "1.5D+00"},
	} {
		format.Same(t, clean, strings.ReplaceAll(clean, change[0], change[1]))
	}
}

func TestBadFiles(t *testing.T) {
	for _, test := range [][3]string{
		{"2 4\n", "2 5\n", "line 9: a cell names node 5, which does not exist"},
		{"5 2 6", "5000000000 2 6", "line 2: the file is too short"},
		{"5 2 6", "6 1 6", "line 8: this vertex has 2 numbers after"},
		{"5 2 6", "5 1 6", "line 9: the file goes on"},
		{"3 3 2", "3000000000 3 2", "line 9: a face has 3000000000 vertices"},
		{"1.5", "1,5", `line 7: expected a number, found "1,5"`},
		{"OFF", "OFF BINARY", "binary OFF is not read"},
	} {
		format.Rejects(t, strings.Replace(clean, test[0], test[1], 1), test[2])
	}
	format.Truncated(t, clean, 0)
}

func FuzzRead(f *testing.F) { format.Fuzz(f, clean, flat) }
