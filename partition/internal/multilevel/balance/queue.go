package balance

import (
	"iter"
	"math"

	"github.com/meander/meander/internal/idmap"
	"github.com/meander/meander/partition/internal/multilevel/kway"
)

// candidate is a move that would bring a bin nearer to its bounds.
type candidate struct {
	rating float64
	lot    uint64 // breaks ties, and differs for all vertices
	amount int64  // by which it would help
	// hint is what the second judge, which may know only one of the parts, needs to know of the
	// other. Each kind of round makes its own.
	hint float64
	bin  int32
	// vertex is an index on the rank that proposes the move.
	vertex, from, to int32
}

// relativeGain is the gain for each unit of weight moved.
func relativeGain(gain, weight int64) float64 { return float64(gain) / float64(weight) }

func (c *candidate) before(other *candidate) bool {
	return c.rating > other.rating || c.rating == other.rating && c.lot < other.lot
}

func compareCandidates(a, b *candidate) int {
	if a.before(b) {
		return -1
	}
	return 1
}

// queue keeps a bin's best candidates, as many as would meet its need. The queue
// of the ranks' queues is that of all their candidates.
type queue struct {
	need int64
	// heap has the worst candidate on top, and held is the sum of the amounts.
	heap []candidate
	held int64
}

// bar returns the rating below which a candidate is not wanted.
func (q *queue) bar() float64 {
	if q.held < q.need {
		return math.Inf(-1)
	}
	return q.heap[0].rating
}

func (q *queue) add(c candidate) {
	if q.held >= q.need && !c.before(&q.heap[0]) {
		return
	}
	at := len(q.heap)
	for q.heap = append(q.heap, c); at > 0 && q.heap[(at-1)/2].before(&c); at = (at - 1) / 2 {
		q.heap[at] = q.heap[(at-1)/2]
	}
	q.heap[at] = c
	for q.held += c.amount; q.held-q.heap[0].amount >= q.need; {
		q.dropWorst()
	}
}

func (q *queue) dropWorst() {
	q.held -= q.heap[0].amount
	last, at := q.heap[len(q.heap)-1], 0
	q.heap = q.heap[:len(q.heap)-1]
	for child := 1; child < len(q.heap); child = 2*at + 1 {
		if child+1 < len(q.heap) && q.heap[child].before(&q.heap[child+1]) {
			child++
		}
		if !last.before(&q.heap[child]) {
			break
		}
		q.heap[at], at = q.heap[child], child
	}
	q.heap[at] = last
}

// desk is what one thread needs to offer moves.
type desk struct {
	queues []queue // by bin
	rater  *kway.Rater
	// offered is, by bin, the weight that could move, whether or not it is queued.
	offered []int64
}

// open empties a desk, and sets the need of each known bin.
func (d *desk) open(s *kway.State, need func(bin int) int64) {
	if d.queues == nil {
		d.queues, d.offered = make([]queue, len(s.Loads)), make([]int64, len(s.Loads))
	}
	for bin := range s.Goal.Bins(s.Ledger.Known) {
		d.queues[bin], d.offered[bin] = queue{need: max(0, need(bin)), heap: d.queues[bin].heap[:0]}, 0
	}
}

// take adds what is on another desk for some bins.
func (d *desk) take(other *desk, bins iter.Seq[int]) {
	for bin := range bins {
		d.offered[bin] += other.offered[bin]
		for _, c := range other.queues[bin].heap {
			d.queues[bin].add(c)
		}
	}
}

// open starts a round, and sets the need of each known bin.
func (b *Balancer) open(need func(bin int) int64) {
	b.round++
	b.desk.open(b.State, need)
}

// alongBorder lets each thread offer moves from a stretch of the border. They all end on b's own desk.
func (b *Balancer) alongBorder(offer func(d *desk, border []kway.Entry)) {
	s := b.State
	threads := s.Threads(len(s.Border) / 4) // most entries take one test
	desks := []*desk{&b.desk}
	for thread := 1; thread < threads; thread++ {
		if thread > len(b.helpers) {
			b.helpers = append(b.helpers, new(desk))
		}
		desks = append(desks, b.helpers[thread-1])
		desks[thread].open(s, func(bin int) int64 { return b.queues[bin].need })
	}
	s.Env.Team.Chunks(threads, len(s.Border), func(thread, start, end int) {
		desks[thread].rater = &s.Raters[thread]
		offer(desks[thread], s.Border[start:end])
	})
	s.Env.Team.Chunks(threads, len(s.Ledger.Known), func(_, start, end int) {
		for _, other := range desks[1:] {
			b.take(other, s.Goal.Bins(s.Ledger.Known[start:end]))
		}
	})
}

// offer queues a move of one of this rank's vertices on a desk.
func (b *Balancer) offer(d *desk, c candidate) {
	c.from, c.lot = b.State.Parts[c.vertex], b.lot(c.vertex)
	d.queues[c.bin].add(c)
}

func (b *Balancer) lot(v int32) uint64 {
	return idmap.Mix(uint64(b.State.Graph.Number(v)) + b.round<<48)
}

// drain returns all that this rank has queued.
func (b *Balancer) drain() []candidate {
	b.drained = b.drained[:0]
	for bin := range b.State.Goal.Bins(b.State.Ledger.Known) {
		b.drained = append(b.drained, b.queues[bin].heap...)
	}
	return b.drained
}
