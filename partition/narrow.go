package partition

import (
	"github.com/meander/meander/internal/parallel"
	"github.com/meander/meander/internal/prefetch"
)

// span is a run of the order, known on every rank by its totals alone.
type span struct {
	before, size tally
	root         int32 // the bin of the first histogram that holds it
	word         int32 // the first word in which its points may differ
}

// A judge sees the spans of a round in order. It gives the label for all the
// points of a span, or undecided if the span must be looked at more closely.
type judge func(span) int32

const undecided = -1

// member is a local point in an undecided span.
type member struct {
	word   uint64
	weight int64
	point  int32
	span   int32
}

// narrowing labels points by their place in the order, without moving or
// sorting them. Each round takes a histogram of only the undecided spans.
type narrowing struct {
	*cloud
	labels  []int32
	spans   []span
	members [][]member // by thread, in the order of the points
}

// narrow makes the first round. labels holds each point's bin in h, and
// receives the judge's labels.
func (c *cloud) narrow(h *histogram, labels []int32, decide judge) *narrowing {
	n := &narrowing{cloud: c, labels: labels}
	verdicts := make([]int32, len(h.global))
	var before tally
	for bin, size := range h.global {
		if size.count > 0 {
			verdicts[bin] = n.try(decide, span{before: before, size: size, root: int32(bin)})
			before = before.plus(size)
		}
	}
	starts := make([]int, len(h.byThread)+1)
	for thread, local := range h.byThread {
		starts[thread+1] = starts[thread]
		for _, s := range n.spans {
			starts[thread+1] += int(local[s.root].count)
		}
	}
	total := starts[len(h.byThread)]
	points, members := c.space.undecided.Take(total), c.space.members.Take(total)
	n.members = make([][]member, len(h.byThread))
	parallel.Chunks(len(h.byThread), c.local, func(thread, start, end int) {
		from, to := starts[thread], starts[thread+1]
		relabel(labels[:end], start, verdicts, points[from:to])
		n.members[thread] = members[from:to]
		n.enlist(n.members[thread], points[from:to])
	})
	return n
}

// enlist makes members of undecided points.
func (n *narrowing) enlist(members []member, points []int32) {
	keys, coords := make([]uint64, min(len(points), blockSize)), make([]float64, min(len(points), blockSize)*n.dim)
	var buffer []float64
	for start, end := range blocks(0, len(points)) {
		block := points[start:end]
		if len(n.weights.values) > 0 {
			prefetch.Rows(n.weights.values, 1, block, 0)
		}
		prefetch.Rows(n.labels, 1, block, 0)
		n.frame.keys(keys[:len(block)], n.gather(coords, block), &buffer)
		for j, i := range block {
			members[start+j] = member{word: keys[j], weight: n.weights.at(int(i)), point: i, span: ^n.labels[i]}
		}
	}
}

// try returns the judge's label for a span. If there is none, it keeps the span
// and returns the complement of its index.
func (n *narrowing) try(decide judge, s span) int32 {
	if label := decide(s); label != undecided {
		return label
	}
	n.spans = append(n.spans, s)
	return ^int32(len(n.spans) - 1)
}

// relabel replaces the bins in labels[start:] by their verdicts, and lists the
// undecided points, for which there is exactly room.
//
//go:noinline
func relabel(labels []int32, start int, verdicts, points []int32) {
	for i := start; i < len(labels); i++ {
		verdict := verdicts[labels[i]]
		labels[i] = verdict
		if verdict < 0 {
			points[0], points = int32(i), points[1:]
		}
	}
}

// pending returns the number of undecided points on all ranks.
func (n *narrowing) pending() (count int64) {
	for _, s := range n.spans {
		count += s.size.count
	}
	return count
}
