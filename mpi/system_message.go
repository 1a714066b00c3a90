//go:build mpi

package mpi

import (
	"fmt"
	"slices"
)

// messages lists the blocks that are not empty.
func (b blocks) messages() []Message[byte] {
	var list []Message[byte]
	rest := b.data
	for rank, n := range b.counts {
		if bytes := n * b.element; bytes > 0 {
			list, rest = append(list, Message[byte]{rank, rest[:bytes]}), rest[bytes:]
		}
	}
	return list
}

// copyOwn delivers a rank's messages to itself, and returns the others.
func copyOwn(me int, sends, recvs []Message[byte]) (otherSends, otherRecvs []Message[byte], err error) {
	ownSends, otherSends := takeOwn(me, sends)
	ownRecvs, otherRecvs := takeOwn(me, recvs)
	if !slices.EqualFunc(ownSends, ownRecvs, func(a, b []byte) bool { return len(a) == len(b) }) {
		return otherSends, otherRecvs, fmt.Errorf("%w: rank %d expects of itself other than it sends", ErrMismatch, me)
	}
	for i, data := range ownSends {
		copy(ownRecvs[i], data)
	}
	return otherSends, otherRecvs, nil
}

// takeOwn reuses the memory of messages for others.
func takeOwn(me int, messages []Message[byte]) (own [][]byte, others []Message[byte]) {
	others = messages[:0]
	for _, m := range messages {
		if m.Rank == me {
			own = append(own, m.Data)
		} else {
			others = append(others, m)
		}
	}
	return own, others
}
