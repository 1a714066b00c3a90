package mesh

import (
	"math/bits"
	"slices"

	"github.com/meander/meander/internal/scratch"
)

// numbering gives ids the indices 0, 1, 2, … in order of first appearance. Ids
// that lie close together are looked up in a plain array and others in a hash
// table, so memory follows the number of ids and never their values. The zero
// value is empty.
type numbering struct {
	ids []int64
	// A slot holds an index plus one, or 0. One of the two tables is empty.
	direct []int32 // by id-low
	low    int64
	hashed []int32 // open addressing; the length is a power of two
}

// Ids get the plain array if they span no more than this.
const (
	directSpanPerID = 16
	directSpanFree  = 1 << 12
)

// add returns the index of id, and gives it the next if it has none.
func (n *numbering) add(id int64) int32 {
	slot := n.slot(id)
	if slot != nil && *slot != 0 {
		return *slot - 1
	}
	if len(n.ids) == cap(n.ids) { // append alone would copy a long slice five times over
		n.ids = append(scratch.Make[int64](2*len(n.ids) + 8)[:0], n.ids...)
	}
	n.ids = append(n.ids, id)
	if slot == nil || (n.direct == nil && 2*len(n.ids) > len(n.hashed)) {
		n.rebuild()
	} else {
		*slot = int32(len(n.ids))
	}
	return int32(len(n.ids) - 1)
}

// addAll returns the result of add for each id.
func (n *numbering) addAll(ids []int64) []int32 {
	indices := scratch.Make[int32](len(ids))
	n.addInto(indices, ids)
	return indices
}

// addInto is addAll into the caller's slice.
func (n *numbering) addInto(indices []int32, ids []int64) {
	// The first pass has no branch that depends on the table, so its cache
	// misses overlap. The second deals with the few ids that it did not find.
	indices = indices[:len(ids)]
	direct, low := n.direct, n.low
	for i, id := range ids {
		indices[i] = -1
		if at := uint64(id - low); at < uint64(len(direct)) {
			indices[i] = direct[at] - 1
		}
	}
	for i, index := range indices {
		if index < 0 {
			indices[i] = n.add(ids[i])
		}
	}
}

// expect readies an empty numbering for ids, so that adding them need not try
// one table after another.
func (n *numbering) expect(ids []int64) {
	if len(ids) > 0 {
		n.ids = scratch.Make[int64](len(ids))[:0]
		n.makeTable(ids, false)
	}
}

// addDistinct adds ids to an empty numbering, and returns the position of the
// first that repeats an earlier one, or -1.
func (n *numbering) addDistinct(ids []int64) int {
	n.expect(ids)
	for i, id := range ids {
		if int(n.add(id)) != i {
			return i
		}
	}
	return -1
}

// find returns the index of id, or -1.
func (n *numbering) find(id int64) int32 {
	if slot := n.slot(id); slot != nil {
		return *slot - 1
	}
	return -1
}

// reset forgets all ids but keeps the memory.
func (n *numbering) reset() {
	if len(n.ids) > 0 {
		n.ids = n.ids[:0]
		clear(n.direct)
		clear(n.hashed)
	}
}

// slot returns the place that holds or would hold the index of id, or nil if
// the plain array does not reach that far.
func (n *numbering) slot(id int64) *int32 {
	if at := uint64(id - n.low); at < uint64(len(n.direct)) {
		return &n.direct[at]
	}
	if n.hashed == nil {
		return nil
	}
	mask := uint64(len(n.hashed) - 1)
	for at := scramble(uint64(id)) & mask; ; at = (at + 1) & mask {
		if slot := &n.hashed[at]; *slot == 0 || n.ids[*slot-1] == id {
			return slot
		}
	}
}

func (n *numbering) rebuild() {
	n.makeTable(n.ids, true)
	for i, id := range n.ids {
		*n.slot(id) = int32(i + 1)
	}
}

// makeTable makes an empty table for ids, with room for their span to double if
// it is growing. Differences of ids wrap around, which does no harm.
func (n *numbering) makeTable(ids []int64, growing bool) {
	low := slices.Min(ids)
	span := uint64(slices.Max(ids) - low)
	n.direct, n.hashed = nil, nil
	if span > uint64(directSpanPerID*len(ids)+directSpanFree) {
		n.hashed = scratch.Make[int32](2 << bits.Len(uint(len(ids))))
		return
	}
	if growing {
		low, span = low-int64(span/2), 2*span
	}
	n.low, n.direct = low, scratch.Make[int32](int(span)+1)
}

// scramble hashes x so that every bit of the result depends on all of its bits.
func scramble(x uint64) uint64 {
	const golden = 0x9e3779b97f4a7c15
	hi, lo := bits.Mul64(x^(x>>32), golden)
	x = (hi ^ lo) * golden
	return x ^ x>>32
}
