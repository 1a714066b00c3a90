package ply

import (
	"bytes"
	"slices"
	"strings"

	"github.com/meander/meander/mesh/internal/array"
	"github.com/meander/meander/mesh/internal/scan"
)

const (
	preamble       = 8 // lines of other text that may stand above the signature
	maxDeclaration = 1 << 12
)

var cTypes = map[string]array.Type{
	"char": array.Int8, "uchar": array.Uint8, "short": array.Int16, "ushort": array.Uint16,
	"int": array.Int32, "uint": array.Uint32, "float": array.Float32, "double": array.Float64,
}

type header struct {
	binary, bigEndian bool
	elements          []*element
}

type element struct {
	name       string // in lower case
	count      int64
	place      scan.Place
	properties []property
}

type property struct {
	name          string
	isList        bool
	length, value array.Type
}

// find returns the position of the first property with one of the names, or -1.
func (e *element) find(isList bool, names ...string) int {
	return slices.IndexFunc(e.properties, func(p property) bool {
		return p.isList == isList && slices.Contains(names, strings.ToLower(p.name))
	})
}

// Recognize reports whether the file starts with the signature of PLY.
func Recognize(in *scan.Scanner) bool {
	lines := in.Lines("#")
	return len(lines) > 0 && isSignature(lines[0])
}

func isSignature(line []byte) bool { return bytes.EqualFold(line, []byte("ply")) }

func keyword(in *scan.Scanner) string { return strings.ToLower(string(in.Word())) }

func readHeader(in *scan.Scanner) *header {
	for line := 0; in.Need("ply") && !isSignature(in.Rest()); line++ {
		if line == preamble {
			_ = in.ErrorAt(in.Place().File(), "the file does not start with \"ply\"")
		}
	}
	// Where lines end in a lone LF or CR, an LF after the header is already data.
	crlf := bytes.Contains(in.Peek(8), []byte("\r\n"))
	in.SetComments("#")
	h, hasFormat := &header{}, false
	for declarations := 0; in.Need("end_header"); {
		switch word := keyword(in); word {
		case "comment", "obj_info":
			in.SkipRest()
		case "format":
			h.readFormat(in)
			hasFormat = true
		case "element", "property":
			if declarations++; declarations > maxDeclaration {
				_ = in.Errorf("the header has more than the limit of %d elements and properties", maxDeclaration)
			}
			h.declare(in, word)
		case "end_header":
			if !hasFormat {
				_ = in.Errorf("the header has no format line")
			}
			if in.EndLine(); crlf || string(in.Peek(1)) != "\r" || !h.binary {
				in.SkipLine()
			} else {
				in.Discard(1)
			}
			return h
		default:
			_ = in.Expected("element, property or end_header", []byte(word))
		}
		in.EndLine()
	}
	return h
}

func (h *header) readFormat(in *scan.Scanner) {
	switch format := keyword(in); format {
	case "ascii":
	case "binary_little_endian", "binary_big_endian":
		h.binary, h.bigEndian = true, format == "binary_big_endian"
	default:
		_ = in.Expected("ascii, binary_little_endian or binary_big_endian", []byte(format))
	}
	in.SkipRest()
}

func (h *header) declare(in *scan.Scanner, what string) {
	if what == "element" {
		h.elements = append(h.elements, &element{place: in.Place(), name: keyword(in), count: in.Int()})
		return
	}
	if len(h.elements) == 0 {
		_ = in.Errorf("a property comes before any element")
		return
	}
	var p property
	typeName := keyword(in)
	if p.isList = typeName == "list"; p.isList {
		p.length, typeName = numberType(in, keyword(in)), keyword(in)
	}
	p.value = numberType(in, typeName)
	if p.name = string(in.Word()); p.name == "" {
		_ = in.Expected("the name of the property", nil)
	}
	e := h.elements[len(h.elements)-1]
	e.properties = append(e.properties, p)
}

func numberType(in *scan.Scanner, name string) array.Type {
	for _, types := range []map[string]array.Type{cTypes, array.Named} {
		if t, ok := types[name]; ok {
			return t
		}
	}
	_ = in.Expected("a type of number, such as float", []byte(name))
	return array.Uint8
}
