package histogram

import "github.com/meander/meander/partition/internal/problem"

// Input is the points of one rank, in a strict order over all ranks.
type Input struct {
	Env    problem.Env
	Census problem.Census
	Order  Order
	// Weights is nil if the points are only to be counted.
	Weights *problem.Weights
	// Rough allows the first histogram to use the rough keys of a [RoughOrder].
	Rough bool
}

// Order compares points by a row of words: a key, and then a tail that breaks
// all ties.
type Order interface {
	// NewReader returns a Reader for one thread.
	NewReader() Reader
	// TailWords returns the length of a tail.
	TailWords() int
}

// Reader makes the words of local points.
type Reader interface {
	// Keys sets keys to those of the points from start on.
	Keys(keys []uint64, start int)
	// KeysOf sets keys to those of the listed points.
	KeysOf(keys []uint64, points []int32)
	// Tails sets words to the tails of the listed points, or to just the first word of
	// each if it has no more room. That is quicker, and mostly enough.
	Tails(words []uint64, points []int32)
}

// A RoughOrder can make the leading bits of its keys faster than the whole.
type RoughOrder interface {
	// Rough returns an order whose keys lack the last so many bits.
	Rough() (rough Order, shift int)
}
