// Package su2 reads the native ASCII meshes of SU2.
//
// The zones of a file are read as one mesh, and share no node. Boundary markers
// and free-form deformation boxes are skipped. The high-order elements of SU2's
// finite-element solver are not supported.
package su2

import (
	"bytes"
	"regexp"
	"slices"
	"strings"

	"github.com/meander/meander/mesh"
	"github.com/meander/meander/mesh/internal/emit"
	"github.com/meander/meander/mesh/internal/scan"
)

// shapes has VTK's numbers, as SU2 does.
var shapes = map[int64]mesh.Shape{
	1: mesh.Vertex, 3: mesh.Line, 5: mesh.Triangle, 9: mesh.Quadrilateral,
	10: mesh.Tetrahedron, 12: mesh.Hexahedron, 13: mesh.Wedge, 14: mesh.Pyramid,
}

var opening = regexp.MustCompile(`(?i)^(NDIME|NZONE)\s*=`)

// Recognize reports whether the content is that of an SU2 mesh.
func Recognize(in *scan.Scanner) bool {
	lines := in.Lines("%#")
	return slices.ContainsFunc(lines[:min(len(lines), 5)], opening.Match)
}

type reader struct {
	in  *scan.Scanner
	out *emit.Emitter

	dim            int64
	zones, markers int64  // declared, and yet to come
	hasElements    bool   // in this zone
	indexed        bool   // the rows of this section end with an index
	counted        string // the last keyword, if its rows were counted
}

// Read reads an SU2 mesh.
func Read(in *scan.Scanner, out *emit.Emitter) error {
	r := &reader{in: in, out: out}
	in.SetComments("%#")
	for in.Next() {
		line := in.Rest()
		if key, value, ok := bytes.Cut(line, []byte("=")); ok {
			r.keyword(strings.ToUpper(string(bytes.TrimSpace(key))), value)
		} else if r.counted != "" {
			return in.Errorf("expected a keyword, found %s: is %s too small?", scan.Quote(line), r.counted)
		}
	}
	switch {
	case r.dim == 0:
		return in.Errorf("there is no NDIME=, so this is not an SU2 mesh")
	case r.zones > 0 || r.markers > 0 || !r.hasElements:
		return in.Errorf("a zone, its elements or a marker is missing: %w", scan.ErrTruncated)
	}
	return in.Err()
}

func (r *reader) keyword(key string, value []byte) {
	r.counted = key
	switch key {
	case "NZONE":
		r.zones = r.count(value, "zones")
	case "NDIME":
		r.zone(r.count(value, "dimensions"))
	case "NELEM":
		r.elements(r.count(value, "elements"))
	case "NPOIN":
		r.points(r.count(value, "points"))
	case "NMARK":
		r.markers = r.count(value, "markers")
	case "MARKER_ELEMS":
		r.markers--
		r.skipMarker(r.count(value, "boundary elements"))
	default:
		r.counted = ""
	}
}

func (r *reader) count(value []byte, what string) int64 {
	value, _, _ = bytes.Cut(value, []byte("%"))
	words := append(bytes.Fields(value), nil)
	count, ok := scan.ParseInt(words[0])
	if !ok {
		_ = r.in.Expected("the number of "+what, words[0])
	}
	r.in.Holds(count, 2, what)
	return count
}

func (r *reader) zone(dim int64) {
	if dim != 2 && dim != 3 {
		_ = r.in.Errorf("NDIME must be 2 or 3, but is %d", dim)
	}
	r.dim, r.hasElements = dim, false
	r.zones--
	r.out.NewScope()
}

func (r *reader) elements(count int64) {
	if r.dim == 0 {
		_ = r.in.Errorf("NELEM comes before NDIME")
	}
	r.hasElements = true
	var row [8]int64
	for i := int64(0); i < count && r.in.Need("an element"); i++ {
		number := r.in.Int()
		shape, ok := shapes[number]
		if !ok {
			_ = r.in.Errorf("element type %d is not supported", number)
		}
		nodes := row[:shape.Corners()]
		r.in.Ints(nodes)
		r.endRow(i)
		if shape == mesh.Wedge { // from VTK's order
			nodes[1], nodes[2], nodes[4], nodes[5] = nodes[2], nodes[1], nodes[5], nodes[4]
		}
		r.out.Cell(shape, nodes)
	}
}

func (r *reader) points(count int64) {
	if r.dim == 0 {
		_ = r.in.Errorf("NPOIN comes before NDIME")
	}
	for i := int64(0); i < count && r.in.Need("a point"); i++ {
		var p [3]float64
		for axis := range r.dim {
			p[axis] = r.in.Float()
		}
		r.endRow(i)
		r.out.Node(i, p[0], p[1], p[2])
	}
}

// endRow passes over what may end a row: indices, or a z in two dimensions. SU2
// ignores them, too.
func (r *reader) endRow(row int64) {
	extras := 0
	for ; extras < 2 && r.in.More(); extras++ {
		r.in.Float()
	}
	if row == 0 {
		r.indexed = extras > 0
	} else if r.indexed && extras == 0 { // Or its index was taken for data.
		_ = r.in.Errorf("the row is a number short: the first of its section ends with an index")
	}
	r.in.EndLine()
}

func (r *reader) skipMarker(count int64) {
	for count > 0 && r.in.Need("a boundary element") {
		if string(r.in.Peek(7)) != "SEND_TO" { // which heads a periodic marker's rows
			r.in.Int()
			count--
		}
		r.in.SkipRest()
	}
}
