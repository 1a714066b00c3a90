package partition

import (
	"github.com/meander/meander/internal/parallel"
	"github.com/meander/meander/internal/prefetch"
	"github.com/meander/meander/internal/sieve"
	"github.com/meander/meander/mpi"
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
	members []member // in the order of the points
}

// minFanOut is the fewest bins into which a round cuts a span.
const minFanOut = 4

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
	points := c.space.undecided.Take(total)
	n.members = c.space.members.Take(total)
	parallel.Chunks(len(h.byThread), c.local, func(thread, start, end int) {
		from, to := starts[thread], starts[thread+1]
		relabel(labels[:end], start, verdicts, points[from:to])
		n.enlist(n.members[from:to], points[from:to])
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

// round cuts the undecided spans into about size bins in all, and has those
// judged. It is collective.
func (n *narrowing) round(size int, decide judge) error {
	rulers, err := n.rulers(size)
	if err != nil {
		return err
	}
	tallies := make([]tally, rulers[len(rulers)-1].End())
	for i := range n.members {
		m := &n.members[i]
		m.span = rulers[m.span].Bin(m.word)
		tallies[m.span] = tallies[m.span].plus(tally{1, m.weight})
	}
	if err := n.sumOverRanks(tallies); err != nil {
		return err
	}
	parents, verdicts, bin := n.spans, make([]int32, len(tallies)), 0
	n.spans = nil
	for p, child := range parents {
		for ; bin < rulers[p].End(); bin++ {
			if child.size = tallies[bin]; child.size.count > 0 {
				verdicts[bin] = n.try(decide, child)
				child.before = child.before.plus(child.size)
			}
		}
	}
	kept := n.members[:0]
	for _, m := range n.members {
		if verdict := verdicts[m.span]; verdict >= 0 {
			n.labels[m.point] = verdict
		} else {
			m.span = ^verdict
			kept = append(kept, m)
		}
	}
	n.members = kept
	return nil
}

// rulers lays a ruler over each span, on the first word in which its points
// differ, and shares size bins among them. It is collective.
func (n *narrowing) rulers(size int) ([]sieve.Ruler, error) {
	for {
		extremes, err := n.extremes()
		if err != nil {
			return nil, err
		}
		rulers, exhausted, stuck := make([]sieve.Ruler, len(n.spans)), make([]bool, len(n.spans)), false
		next, binsPerPoint := 0, float64(size)/float64(n.pending())
		for i, s := range n.spans {
			low, high := ^extremes[2*i], extremes[2*i+1]
			if low == high && s.size.count > 1 {
				exhausted[i], stuck = true, true
			}
			rulers[i] = sieve.NewRuler(low, high, next, max(minFanOut, int(float64(s.size.count)*binsPerPoint)))
			next = rulers[i].End()
		}
		if !stuck {
			return rulers, nil
		}
		n.deepen(exhausted)
	}
}

// extremes returns, for each span, the complement of its least word and its
// greatest word. It is collective.
func (n *narrowing) extremes() ([]uint64, error) {
	extremes := make([]uint64, 2*len(n.spans))
	for _, m := range n.members {
		pair := extremes[2*m.span:][:2]
		pair[0], pair[1] = max(pair[0], ^m.word), max(pair[1], m.word)
	}
	return extremes, mpi.AllReduce(n.comm, extremes, mpi.Max)
}

// deepen moves the marked spans on to their next word.
func (n *narrowing) deepen(marked []bool) {
	d := n.frame.deepener()
	var tail []uint64
	for i := range n.members {
		if m := &n.members[i]; marked[m.span] {
			tail = n.appendTail(tail[:0], d, int(m.point))
			m.word = tail[n.spans[m.span].word]
		}
	}
	for i := range n.spans {
		if marked[i] {
			n.spans[i].word++
		}
	}
}
