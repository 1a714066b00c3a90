package mesh

import "slices"

// rows are lists, one a cell or node. Without offsets they all have the same
// length, so in the zero value all are empty.
type rows[T any] struct {
	offsets []int64
	width   int64
	values  []T
}

func (r *rows[T]) start(i int) int64 {
	if r.offsets == nil {
		return int64(i) * r.width
	}
	return r.offsets[i]
}

func (r *rows[T]) row(i int) []T {
	end := r.start(i + 1)
	return r.values[r.start(i):end:end]
}

// spelledOut returns the offsets of n rows, even if they can do without.
func (r *rows[T]) spelledOut(n int) []int64 {
	if r.offsets != nil {
		return r.offsets
	}
	offsets := make([]int64, n+1)
	for i := range offsets {
		offsets[i] = r.start(i)
	}
	return offsets
}

// joinRows returns the na rows of a followed by the nb rows of b.
func joinRows[T any](a rows[T], na int, b rows[T], nb int) rows[T] {
	joined := rows[T]{width: a.width, values: slices.Concat(a.values, b.values)}
	if a.offsets != nil || b.offsets != nil || a.width != b.width {
		joined.offsets = slices.Concat(a.spelledOut(na), b.spelledOut(nb)[1:])
		for i := na + 1; i < len(joined.offsets); i++ {
			joined.offsets[i] += int64(len(a.values))
		}
	}
	return joined
}
