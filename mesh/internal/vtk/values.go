package vtk

import (
	"bytes"
	"math"
	"strings"

	"github.com/meander/meander/mesh/internal/array"
)

// cTypes holds the types under their C names. VTK writes a long as wide as the
// system's, which is 8 bytes but on Windows, and ids always as 4 bytes.
var cTypes = map[string]array.Type{
	"char": array.Int8, "signed_char": array.Int8, "unsigned_char": array.Uint8,
	"short": array.Int16, "unsigned_short": array.Uint16,
	"int": array.Int32, "unsigned_int": array.Uint32, "vtkidtype": array.Int32,
	"long": array.Int64, "unsigned_long": array.Uint64,
	"float": array.Float32, "double": array.Float64,
}

func (r *reader) numberType(name string) array.Type {
	name = strings.ToLower(name)
	if t, ok := cTypes[name]; ok {
		return t
	}
	if t, ok := array.Named[strings.TrimPrefix(name, "vtktype")]; ok {
		return t
	}
	_ = r.in.Expected("a type of number, such as float", []byte(name))
	return array.Uint8
}

func (r *reader) keyword() string { return strings.ToUpper(string(r.in.Word())) }

// comes reports whether the keyword is next after white space. It consumes
// nothing, since binary data may come instead.
func (r *reader) comes(keyword string) bool {
	text := bytes.TrimLeft(r.in.Peek(1024), " \t\r\n")
	n := len(keyword)
	return len(text) > n && text[n] <= ' ' && bytes.EqualFold(text[:n], []byte(keyword))
}

func (r *reader) count() int64 {
	n := r.in.Int()
	if n < 0 {
		_ = r.in.Errorf("a count is negative: %d", n)
		return 0
	}
	return n
}

// begin moves to the values of an array, each of at least so many bytes if
// binary, and returns their number.
func (r *reader) begin(name string, tuples, components int64, size int) int64 {
	if components > 0 && tuples > math.MaxInt64/components {
		_ = r.in.Errorf("no file can hold %d times %d values of %s", tuples, components, name)
	}
	if !r.binary {
		size = min(size, 1)
	}
	n := tuples * components
	if size > 0 && !r.in.Holds(n, int64(size), "values of "+name) || !r.in.OK() {
		return 0
	}
	if r.binary {
		r.in.EndLine()
		r.in.SkipLine()
	}
	r.components, r.longest = components, max(r.longest, n)
	return n
}

// keep spools an array.
func (r *reader) keep(name string, t array.Type, tuples, components int64) *array.Array {
	if r.binary {
		a := r.spool.Begin(name, t.Ordered(true))
		n := r.begin(name, tuples, components, t.Size)
		if err := r.spool.Copy(a, r.in, n*int64(t.Size)); err != nil {
			_ = r.in.Errorf("%s: %w", name, err)
		}
		return a
	}
	a := r.spool.BeginText(name, t)
	what := "a value of " + name
	for n := r.begin(name, tuples, components, t.Size); a.Len < n && r.in.Need(what); {
		r.spool.Parse(a)
	}
	return a
}

// coordinates spools a section that gives its count and type.
func (r *reader) coordinates(keyword string, components int64) *array.Array {
	count := r.count()
	return r.keep(keyword, r.numberType(r.keyword()), count, components)
}

// skip passes over an array of any type.
func (r *reader) skip(name, typeName string, tuples, components int64) {
	switch typeName {
	case "STRING", "UTF8_STRING", "VARIANT":
		r.skipStrings(r.begin(name, tuples, components, 1), r.binary && typeName != "VARIANT")
	case "BIT":
		n := r.begin(name, tuples, components, 0)
		r.skipNumbers(name, n, n/8+min(n%8, 1))
	default:
		size := r.numberType(typeName).Size
		n := r.begin(name, tuples, components, size)
		r.skipNumbers(name, n, n*int64(size))
	}
}

func (r *reader) skipNumbers(name string, count, size int64) {
	if r.binary {
		r.in.Skip(size)
		return
	}
	what := "a value of " + name
	for i := int64(0); i < count && r.in.Need(what); i++ {
		// A keyword here means a wrong count. Other oddities, such as 1.#QNAN, do no harm.
		if word := r.in.Word(); len(word) > 4 && word[0]|0x20 >= 'a' && word[0]|0x20 != 'i' && word[0]|0x20 != 'n' {
			_ = r.in.Expected(what, word)
		}
	}
}

// skipStrings passes over strings, each on a line or else after its length.
func (r *reader) skipStrings(count int64, counted bool) {
	if !r.binary {
		r.in.SkipLine()
	}
	for i := int64(0); i < count && r.in.OK(); i++ {
		if !counted {
			if len(r.in.Peek(1)) == 0 {
				_ = r.in.Expected("a string", nil)
			}
			r.in.SkipLine()
			continue
		}
		// The top two bits say how many bytes the length takes.
		first := r.in.Bytes(1)[0]
		length := int64(first & 0x3f)
		for _, b := range r.in.Bytes(8>>(first>>6) - 1) {
			length = length<<8 | int64(b)
		}
		r.in.Skip(length)
	}
}
