package vtu

import (
	"bytes"
	"strings"

	"github.com/meander/meander/mesh/internal/array"
	"github.com/meander/meander/mesh/internal/emit"
	"github.com/meander/meander/mesh/internal/scan"
	"github.com/meander/meander/mesh/internal/vtkdata"
)

// Recognize reports whether the content is one of VTK's XML formats.
func Recognize(in *scan.Scanner) bool {
	head := bytes.TrimSpace(in.Peek(16 << 10))
	return bytes.HasPrefix(head, []byte("<")) && bytes.Contains(head, []byte("<VTKFile"))
}

// Read reads a .vtu file, or a .pvtu file and its pieces.
func Read(in *scan.Scanner, out *emit.Emitter) error {
	assembler := vtkdata.NewAssembler(in, out)
	sources := readFile(in, out, assembler)
	if len(sources) > 1 {
		assembler.Join()
	}
	for _, source := range sources {
		// Lists written on Windows separate folders its way.
		pieces, err := in.Open(strings.ReplaceAll(source, "\\", "/"))
		if err != nil {
			return err
		}
		if len(readFile(pieces, out, assembler)) > 0 {
			return pieces.ErrorAt(pieces.Place().File(), "a piece of a .pvtu file cannot be another .pvtu file")
		}
		pieces.Close()
	}
	return in.Err()
}

// A file is one XML file being read.
type file struct {
	*markup
	encoding
	out   *emit.Emitter
	spool *array.Spool

	pieces   []*piece
	sources  []string // the files of other pieces
	appended []request
}

// readFile assembles the pieces in a file, and returns the names of those that are elsewhere.
func readFile(in *scan.Scanner, out *emit.Emitter, assembler *vtkdata.Assembler) (sources []string) {
	f := &file{markup: newMarkup(in), out: out, spool: array.NewSpool(in)}
	defer f.spool.Close()
	in.SetComments("<") // so that a tag ends a number
	if root := f.next(&element{}, nil); root != nil {
		f.root(root)
	}
	if len(f.appended) > 0 {
		_ = in.ErrorAt(f.appended[0].place, "the array %q is appended, but no <AppendedData> follows", f.appended[0].name)
	}
	if len(f.pieces) > 1 {
		assembler.Join()
	}
	for i, p := range f.pieces {
		if !in.OK() || !p.complete(in) || assembler.Add(&p.Piece) != nil {
			break
		}
		f.pieces[i] = nil
	}
	if in.Verify() != nil {
		return nil
	}
	return f.sources
}

func (f *file) root(e *element) {
	kind := e.get("type")
	parallel := strings.EqualFold(kind, "PUnstructuredGrid")
	if !e.is("VTKFile") {
		_ = f.in.Expected("<VTKFile>", []byte("<"+e.name+">"))
	} else if !parallel && !strings.EqualFold(kind, "UnstructuredGrid") {
		_ = f.in.Errorf("this VTK file holds %s, and of the XML formats only .vtu and .pvtu are read; "+
			"in ParaView, apply Append Datasets and save the result as .vtu", scan.Quote([]byte(kind)))
	}
	f.checkEndFirst()
	f.compressor, f.header = e.get("compressor"), array.Uint32
	if f.choice(e, "header_type", "UInt32", "UInt64") {
		f.header = array.Uint64
	}
	f.header.BigEndian = f.choice(e, "byte_order", "LittleEndian", "BigEndian")
	f.children(e, func(e *element) bool {
		switch {
		case e.is("AppendedData") && len(f.appended) > 0:
			f.appendedData(e)
		case e.is(kind):
			f.grid(e, parallel)
		default:
			return false
		}
		return true
	}, nil)
}

// choice reports whether an attribute has its other value and not the usual one.
func (f *file) choice(e *element, name, usual, other string) bool {
	value := e.get(name)
	if value != "" && !strings.EqualFold(value, usual) && !strings.EqualFold(value, other) {
		_ = f.in.Errorf("%s must be %s or %s, not %s", name, usual, other, scan.Quote([]byte(value)))
	}
	return strings.EqualFold(value, other)
}

func (f *file) grid(e *element, parallel bool) {
	f.children(e, func(e *element) bool {
		switch {
		case !e.is("Piece"):
		case !parallel:
			f.pieces = append(f.pieces, f.piece(e))
			return true
		case e.get("Source") != "": // VTK names no file for a rank without cells.
			f.sources = append(f.sources, e.get("Source"))
		}
		return false
	}, nil)
}
