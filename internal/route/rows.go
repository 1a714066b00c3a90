package route

import "github.com/meander/meander/mpi"

// SendRows is [Send] for items of varying length: item i is
// values[offsets[i]:offsets[i+1]]. The offsets returned start at 0. A rank
// without items may pass nil. SendRows is collective.
func SendRows[T any](r *Route, offsets []int64, values []T) ([]int64, []T, error) {
	packedOffsets, packed := GatherRows(offsets, values, r.Order())
	lengths := make([]int64, r.arrivals)
	if err := mpi.AllToAllV(r.comm, rowLengths(packedOffsets), r.sent, lengths, r.received); err != nil {
		return nil, nil, err
	}
	arrivedOffsets := Starts(lengths)
	arrived := make([]T, arrivedOffsets[r.arrivals])
	err := mpi.AllToAllV(r.comm, packed, spans(packedOffsets, r.sent), arrived, spans(arrivedOffsets, r.received))
	return arrivedOffsets, arrived, err
}

// AnswerRows is [Answer] for answers of varying length. It returns a row for
// each item, empty for one that was sent nowhere. No item may have been sent
// twice. AnswerRows is collective.
func AnswerRows[T any](r *Route, offsets []int64, answers []T) ([]int64, []T, error) {
	back := &Route{comm: r.comm, items: r.arrivals, sent: r.received, received: r.sent, arrivals: Sum(r.sent)}
	packedOffsets, packed, err := SendRows(back, offsets, answers)
	if err != nil {
		return nil, nil, err
	}
	order := r.Order()
	lengths := make([]int64, r.items)
	Scatter(lengths, rowLengths(packedOffsets), order, 1)
	offsets = Starts(lengths)
	values := make([]T, len(packed))
	for k, i := range order {
		copy(values[offsets[i]:], packed[packedOffsets[k]:packedOffsets[k+1]])
	}
	return offsets, values, nil
}

// GatherRows returns the listed rows, packed in new slices.
func GatherRows[T any, I Index](offsets []int64, values []T, rows []I) ([]int64, []T) {
	packedOffsets := make([]int64, len(rows)+1)
	for k, i := range rows {
		packedOffsets[k+1] = packedOffsets[k] + offsets[i+1] - offsets[i]
	}
	packed := make([]T, 0, packedOffsets[len(rows)])
	for _, i := range rows {
		packed = append(packed, values[offsets[i]:offsets[i+1]]...)
	}
	return packedOffsets, packed
}

func rowLengths(offsets []int64) []int64 {
	lengths := make([]int64, len(offsets)-1)
	for i := range lengths {
		lengths[i] = offsets[i+1] - offsets[i]
	}
	return lengths
}

// spans turns numbers of consecutive rows into numbers of values.
func spans(offsets []int64, rows []int) []int {
	values, first := make([]int, len(rows)), 0
	for rank, count := range rows {
		values[rank] = int(offsets[first+count] - offsets[first])
		first += count
	}
	return values
}
