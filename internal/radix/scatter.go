package radix

import (
	"slices"
	"unsafe"
)

//go:generate go run -C ../_generate ./radix -pkg radix -out ../radix/scatter_amd64.s -stubs ../radix/scatter_amd64.go

const (
	batchSize = 8
	// minBatched is the length from which a destination is too large to cache.
	minBatched = 1 << 17
)

// Scatter writes pairs to many lanes, each a run of one destination.
//
// An ordinary store first reads its cache line from memory. Where the CPU has
// stores that need not, a Scatter collects a batch for each lane and writes it
// whole. A lane's first batch may then spill over the end of the lane before,
// which is why all Scatters to one destination must be Done before any Flush.
type Scatter struct {
	dst         []Pair
	first, next []int32 // by lane
	batches     [][batchSize]Pair
}

// NewScatter returns a Scatter whose lanes start at the slots in next, which it
// keeps and advances.
func NewScatter(dst []Pair, next []int32) *Scatter {
	s := &Scatter{dst: dst, next: next}
	aligned := uintptr(unsafe.Pointer(unsafe.SliceData(dst)))%unsafe.Sizeof(s.batches[0]) == 0
	if canStream && aligned && len(dst) >= max(minBatched, 4*batchSize*len(next)) {
		s.first, s.batches = slices.Clone(next), make([][batchSize]Pair, len(next))
	}
	return s
}

// Add appends a pair to each of the lanes, which must exist and have room, and
// replaces the lane by the pair's slot.
func (s *Scatter) Add(lanes []int32, keys, values []uint64) {
	keys, values = keys[:len(lanes)], values[:len(lanes)]
	if s.batches != nil && len(lanes) > 0 {
		scatterBatched(&s.dst[0].Key, &s.batches[0][0].Key, &s.next[0], lanes, &keys[0], &values[0])
		return
	}
	for i, lane := range lanes {
		slot := s.next[lane]
		s.next[lane], lanes[i] = slot+1, slot
		s.dst[slot] = Pair{keys[i], values[i]}
	}
}

// Done follows the last Add, on the same goroutine.
func (s *Scatter) Done() {
	fence()
}

// Flush writes the batches that never became full.
func (s *Scatter) Flush() {
	for lane := range s.batches {
		end := s.next[lane]
		for slot := max(s.first[lane], end-end%batchSize); slot < end; slot++ {
			s.dst[slot] = s.batches[lane][slot%batchSize]
		}
	}
}
