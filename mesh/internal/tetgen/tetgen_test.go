package tetgen

import (
	"testing"

	"github.com/meander/meander/mesh/internal/readtest"
)

const (
	nodes    = "# a square\n4 2 1 1\n1 0 0 7.5 1\n2 3 0 7.5 1\n3 0 3 7.5 1\n4 3 3 7.5 0 # inner\n"
	elements = "2 3 2\n1 1 2 3 -1 2.5\n2 2 4 3 -1 4\n"
)

var (
	byElements = readtest.Format{Read: Read, Name: "a.1.ele", Others: map[string]string{"A.1.NODE": nodes}, Field: "attribute2"}
	byNodes    = readtest.Format{Read: Read, Name: "a.1.node", Others: map[string]string{"a.1.ele": elements}, Field: "attribute2"}
)

func TestEitherFileNamesThePair(t *testing.T) {
	for _, m := range []*readtest.Mesh{byElements.Must(t, elements), byNodes.Must(t, "Title\n"+nodes)} {
		readtest.Equal(t, "centroids", m.Centroids(), [][3]float64{{1, 1, 0}, {2, 2, 0}})
		readtest.Equal(t, "weights", m.Weights, []float64{2.5, 4})
	}
	byElements.AsSaved(t, elements)
	byNodes.AsSaved(t, nodes)
	byElements.Truncated(t, elements, 0)
	byNodes.Truncated(t, nodes, 0)
}

func TestBadFiles(t *testing.T) {
	byElements.RejectsEdits(t, elements, []readtest.Edit{
		{Old: "2 4 3", New: "2 0 3", Want: "a.1.ele: line 3: a cell names node 0"},
		{Old: "2 3 2", New: "1 3 2", Want: "line 3: there are more than the 1 elements"},
		{Old: "2 3 2", New: "2 4 1", Want: "4 nodes are not supported in 2 dimensions"},
		{Old: "2 3 2", New: "2 3 99999999999", Want: "out of range"},
	})
	byNodes.Rejects(t, readtest.Replace(t, nodes, "4 3 3", "5 3 3"), "a.1.ele: line 3: a cell names node 4")
	readtest.Format{Read: Read, Name: "b.ele"}.Rejects(t, elements, "needs b.node beside")
}

func FuzzElements(f *testing.F) { byElements.Fuzz(f, elements) }
func FuzzNodes(f *testing.F)    { byNodes.Fuzz(f, nodes) }
