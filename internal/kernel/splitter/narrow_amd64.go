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
	n, kernel, first := &t.narrow, narrow32AVX2, 0
	switch {
	case root >= maxSegments:
		kernel, first = narrow1AVX2, root-maxSegments
	case t.segments <= 8:
		kernel = narrow8AVX2
	case t.segments <= 16:
		kernel = narrow16AVX2
	}
	return kernel(indices, keys, groups, &n.nodes, &n.lows[first], &n.firsts[first], &n.lasts[first])
}
