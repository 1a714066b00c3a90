package route

import (
	"unsafe"

	"github.com/meander/meander/mpi"
)

// Joined returns the values of all ranks, in rank order. Unlike [mpi.AllGatherV], it needs
// no word for each rank where the values are fewer than that. It is collective.
func Joined[T any](c *mpi.Comm, mine []T) ([]T, error) {
	count := []int{len(mine)}
	if c.Size() > FewRanks {
		if err := mpi.AllReduce(c, count, mpi.Sum); err != nil {
			return nil, err
		}
		if words := (ItemSize[T](count[0]) + 7) / 8; words < 4*c.Size() {
			return joinedBySum(c, mine, count[0], words)
		}
	}
	all, _, err := mpi.AllGatherV(c, mine)
	return all, err
}

// joinedBySum has each rank put its values in their place among zeros, and adds up the bits.
func joinedBySum[T any](c *mpi.Comm, mine []T, count, words int) ([]T, error) {
	first := []int{len(mine)}
	if err := mpi.ExScan(c, first); err != nil || words == 0 {
		return make([]T, count), err
	}
	bits := make([]uint64, words)
	all := unsafe.Slice((*T)(unsafe.Pointer(&bits[0])), count)
	copy(all[first[0]:], mine)
	return all, mpi.AllReduce(c, bits, mpi.Sum)
}
