package points

import (
	"bytes"
	"math"
	"slices"

	"github.com/meander/meander/mesh/internal/emit"
	"github.com/meander/meander/mesh/internal/scan"
	"github.com/meander/meander/mesh/internal/table"
)

// Recognize says no: many formats look like columns of numbers. See [Resembles].
func Recognize(*scan.Scanner) bool { return false }

// Resembles reports whether a file that no other format claims is text with a
// header of coordinates, or a line of numbers near its start.
func Resembles(in *scan.Scanner) bool {
	lines := in.Lines("#%")
	return bytes.IndexByte(in.Peek(4096), 0) < 0 && slices.ContainsFunc(lines[:min(len(lines), 5)], func(line []byte) bool {
		var names []string
		numbers := true
		for word := range bytes.FieldsFuncSeq(line, func(r rune) bool { return bytes.ContainsRune([]byte(" \t,;|\""), r) }) {
			_, ok := scan.ParseFloat(word)
			names, numbers = append(names, string(word)), numbers && ok
		}
		return len(names) > 0 && (numbers || isHeader(names))
	})
}

// Read reads a point list.
func Read(in *scan.Scanner, out *emit.Emitter) error {
	return read(in, out, true)
}

// ReadCoordinates reads a list that must have nothing but coordinates, unless a
// header names them.
func ReadCoordinates(in *scan.Scanner, out *emit.Emitter) error {
	return read(in, out, false)
}

func read(in *scan.Scanner, out *emit.Emitter, weighted bool) error {
	wanted := ""
	if weighted {
		wanted = out.Wanted()
	}
	rows := table.Open(in, isHeader)
	if rows.Columns == 0 {
		return in.ErrorAt(in.Place().File(), "the file has no points")
	}
	l, err := layOut(rows, wanted)
	switch {
	case err != nil:
		return in.Errorf("%w", err)
	case !weighted && rows.Names == nil && rows.Columns > 3:
		return in.Errorf("expected at most 3 coordinates, found %d columns", rows.Columns)
	case !weighted:
		l.weight = absent
	default:
		declare(out, rows.Names, l)
	}
	var ids idCheck
	for rows.Next() {
		var p [3]float64
		for axis, column := range l.axes {
			if column != absent {
				p[axis] = rows.Float(column)
			}
		}
		out.Point(p[0], p[1], p[2])
		if l.weight != absent {
			weight := rows.Float(l.weight)
			out.Weight(weight)
			ids.add(p, weight)
		}
	}
	if rows.Names == nil && wanted == "" && ids.likely() {
		return in.ErrorAt(in.Place().File(), "the first column counts the rows, so the four may be \"id x y z\" or \"x y z weight\": add one of these as a header")
	}
	return in.Err()
}

// declare lists the columns that could be weights.
func declare(out *emit.Emitter, names []string, l layout) {
	for column, name := range names {
		if name != "" && !slices.Contains(l.axes[:], column) {
			out.Field(name, 1)
		}
	}
}

// An idCheck watches for four columns that look more like a number and a point
// than like a point and a weight.
type idCheck struct {
	rows       float64
	first      [3]float64
	uncounted  bool // the first column is not 0, 1, 2, ... or 1, 2, 3, ...
	variesInY  bool
	variesInZ  bool
	fractional bool // a weight is 0 or no integer, as a coordinate may well be
}

func (c *idCheck) add(p [3]float64, weight float64) {
	if c.rows == 0 {
		c.first, c.uncounted = p, p[0] != 0 && p[0] != 1
	}
	c.uncounted = c.uncounted || p[0] != c.first[0]+c.rows
	c.variesInY = c.variesInY || p[1] != c.first[1]
	c.variesInZ = c.variesInZ || p[2] != c.first[2]
	c.fractional = c.fractional || weight == 0 || weight != math.Trunc(weight)
	c.rows++
}

func (c *idCheck) likely() bool {
	return c.rows >= 4 && !c.uncounted && c.variesInY && c.variesInZ && c.fractional
}
