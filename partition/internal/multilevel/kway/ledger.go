package kway

import (
	"github.com/meander/meander/internal/agree"
	"github.com/meander/meander/internal/route"
	"github.com/meander/meander/mpi"
)

// A sparse ledger takes a few rounds in place of one reduction. Up to these numbers of parts
// or of ranks, it would save too few bytes for that.
const (
	denseParts = 512
	denseRanks = 32
)

// Ledger says which parts a rank is kept informed of. A dense one tells every rank of every
// part. A sparse one tells it of those that it has met, through the rank that keeps each,
// so that a round costs no more as the parts grow in number. In a table by part, only the
// entries of known parts mean anything.
type Ledger struct {
	// Known starts with the parts from First to End, which this rank keeps. It only grows.
	Known      []int32
	First, End int

	comm *mpi.Comm
	// The rest is for a sparse ledger.
	met       []bool // by part
	toKeepers *route.Route
	asked     []int32 // the part of each arrival
}

func newLedger(c *mpi.Comm, g *Goal) *Ledger {
	k := g.Parts()
	l := &Ledger{comm: c, End: k}
	// With several weights, each part has a history of pressures that all ranks follow.
	if g.Width == 1 && c.Size() > denseRanks && k > max(denseParts, 4*c.RowSize()) {
		l.met = make([]bool, k)
		l.First, l.End = route.Kept(c.Rank(), k, c.Size())
	}
	l.Known = make([]int32, l.End-l.First)
	for i := range l.Known {
		if l.Known[i] = int32(l.First + i); l.sparse() {
			l.met[l.First+i] = true
		}
	}
	return l
}

func (l *Ledger) sparse() bool { return l.met != nil }

// Knows reports whether a part is among Known.
func (l *Ledger) Knows(part int32) bool { return !l.sparse() || l.met[part] }

// meet makes parts known. If any is new, the ledger must be connected anew.
func (l *Ledger) meet(parts ...int32) {
	if !l.sparse() {
		return
	}
	for _, part := range parts {
		if !l.met[part] {
			l.met[part], l.Known = true, append(l.Known, part)
		}
	}
}

// foreign returns the known parts that other ranks keep.
func (l *Ledger) foreign() []int32 { return l.Known[l.End-l.First:] }

// connect finds the way to the keepers, if any rank has met new parts. It is collective.
func (l *Ledger) connect() error {
	stale, err := l.Any(l.toKeepers == nil || l.toKeepers.Items() < len(l.foreign()))
	if stale && err == nil {
		l.toKeepers, l.asked, err = route.Deliver(l.comm, route.Spread(l.foreign(), len(l.met), l.comm.Size()), l.foreign())
	}
	return err
}

// Any reports whether something holds of any rank's known parts. It is collective.
func (l *Ledger) Any(here bool) (bool, error) {
	if !l.sparse() {
		return here, nil
	}
	return agree.Any(l.comm, here)
}

// Overall turns figures for the parts that this rank keeps into those for all. It is collective.
func (l *Ledger) Overall(figures []int64, op mpi.Op) error {
	if !l.sparse() {
		return nil
	}
	return mpi.AllReduce(l.comm, figures, op)
}

// Reduce is [mpi.AllReduce] for some tables by part. It is collective.
func Reduce[T int32 | int64](l *Ledger, op mpi.Op, tables ...[]T) (err error) {
	if !l.sparse() {
		for i := 0; i < len(tables) && err == nil; i++ {
			err = mpi.AllReduce(l.comm, tables[i], op)
		}
		return err
	}
	width, mine := len(tables), rowsOf(tables, l.foreign())
	arrived, err := route.Send(l.toKeepers, mine, width)
	if err != nil {
		return err
	}
	for i, value := range arrived {
		entry := &tables[i%width][l.asked[i/width]]
		*entry = combine(op, *entry, value)
	}
	err = route.Answer(l.toKeepers, mine, rowsOf(tables, l.asked), width)
	for i, value := range mine {
		tables[i%width][l.foreign()[i/width]] = value
	}
	return err
}

// Complete gives every rank the greatest entries of a table that a dense ledger would
// have let each work out for itself. It is collective.
func (l *Ledger) Complete(table []int32) error {
	if !l.sparse() {
		return nil
	}
	return Reduce(l, mpi.Max, table)
}

func rowsOf[T any](tables [][]T, parts []int32) []T {
	rows := make([]T, 0, len(parts)*len(tables))
	for _, part := range parts {
		for _, table := range tables {
			rows = append(rows, table[part])
		}
	}
	return rows
}

func combine[T int32 | int64](op mpi.Op, a, b T) T {
	switch op {
	case mpi.Min:
		return min(a, b)
	case mpi.Max:
		return max(a, b)
	}
	return a + b
}
