package su2

import (
	"strings"
	"testing"

	"github.com/meander/meander/mesh/internal/readtest"
)

var format = readtest.Format{Read: Read, Name: "a.su2"}

const square = `% a square
NDIME= 2
NELEM= 2
5 0 1 2 0
5 1 3 2 1
NPOIN= 4 4
0 0 0
3 0 1
0 3 2
3 3 3
NMARK= 1
MARKER_TAG= wall
MARKER_ELEMS= 1
3 0 1
`

var zones = "NZONE= 2\nIZONE= 1\n" + square + "IZONE= 2\n" + strings.ReplaceAll(square, "3 3 3", "6 6 3")

func TestCellsBeforeNodes(t *testing.T) {
	readtest.Equal(t, "centroids", format.Must(t, square).Centroids(), [][3]float64{{1, 1, 0}, {2, 2, 0}})
	format.AsSaved(t, square)
	format.Same(t, square, "A title\n"+strings.ToLower(strings.ReplaceAll(square, "= ", " =")))
	format.Same(t, square, square+"FFD_NBOX= 1\nFFD_CORNER_POINTS= 1\n0.5 0.5\n")
	format.Truncated(t, square, 0)
}

func TestZonesShareNoNode(t *testing.T) {
	readtest.Equal(t, "centroids", format.Must(t, zones).Centroids(), [][3]float64{{1, 1, 0}, {2, 2, 0}, {1, 1, 0}, {3, 3, 0}})
	format.Truncated(t, zones, 0)
	format.Rejects(t, readtest.Replace(t, zones, "1 3 2", "1 4 2"), "line 7: a cell names node 4")
}

func TestBadFiles(t *testing.T) {
	format.RejectsEdits(t, square, []readtest.Edit{
		{Old: "1 3 2", New: "1 -1 2", Want: "a.su2: line 5: a cell names node -1"},
		{Old: "1 3 2 1", New: "1 3 1", Want: "line 5: the row is a number short"},
		{Old: "NELEM= 2", New: "NELEM= 1", Want: "line 5: expected a keyword"},
		{Old: "NELEM= 2", New: "NELEM= 3", Want: "line 6: expected an integer"},
		{Old: "NPOIN= 4", New: "NPOIN= 9999999999", Want: "too short"},
		{Old: "NDIME= 2", New: "NDIME= 4", Want: "must be 2 or 3"},
		{Old: "5 0 1", New: "20105 0 1", Want: "type 20105"},
	})
}

func FuzzRead(f *testing.F) { format.Fuzz(f, square, zones) }
