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
	if c.Size() > denseRanks && k > max(denseParts, 4*c.RowSize()) {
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

// Foreign returns the known parts that other ranks keep.
func (l *Ledger) Foreign() []int32 { return l.Known[l.End-l.First:] }

// connect finds the way to the keepers, if any rank has met new parts. It is collective.
func (l *Ledger) connect() error {
	stale, err := l.Any(l.toKeepers == nil || l.toKeepers.Items() < len(l.Foreign()))
	if stale && err == nil {
		l.toKeepers, l.asked, err = route.Deliver(l.comm, route.Spread(l.Foreign(), len(l.met), l.comm.Size()), l.Foreign())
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
