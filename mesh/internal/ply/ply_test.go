package ply_test

import (
	"encoding/binary"
	"strings"
	"testing"

	"github.com/meander/meander/mesh/internal/ply"
	"github.com/meander/meander/mesh/internal/readtest"
)

var format = readtest.Format{Read: ply.Read, Name: "a.ply"}

const (
	vertices = `ply
format ascii 1.0
comment made for the tests
element vertex 4
property float y
property float x
property float z
`
	faces = `element face 2
property list uchar float texcoord
property list uchar int vertex_indices
property short cost
`
	points = "end_header\n0 0 0\n0 1 0\n1 0 0\n1 1 0.1\n"
	clean  = vertices + faces + points + "1 0.5 3 0 1 2 7\n0 3 2 1 3 300\n"
	strips = vertices + "element tristrips 1\nproperty list int int vertex_indices\n" + points + "8 0 1 2 3 -1 3 2 0\n"
	edges  = vertices + "element edge 1\nproperty int vertex1\nproperty int vertex2\n" + points + "0 3\n"
)

func packed(name string, order binary.ByteOrder) string {
	file := []byte(strings.Replace(vertices, "ascii", name, 1) + faces + "end_header\n")
	for _, value := range []any{
		[]float32{0, 0, 0, 0, 1, 0, 1, 0, 0, 1, 1, 0.1},
		uint8(1), float32(0.5), uint8(3), []int32{0, 1, 2}, int16(7), uint8(0), uint8(3), []int32{2, 1, 3}, int16(300),
	} {
		file, _ = binary.Append(file, order, value)
	}
	return string(file)
}

var little, big = packed("binary_little_endian", binary.LittleEndian), packed("binary_big_endian", binary.BigEndian)

func TestTextAndBinary(t *testing.T) {
	f := format.WithField("cost")
	m := f.Must(t, clean)
	readtest.Equal(t, "read", []any{m.Nodes[1], m.Cells[1].Corners, m.Weights}, []any{[3]float64{1, 0, 0}, []int64{2, 1, 3}, []float64{7, 300}})
	f.Same(t, clean, little)
	f.Same(t, clean, big)
	f.Same(t, clean, strings.ReplaceAll(big, "\n", "\r\n"))
}

func TestStripsEdgesAndClouds(t *testing.T) {
	m := format.Must(t, strips)
	readtest.Equal(t, "strips", [][]int64{m.Cells[1].Corners, m.Cells[2].Corners}, [][]int64{{2, 1, 3}, {3, 2, 0}})
	readtest.Equal(t, "edge", format.Must(t, edges).Cells[0].Corners, []int64{0, 3})
	readtest.Equal(t, "cloud", format.WithField("x").Must(t, vertices+points).Weights, []float64{0, 1, 0, 1})
}

func TestAsPeopleSaveIt(t *testing.T) {
	format.AsSaved(t, clean)
	for _, change := range [][2]string{
		{"\n", "\n\n"}, {" ", "\t"}, {"ply\n", "A title\nPLY\n"}, {"float x", "FLOAT32 X"}, {"indices", "index"}, {"0.1", "1D-1"},
	} {
		format.Same(t, clean, strings.ReplaceAll(clean, change[0], change[1]))
	}
}

func TestBadFiles(t *testing.T) {
	for _, test := range [][3]string{
		{"2 1 3", "2 1 4", "line 18: a cell names node 4, which does not exist"},
		{"2 1 3", "2 1 2.5", "line 18: expected an index or a count, found 2.5"},
		{"vertex 4", "vertex 4000000000", "too short to hold 4000000000"},
		{"vertex 4", "vertex 5", "line 17: expected the end of the line"},
		{"face 2", "face 1", "line 18: the file goes on"},
		{"float x", "float u", "line 4: the element vertex has no property x"},
		{"float x", "real x", `line 6: expected a type of number, such as float, found "real"`},
		{"0.1", "0,1", `found "0,1"`},
	} {
		format.Rejects(t, strings.Replace(clean, test[0], test[1], 1), test[2])
	}
	format.Truncated(t, clean, 0)
	format.Truncated(t, big, 0)
}

func FuzzRead(f *testing.F) { format.WithField("cost").Fuzz(f, clean, strips, edges, little, big) }
