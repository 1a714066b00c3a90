//go:build amd64 && !purego

package splitter

import "math"

const maxNarrowSegments = 32

// narrowTree is a small tree over keys of 32 bits, laid out for AVX2.
type narrowTree struct {
	usable              bool
	nodes               [maxSegments]uint32 // with their top bits flipped
	lows, firsts, lasts [maxNarrowSegments]uint32
}

// fit copies a tree, given its sample.
func (n *narrowTree) fit(t *Tree, sample []uint64) {
	if n.usable = t.segments <= maxNarrowSegments && len(sample) > 0 && sample[len(sample)-1] <= math.MaxUint32; !n.usable {
		return
	}
	for i, node := range t.nodes {
		n.nodes[i] = uint32(node) ^ 1<<31
	}
	for i, r := range t.rulers[:t.segments] {
		n.lows[i], n.firsts[i], n.lasts[i] = uint32(r.low), uint32(r.first), r.last
	}
}

// classifyNarrow classifies keys that lie below root, unless one is too wide.
func (t *Tree) classifyNarrow(indices *[group]int32, keys *[group]uint64, groups, root int) (ok bool) {
	// The calls are direct, so that the keys may lie on the stack.
	switch n, leaf := &t.narrow, root-maxSegments; {
	case leaf >= 0:
		return narrow1AVX2(indices, keys, groups, &n.nodes, &n.lows[leaf], &n.firsts[leaf], &n.lasts[leaf])
	case t.segments <= 8:
		return narrow8AVX2(indices, keys, groups, &n.nodes, &n.lows[0], &n.firsts[0], &n.lasts[0])
	case t.segments <= 16:
		return narrow16AVX2(indices, keys, groups, &n.nodes, &n.lows[0], &n.firsts[0], &n.lasts[0])
	default:
		return narrow32AVX2(indices, keys, groups, &n.nodes, &n.lows[0], &n.firsts[0], &n.lasts[0])
	}
}
