package table

import (
	"bytes"
	"slices"
)

// blanks stands for any run of spaces and tabs as the separator.
const blanks = ' '

func isBlank(c byte) bool { return c == ' ' || c == '\t' }

// split appends the fields of a line, trimmed and without their quotes. It
// stops at a comment.
func split(fields [][]byte, line []byte, separator byte) [][]byte {
	for i := 0; ; i++ {
		for i < len(line) && isBlank(line[i]) && (separator != '\t' || line[i] == ' ') {
			i++
		}
		if startsComment(line[i:]) || separator == blanks && i == len(line) {
			return fields
		}
		start, quoted := i, false
		for ; i < len(line); i++ {
			if c := line[i]; c == '"' {
				quoted = !quoted && (i == start || line[i-1] == '"')
			} else if !quoted && (c == separator || isBlank(c) && (separator == blanks || startsComment(line[i+1:]))) {
				break
			}
		}
		fields = append(fields, unquote(line[start:i]))
		if i == len(line) || line[i] != separator && separator != blanks {
			return fields
		}
	}
}

// startsComment knows the marks that may follow data. A spreadsheet's #N/A is
// a value, and must not hide the rest of its row.
func startsComment(text []byte) bool {
	return len(text) > 0 && (text[0] == '#' && !isSpreadsheetError(text) || text[0] == '!' || bytes.HasPrefix(text, []byte("//")))
}

func isSpreadsheetError(text []byte) bool {
	return slices.ContainsFunc([]string{"#N/A", "#DIV/0!", "#VALUE!", "#REF!", "#NUM!", "#NAME?"}, func(name string) bool {
		return bytes.HasPrefix(text, []byte(name))
	})
}

func isComment(line []byte) bool {
	line = bytes.TrimLeft(line, " \t")
	return startsComment(line) || len(line) > 0 && line[0] == '%'
}

func unquote(field []byte) []byte {
	field = bytes.TrimSpace(field)
	if n := len(field); n >= 2 && field[0] == '"' && field[n-1] == '"' {
		return bytes.TrimSpace(field[1 : n-1])
	}
	return field
}

// trimEmpty drops empty fields from the end, down to keep fields.
func trimEmpty(fields [][]byte, keep int) [][]byte {
	for len(fields) > keep && len(fields[len(fields)-1]) == 0 {
		fields = fields[:len(fields)-1]
	}
	return fields
}

// isEmpty reports whether a line has only separators, as a spreadsheet's empty row.
func isEmpty(line []byte) bool {
	for _, c := range line {
		if !isBlank(c) && c != ',' && c != ';' && c != '|' && c != '"' && c != 0x1a {
			return false
		}
	}
	return true
}
