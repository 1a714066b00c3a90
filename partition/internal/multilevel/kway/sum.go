package kway

import (
	"github.com/meander/meander/internal/route"
	"github.com/meander/meander/mpi"
	"github.com/meander/meander/partition/internal/graph"
)

// sum adds up the shares of all ranks, and rates the result.
func (s *State) sum() (err error) {
	s.share[len(s.share)-2] += s.cutChange
	if s.cutChange, s.kept = 0, false; s.Ledger.sparse() {
		err = s.sumKnown()
	} else {
		err = s.sumFirst(len(s.share))
	}
	if err != nil {
		return err
	}
	return s.rate()
}

func (s *State) sumFirst(n int) error {
	copy(s.sums[:n], s.share)
	return mpi.AllReduce(s.Graph.Comm, s.sums[:n], mpi.Sum)
}

func (s *State) sumKnown() error {
	if err := s.Ledger.connect(); err != nil {
		return err
	}
	for bin := range s.Goal.Bins(s.Ledger.Known) {
		s.Loads[bin] = s.share[bin]
	}
	for _, part := range s.Ledger.Known {
		s.Counts[part] = s.share[len(s.Loads)+int(part)]
	}
	copy(s.sums[len(s.sums)-2:], s.share[len(s.share)-2:])
	return Reduce(s.Ledger, mpi.Sum, s.Loads, s.Counts)
}

// KnowAll makes Loads and Counts hold for all parts, from one commit to the next. That is
// dear with a sparse ledger, and so for last resorts. It is collective.
func (s *State) KnowAll() error {
	if !s.Ledger.sparse() {
		return nil
	}
	return s.sumFirst(len(s.share) - 2)
}

// Introduce makes the keeper of the first part of each of some pairs know the second. All
// moves must have been committed. It is collective.
func (s *State) Introduce(pairs []int64) error {
	if !s.Ledger.sparse() {
		return nil
	}
	keepers, others := make([]int32, len(pairs)), make([]int32, len(pairs))
	for i, pair := range pairs {
		first, second := graph.Unpair(pair)
		keepers[i], others[i] = route.Keeper(first, len(s.Counts), s.Graph.Comm.Size()), second
	}
	_, others, err := route.Deliver(s.Graph.Comm, keepers, others)
	if err != nil {
		return err
	}
	s.Ledger.meet(others...)
	return s.sumKnown()
}
