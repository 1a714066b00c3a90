package meshfile

import (
	"fmt"
	"io"
	"math"
	"slices"
	"strconv"
	"strings"

	"github.com/meander/meander/mesh"
	"github.com/meander/meander/mesh/internal/emit"
	"github.com/meander/meander/mesh/internal/scan"
	"github.com/meander/meander/mesh/internal/table"
)

// ReadWeights reads a file with one weight a line, for a mesh of so many cells.
// It hands them to use in order, in blocks that it reuses; first is the position
// of a block's first cell. More or fewer weights than cells are an error.
func ReadWeights(path string, cells int64, use func(first int64, weights []float64) error) error {
	return readColumn(path, cells, "weight", use, func(value float64) (float64, error) {
		return value, emit.CheckWeight(value)
	})
}

// ReadParts is [ReadWeights] for a part file, which has one part a line,
// counted from 0, as METIS writes it.
func ReadParts(path string, cells int64, use func(first int64, parts []int32) error) error {
	return readColumn(path, cells, "part", use, func(value float64) (int32, error) {
		if value < 0 || value >= math.MaxInt32 || value != math.Trunc(value) {
			return 0, fmt.Errorf("a part must be a whole number from 0 to %d, but is %s", math.MaxInt32-1, strconv.FormatFloat(value, 'g', 12, 64))
		}
		return int32(value), nil
	})
}

func readColumn[T any](path string, cells int64, what string, use func(int64, []T) error, convert func(float64) (T, error)) error {
	in, err := scan.Open(path, scan.Options{})
	if err != nil {
		return err
	}
	defer in.Close()
	rows := openColumn(in, what)
	var block []T
	var count int64
	for rows.Next() {
		value, err := convert(rows.Float(0))
		if err != nil || !in.OK() {
			return in.Errorf("%w", err)
		}
		if count++; count > cells {
			continue // to say how many there are
		}
		if block = append(block, value); len(block) == mesh.BlockSize || count == cells {
			if err := use(count-int64(len(block)), block); err != nil {
				return err
			}
			block = block[:0]
		}
	}
	if count != cells {
		var hint string
		if count < cells && rows.Titles > 0 {
			hint = " (text above the first number was taken as a title)"
		}
		return in.ErrorAt(in.Place().File(), "the file has %d %ss, but the mesh has %d cells%s", count, what, cells, hint)
	}
	return in.Err()
}

// openColumn opens a table that must have one column.
func openColumn(in *scan.Scanner, what string) *table.Table {
	rows := table.Open(in, func(names []string) bool {
		return len(names) <= 2 && slices.ContainsFunc(names, func(name string) bool {
			return strings.TrimSuffix(strings.ToLower(name), "s") == what
		})
	})
	switch {
	case rows.Columns == 2 && rows.Separator() == ',' && rows.Names == nil && what == "weight":
		_ = in.Errorf("expected one weight a line, found 2 columns (if the comma marks decimals, write a point, or add the header \"weight\")")
	case rows.Columns > 1:
		_ = in.Errorf("expected one %s a line, found %d columns", what, rows.Columns)
	}
	return rows
}

// WriteParts writes one part a line. A long list may be written a piece at a time.
func WriteParts(w io.Writer, parts []int32) error {
	var text []byte
	for block := range slices.Chunk(parts, mesh.BlockSize) {
		text = text[:0]
		for _, part := range block {
			text = append(strconv.AppendInt(text, int64(part), 10), '\n')
		}
		if _, err := w.Write(text); err != nil {
			return err
		}
	}
	return nil
}
