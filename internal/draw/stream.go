package draw

import (
	"iter"

	"github.com/meander/meander/mpi"
)

// sentCorner is a corner of a shape on its way to rank 0.
type sentCorner struct {
	ID   int64
	Part int32
	At   spot
	Last bool
}

// messageCorners is the length at which a message is sent.
const messageCorners = 1 << 14

// send streams shapes to rank 0. Each message follows its length, and an empty
// one ends the stream.
func send(c *mpi.Comm, shapes iter.Seq[shape]) error {
	var message []sentCorner
	flush := func() error {
		if err := mpi.SendRecv(c, between(0, []int64{int64(len(message))}), nil); err != nil || len(message) == 0 {
			return err
		}
		err := mpi.SendRecv(c, between(0, message), nil)
		message = message[:0]
		return err
	}
	for s := range shapes {
		for i, at := range s.corners {
			message = append(message, sentCorner{ID: s.id, Part: s.part, At: at, Last: i == len(s.corners)-1})
		}
		if len(message) >= messageCorners {
			if err := flush(); err != nil {
				return err
			}
		}
	}
	if len(message) > 0 {
		if err := flush(); err != nil {
			return err
		}
	}
	return flush()
}

// receive hands on the shapes that a rank sends, reusing their corners.
func receive(c *mpi.Comm, rank int, use func(shape)) error {
	var corners []spot
	for {
		length := []int64{0}
		if err := mpi.SendRecv(c, nil, between(rank, length)); err != nil || length[0] == 0 {
			return err
		}
		message := make([]sentCorner, length[0])
		if err := mpi.SendRecv(c, nil, between(rank, message)); err != nil {
			return err
		}
		for _, corner := range message {
			corners = append(corners, corner.At)
			if corner.Last {
				use(shape{id: corner.ID, part: corner.Part, corners: corners})
				corners = corners[:0]
			}
		}
	}
}

func between[T any](rank int, data []T) []mpi.Message[T] {
	return []mpi.Message[T]{{Rank: rank, Data: data}}
}
