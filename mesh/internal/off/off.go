package off

import (
	"regexp"
	"slices"

	"github.com/meander/meander/mesh"
	"github.com/meander/meander/mesh/internal/emit"
	"github.com/meander/meander/mesh/internal/scan"
)

// signature has groups for what follows a vertex, for homogeneous coordinates and
// for a given dimension. Some collections run it into the first count.
var signature = regexp.MustCompile(`^((?:ST)?[Cc]?N?)(4?)(n?)(?i:OFF)(?:$|[\s#\d])`)

// preamble is how many lines of other text may stand above the signature.
const preamble = 8

// Recognize reports whether the file starts with the signature of OFF.
func Recognize(in *scan.Scanner) bool {
	lines := in.Lines("#")
	return len(lines) > 0 && signature.Match(lines[0]) && len(lines[0]) < 64 && !slices.ContainsFunc(lines[0], func(c byte) bool { return c < '\t' })
}

// A layout says what the line of a vertex holds.
type layout struct {
	axes        int64
	homogeneous bool
}

// Read reads an OFF file.
func Read(in *scan.Scanner, out *emit.Emitter) error {
	in.SetComments("#")
	l := readSignature(in)
	in.Need("the numbers of vertices and faces")
	vertices, faces := in.Int(), in.Int()
	if in.More() {
		in.Int() // edges, which are not listed
	}
	in.EndLine()
	in.Holds(vertices, 2*l.axes, "vertices")
	in.Holds(faces, 4, "faces")
	l.readVertices(in, out, vertices, faces == 0)
	var corners []int64
	for i := int64(0); i < faces && in.Need("a face"); i++ {
		corners = readFace(in, out, corners)
	}
	if in.Next() {
		return in.Errorf("the file goes on after the %d vertices and %d faces that it counts", vertices, faces)
	}
	return in.Err()
}

func readSignature(in *scan.Scanner) layout {
	for line := 0; in.Need("OFF"); line++ {
		head := in.Peek(16)
		if match := signature.FindSubmatch(head); match != nil {
			l, given := layout{axes: 3, homogeneous: len(match[2]) > 0}, len(match[3]) > 0
			in.Discard(len(match[1]) + len(match[2]) + len(match[3]) + len("OFF"))
			if in.More() && in.Peek(1)[0]|0x20 == 'b' {
				_ = in.Errorf("binary OFF is not read; save the surface as text, or as PLY")
			}
			if given && in.Need("the dimension") {
				if l.axes = in.Int(); l.axes < 1 || l.axes > 3 {
					_ = in.Errorf("the vertices have %d dimensions, and 1 to 3 are read", l.axes)
				}
			}
			return l
		}
		if head[0]-'0' <= 9 { // The signature is optional.
			break
		}
		if text := in.Rest(); line == preamble {
			_ = in.Expected("OFF", text)
		}
	}
	return layout{axes: 3}
}

// readVertices holds each line to the length of the first, so that a wrong count
// does not turn a face into a vertex.
func (l layout) readVertices(in *scan.Scanner, out *emit.Emitter, count int64, cloud bool) {
	extras := 0
	for tag := int64(0); tag < count && in.Need("a vertex"); tag++ {
		var point [3]float64
		for axis := range l.axes {
			point[axis] = in.Float()
		}
		w, n := 1.0, 0
		if l.homogeneous {
			w = in.Float()
		}
		for ; in.More(); n++ {
			in.Float()
		}
		if tag > 0 && n != extras {
			_ = in.Errorf("this vertex has %d numbers after its coordinates, but the first has %d: is the count of vertices right?", n, extras)
		}
		extras = n
		out.Node(tag, point[0]/w, point[1]/w, point[2]/w)
		if cloud {
			out.Cell(mesh.Vertex, []int64{tag})
		}
	}
}

// readFace returns corners, for its room to be used again.
func readFace(in *scan.Scanner, out *emit.Emitter, corners []int64) []int64 {
	count := in.Int()
	if count < 1 || count > emit.MaxCellNodes {
		_ = in.Errorf("a face has %d vertices; the limit is 1 to %d", count, emit.MaxCellNodes)
		return corners
	}
	corners = slices.Grow(corners[:0], int(count))[:count]
	in.Ints(corners)
	switch count {
	case 1:
		out.Vertices(corners)
	case 2:
		out.Chain(corners)
	default:
		out.Polygon(corners)
	}
	for in.More() { // its colour
		in.Float()
	}
	return corners
}
