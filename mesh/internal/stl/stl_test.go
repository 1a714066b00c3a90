package stl_test

import (
	"encoding/binary"
	"strings"
	"testing"

	"github.com/meander/meander/mesh/internal/readtest"
	"github.com/meander/meander/mesh/internal/stl"
)

var format = readtest.Format{Read: stl.Read, Name: "a.stl"}

const text = `solid two triangles
facet normal 0 0 1
 outer loop
  vertex 0 0 0
  vertex 1 0 0
  vertex 1 1.5 0
 endloop
endfacet
facet normal 0 0 1
 outer loop
  vertex -0 0 0
  vertex 1.0 15e-1 0
  vertex 0 1 0
 endloop
endfacet
endsolid two triangles
`

// packed is text in binary, with a title that starts as text does.
func packed(count uint32) string {
	file := binary.LittleEndian.AppendUint32([]byte("solid"+strings.Repeat(" ", 75)), count)
	for _, facet := range [][12]float32{{0, 0, 1, 0, 0, 0, 1, 0, 0, 1, 1.5, 0}, {0, 0, 1, 0, 0, 0, 1, 1.5, 0, 0, 1, 0}} {
		file, _ = binary.Append(file, binary.LittleEndian, facet)
		file = append(file, 0, 0)
	}
	return string(file)
}

func TestEqualVerticesAreOneNode(t *testing.T) {
	m := format.Must(t, text)
	readtest.Equal(t, "corners", [][]int64{m.Cells[0].Corners, m.Cells[1].Corners}, [][]int64{{0, 1, 2}, {0, 2, 3}})
	format.Same(t, text, packed(2))
}

func TestAsPeopleSaveIt(t *testing.T) {
	format.AsSaved(t, text)
	format.Same(t, text, strings.ToUpper(text))
	format.Same(t, text, "A title\n# and a comment\n"+text)
	for _, change := range [][2]string{
		{"\n", "\n\n"}, {"end", "end "}, {"normal 0 0 1", "normal -1.#IND nan 0"}, {" normal 0 0 1", ""},
		{"15e-1", "0.15D+01"}, {"endfacet\nfacet", "endfacet\nendsolid\nsolid\nfacet"},
	} {
		format.Same(t, text, strings.ReplaceAll(text, change[0], change[1]))
	}
}

func TestBadFiles(t *testing.T) {
	format.Rejects(t, packed(1<<31), "byte 84: the file is too short to hold 2147483648 triangles")
	format.Rejects(t, packed(1), "goes on after the 1 triangles")
	format.Rejects(t, strings.Replace(text, "1.5", "1,5", 1), `line 6: expected a number, found "1,5"`)
	format.Rejects(t, strings.Replace(text, "1.5", "inf", 1), "line 6: a coordinate is not finite")
	format.Rejects(t, strings.Replace(text, "vertex 1 0 0", "", 1), "line 7: a polygon cannot have 2 nodes")
	format.Truncated(t, text, 0)
	format.Truncated(t, packed(2), 0)
}

func FuzzRead(f *testing.F) { format.Fuzz(f, text, packed(2)) }
