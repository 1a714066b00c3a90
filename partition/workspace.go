package partition

import (
	"unsafe"

	"github.com/meander/meander/internal/radix"
	"github.com/meander/meander/internal/scratch"
)

// workspace holds the large arrays of the sort and of the histogram rounds.
type workspace struct {
	keys, packed                          scratch.Buffer[uint64]
	marks, slots, order, labels, verdicts scratch.Buffer[int32]
	records                               scratch.Buffer[radix.Pair]
	tallies                               scratch.Buffer[tally]
	members                               scratch.Buffer[member]
	sorters                               []*radix.Sorter
}

func (w *workspace) release() {
	for _, buffer := range []interface{ Release() }{
		&w.keys, &w.packed, &w.marks, &w.slots, &w.verdicts, &w.order, &w.labels, &w.records, &w.tallies, &w.members,
	} {
		buffer.Release()
	}
	w.sorters = nil
}

// sortersFor returns a sorter for each thread.
func (w *workspace) sortersFor(threads int) []*radix.Sorter {
	for len(w.sorters) < threads {
		w.sorters = append(w.sorters, new(radix.Sorter))
	}
	return w.sorters[:threads]
}

// reinterpret views the memory of values as another type without pointers.
func reinterpret[To, From any](values []From) []To {
	size := uintptr(len(values)) * unsafe.Sizeof(*new(From)) / unsafe.Sizeof(*new(To))
	return unsafe.Slice((*To)(unsafe.Pointer(unsafe.SliceData(values))), size)
}
