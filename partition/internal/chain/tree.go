package chain

import "github.com/meander/meander/mpi"

// heaviestItem is collective.
func (ch *Chain) heaviestItem() (int64, error) {
	heaviest := []int64{ch.heaviestHere()}
	err := mpi.AllReduce(ch.comm, heaviest, mpi.Max)
	return heaviest[0], err
}

func (ch *Chain) heaviestHere() (heaviest int64) {
	for i, sum := range ch.sums[1:] {
		heaviest = max(heaviest, sum-ch.sums[i])
	}
	return heaviest
}

// node is the ranks from start to end, counted in the direction of the sweep. The rank in
// its middle is its host, so each hosts one leaf and at most one other node.
type node struct {
	start, end int
}

func (n node) host() int { return (n.start + n.end) / 2 }

func (n node) halves() (first, second node) { return node{n.start, n.host()}, node{n.host(), n.end} }

// tree is one rank's part in a sweep by transfers. It keeps the first error.
type tree struct {
	ch  *Chain
	err error
}

// probeByTree returns the probe that enters this rank: a prefix computation (Blelloch,
// 1990) of transfers up a binary tree, and of probes down it. It is collective.
func (ch *Chain) probeByTree(bounds []int64, limit int64) (probe, error) {
	t := &tree{ch: ch}
	me, start := t.rank(ch.comm.Rank()), probe{cut: 1, reach: limit}
	own, aboveOwn, aboveLeaf := node{}, -1, -1
	for n := (node{0, ch.comm.Size()}); n.end-n.start > 1; {
		if n.host() == me {
			own, aboveOwn = n, aboveLeaf
		}
		first, second := n.halves()
		if aboveLeaf, n = n.host(), first; me >= second.start {
			n = second
		}
	}
	leaf := ch.transferOf(bounds, limit)
	if aboveLeaf != me {
		t.sendTransfer(aboveLeaf, leaf)
	}
	if own.end > 0 {
		firstHalf, secondHalf := own.halves()
		first, second := t.receiveTransfer(firstHalf.host()), leaf
		if aboveLeaf != me {
			second = t.receiveTransfer(secondHalf.host())
		}
		if aboveOwn >= 0 {
			t.sendTransfer(aboveOwn, first.then(second))
			start = receive[probe](t, aboveOwn, 1)[0]
		}
		send(t, firstHalf.host(), start)
		if aboveLeaf == me {
			return first.apply(start), t.err
		}
		send(t, secondHalf.host(), first.apply(start))
	}
	start = receive[probe](t, aboveLeaf, 1)[0]
	return start, t.err
}

// rank turns a rank into its place in the direction of the sweep, and back.
func (t *tree) rank(rank int) int {
	if t.ch.mirrored {
		return t.ch.comm.Size() - 1 - rank
	}
	return rank
}

// head is a transfer without its steps, but with their number.
type head struct {
	top, steps int64
	bounded    probe
}

func (t *tree) sendTransfer(to int, f *transfer) {
	send(t, to, head{f.top, int64(len(f.steps)), f.bounded})
	send(t, to, f.steps...)
}

func (t *tree) receiveTransfer(from int) *transfer {
	h := receive[head](t, from, 1)[0]
	return &transfer{top: h.top, bounded: h.bounded, steps: receive[step](t, from, int(h.steps))}
}

func send[T any](t *tree, to int, values ...T) {
	if t.err == nil {
		t.err = mpi.SendRecv(t.ch.comm, []mpi.Message[T]{{Rank: t.rank(to), Data: values}}, nil)
	}
}

func receive[T any](t *tree, from, n int) []T {
	values := make([]T, n)
	if t.err == nil {
		t.err = mpi.SendRecv(t.ch.comm, nil, []mpi.Message[T]{{Rank: t.rank(from), Data: values}})
	}
	return values
}
