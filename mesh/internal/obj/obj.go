package obj

import (
	"bytes"
	"slices"
	"strings"

	"github.com/meander/meander/mesh/internal/emit"
	"github.com/meander/meander/mesh/internal/scan"
)

// ignored holds the statements that say nothing of the cells.
var ignored = strings.Fields(`vt vn vp g o s mg mtllib usemtl maplib usemap lod bevel c_interp d_interp
	shadow_obj trace_obj ctech stech cstype deg bmat step vc`)

// Recognize reports whether the first lines are OBJ statements, with vertices among them.
func Recognize(in *scan.Scanner) bool {
	vertices := 0
	for _, line := range in.Lines("#") {
		words := bytes.Fields(line)
		if len(words) >= 4 && string(words[0]) == "v" {
			if vertices++; vertices == 3 {
				return true
			}
		} else if len(words) > 0 && !slices.Contains(ignored, string(words[0])) {
			break
		}
	}
	return false
}

type reader struct {
	in    *scan.Scanner
	out   *emit.Emitter
	nodes []int64
}

// Read reads an OBJ file.
func Read(in *scan.Scanner, out *emit.Emitter) error {
	r := reader{in: in, out: out}
	in.SetComments("#")
	for in.Next() {
		switch keyword := strings.ToLower(string(in.Word())); keyword {
		case "v":
			r.vertex()
		case "f", "fo":
			out.Polygon(r.indices())
		case "l":
			out.Chain(r.indices())
		case "p":
			out.Vertices(r.indices())
		case "curv", "curv2", "surf":
			return in.Errorf("free-form curves and surfaces are not read; export the model as polygons")
		default:
			r.skip(keyword)
		}
	}
	return in.Err()
}

// skip passes over a statement, or a title above the first vertex. Any other
// unknown line may be a damaged vertex, whose loss would shift all later ones.
func (r *reader) skip(keyword string) {
	title := r.out.NodeCount() == 0 && !strings.ContainsAny(keyword, ",;") && len(keyword) > 1 &&
		(keyword[0] != 'v' || keyword[1] >= 'a') && keyword[0] >= 'a'
	if !title && !slices.Contains(ignored, keyword) {
		_ = r.in.Expected("a statement, such as v or f", []byte(keyword))
	}
	r.in.SkipRest()
}

// more is [scan.Scanner.More] across continued lines.
func (r *reader) more() bool {
	for r.in.More() {
		if r.in.Peek(1)[0] != '\\' {
			return true
		}
		r.in.Discard(1)
		r.in.EndLine()
		r.in.SkipLine()
	}
	return false
}

func (r *reader) vertex() {
	var point [3]float64
	for axis := range point {
		r.more()
		point[axis] = r.in.Float()
	}
	for r.more() { // a weight, or a colour
		r.in.Float()
	}
	r.out.Node(r.out.NodeCount()+1, point[0], point[1], point[2])
}

func (r *reader) indices() []int64 {
	r.nodes = r.nodes[:0]
	for r.more() {
		word := r.in.Word()
		vertex, continued := bytes.CutSuffix(word, []byte("\\"))
		vertex, _, _ = bytes.Cut(vertex, []byte("/"))
		index, ok := scan.ParseInt(vertex)
		switch {
		case !ok || index == 0:
			_ = r.in.Expected("the number of a vertex, from 1", word)
		case index < -r.out.NodeCount():
			_ = r.in.Errorf("vertex %d does not exist: there are %d so far", index, r.out.NodeCount())
		case len(r.nodes) == emit.MaxCellNodes:
			_ = r.in.Errorf("the element has more than the limit of %d vertices", emit.MaxCellNodes)
		case index < 0:
			index += r.out.NodeCount() + 1
		}
		r.nodes = append(r.nodes, index)
		if continued {
			r.in.EndLine()
			r.in.SkipLine()
		}
	}
	return r.nodes
}
