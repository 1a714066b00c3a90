package kway

import (
	"iter"

	"github.com/meander/meander/internal/route"
	"github.com/meander/meander/mpi"
)

type number interface{ int32 | int64 | float64 }

// Reduce is [mpi.AllReduce] for some tables by part or by bin. It is collective.
func Reduce[T number](l *Ledger, op mpi.Op, tables ...[]T) (err error) {
	if !l.sparse() {
		for i := 0; i < len(tables) && err == nil; i++ {
			err = mpi.AllReduce(l.comm, tables[i], op)
		}
		return err
	}
	rows := newRows(tables, len(l.met))
	mine := rows.of(l.Foreign())
	arrived, err := route.Send(l.toKeepers, mine, len(rows))
	if err != nil {
		return err
	}
	for i, entry := range rows.entries(l.asked) {
		*entry = combine(op, *entry, arrived[i])
	}
	err = route.Answer(l.toKeepers, mine, rows.of(l.asked), len(rows))
	for i, entry := range rows.entries(l.Foreign()) {
		*entry = mine[i]
	}
	return err
}

// Complete gives every rank the greatest entries of a table that a dense ledger would
// have let each work out for itself. It is collective.
func Complete[T number](l *Ledger, table []T) error {
	if !l.sparse() {
		return nil
	}
	return Reduce(l, mpi.Max, table)
}

// rows shows some tables as one, with a row for each part.
type rows[T any] []column[T]

// column has a part's entry at part × stride.
type column[T any] struct {
	entries []T
	stride  int
}

func newRows[T any](tables [][]T, parts int) (r rows[T]) {
	for _, table := range tables {
		stride := len(table) / parts
		for i := range stride {
			r = append(r, column[T]{table[i:], stride})
		}
	}
	return r
}

// entries yields those of some parts, row by row.
func (r rows[T]) entries(parts []int32) iter.Seq2[int, *T] {
	return func(yield func(int, *T) bool) {
		for i, part := range parts {
			for j, c := range r {
				if !yield(i*len(r)+j, &c.entries[int(part)*c.stride]) {
					return
				}
			}
		}
	}
}

func (r rows[T]) of(parts []int32) []T {
	values := make([]T, len(parts)*len(r))
	for i, entry := range r.entries(parts) {
		values[i] = *entry
	}
	return values
}

func combine[T number](op mpi.Op, a, b T) T {
	switch op {
	case mpi.Min:
		return min(a, b)
	case mpi.Max:
		return max(a, b)
	}
	return a + b
}
