package scan

import "encoding/binary"

// Numbers reads a format whose text and binary forms have the same records.
// Widths, in bytes, matter only in the binary form.
type Numbers struct {
	In    *Scanner
	Order binary.ByteOrder // nil for text
}

// Integer reads one integer.
func (n *Numbers) Integer(width int) int64 {
	if n.Order == nil {
		return n.In.Int()
	}
	return n.In.Integer(width, n.Order)
}

// Integers fills dst.
func (n *Numbers) Integers(dst []int64, width int) {
	if n.Order == nil {
		n.In.Ints(dst)
	} else {
		n.In.Integers(dst, width, n.Order)
	}
}

// Real reads one floating-point number.
func (n *Numbers) Real(width int) float64 {
	if n.Order == nil {
		return n.In.Float()
	}
	return n.In.Real(width, n.Order)
}

// Begin moves to the next record, and reports whether reading can go on.
func (n *Numbers) Begin(what string) bool {
	if n.Order == nil {
		return n.In.Need(what)
	}
	return n.In.OK()
}

// End fails if a record of text has anything left on its line.
func (n *Numbers) End() {
	if n.Order == nil {
		n.In.EndLine()
	}
}
