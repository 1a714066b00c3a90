//go:build amd64 && !purego

package splitter

import (
	"math/bits"
	"unsafe"

	"github.com/meander/meander/internal/kernel/cpu"
	"github.com/meander/meander/internal/kernel/extent"
)

// group is the number of keys that a kernel takes a step.
const group = 64

// classifyGroups classifies as many whole groups as it can, and returns the
// number of keys in them.
func (t *Tree) classifyGroups(allIndices []int32, allKeys []uint64) int {
	groups := len(allKeys) / group
	if groups == 0 {
		return 0
	}
	indices, keys, root := (*[group]int32)(allIndices), (*[group]uint64)(allKeys), t.subtreeOf(allKeys)
	switch r := t.rulers[root%maxSegments]; {
	case cpu.Has(cpu.AVX512) && t.segments == 1:
		measureAVX512(indices, keys, groups, r.low, &t.packed, &t.nodes)
	case cpu.Has(cpu.AVX2) && !cpu.Has(cpu.AVX512) && t.narrow.usable && t.classifyNarrow(indices, keys, groups, root):
	case cpu.Has(cpu.AVX2) && root >= maxSegments:
		measureAVX2(indices, keys, groups, r.low, uint64(r.shift()), uint64(r.last>>shiftBits), r.first)
	case cpu.Has(cpu.AVX512):
		searchAVX512(indices, keys, groups, t.rulers[0].low, &t.packed, &t.nodes)
	default:
		if root >= maxSegments {
			root /= 2 // the search takes at least one step
		}
		searchScalar(indices, keys, groups, (*[maxSegments][2]uint64)(unsafe.Pointer(&t.rulers)), &t.nodes, root)
	}
	return groups * group
}

// showGroups shows as many whole groups as it can, and returns the number of keys in them.
func (l lens) showGroups(images, keys []uint64) int {
	groups := len(keys) / group
	if groups == 0 || !cpu.Has(cpu.AVX2) {
		return 0
	}
	showAVX2((*[group]uint64)(images[:len(keys)]), (*[group]uint64)(keys), groups, l.focus)
	return groups * group
}

// subtreeOf returns a node, low in the tree, below which all of some keys lie. That is mostly
// a leaf for points that have migrated. Other keys at least skip the nodes to spare.
func (t *Tree) subtreeOf(keys []uint64) int {
	const worthAPass = 3 // steps saved
	filled := commonAncestor(maxSegments, maxSegments+t.segments-1)
	if t.segments == 1 || commonAncestor(t.leaf(keys[0]), t.leaf(keys[len(keys)-1])) < min(filled<<worthAPass, maxSegments) {
		return filled
	}
	low, high := extent.Keys(keys)
	return commonAncestor(t.leaf(low), t.leaf(high))
}

func commonAncestor(a, b int) int {
	return a >> bits.Len(uint(a^b))
}
