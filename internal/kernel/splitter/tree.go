package splitter

import (
	"math"
	"math/bits"
	"slices"
	"sort"
)

//go:generate go run -C ../../_generate ./splitter -pkg splitter -out ../kernel/splitter/vector_amd64.s -stubs ../kernel/splitter/vector_amd64.go

const (
	searchSteps = 7
	maxSegments = 1 << searchSteps
)

// Tree is a search tree over segments, and a ruler for each. It is of no
// use before Fit.
type Tree struct {
	// nodes holds the last key before each segment but the first, breadth
	// first from index 1. Places to spare hold the greatest key.
	nodes    [maxSegments]uint64
	rulers   [maxSegments]Ruler
	packed   [maxSegments]uint64 // the rulers but for their low keys, for vectors
	narrow   narrowTree
	segments int
	fineBits int
	// If magnified is set, all of the above are for the keys' images in lens.
	lens      lens
	magnified bool
}

// Fit gives t about the given number of bins, to suit a sorted sample. Where the
// keys leave many bins empty, it takes up to four times as many. Its indices have
// up to fineBits more bits than the bins.
func (t *Tree) Fit(sample []uint64, bins, fineBits int) {
	l, images := fitLens(sample)
	if images != nil {
		sample = images
	}
	density := float64(bins) / float64(max(len(sample), 1))
	segments := fit(sample, density)
	*t = Tree{segments: len(segments), lens: l, magnified: images != nil}
	next := 0
	for i, segment := range segments {
		t.rulers[i] = segment.ruler(next, segment.finer(density))
		next, fineBits = t.rulers[i].End(), min(fineBits, t.rulers[i].spareBits())
	}
	t.fineBits = fineBits
	for i, coarse := range t.rulers[:t.segments] {
		t.rulers[i] = coarse.subdivided(fineBits)
		t.packed[i] = uint64(t.rulers[i].first)<<32 | uint64(t.rulers[i].last)
	}
	for i := 1; i < maxSegments; i++ {
		t.nodes[nodeBefore(i)] = math.MaxUint64
		if i < len(segments) {
			t.nodes[nodeBefore(i)] = segments[i].keys[0] - 1
		}
	}
	t.narrow.fit(t, sample)
}

// Bins returns the number of bins.
func (t *Tree) Bins() int {
	return t.rulers[t.segments-1].End() >> t.fineBits
}

// FineBits returns the number of low bits by which a index extends its bin.
func (t *Tree) FineBits() int {
	return t.fineBits
}

// Index returns the index of key.
func (t *Tree) Index(key uint64) int32 {
	if t.magnified {
		key = t.lens.image(key)
	}
	return t.rulers[t.leaf(key)%maxSegments].Bin(key)
}

// leaf returns the node of a key's segment. The leaves are numbered from maxSegments.
func (t *Tree) leaf(key uint64) int {
	node := uint64(1)
	for range searchSteps {
		node = t.child(node, key)
	}
	return int(node)
}

func (t *Tree) child(node, key uint64) uint64 {
	_, beyond := bits.Sub64(t.nodes[node%maxSegments], key, 0)
	return 2*node + beyond
}

// classifyPortable is Classify without vector instructions.
func (t *Tree) classifyPortable(indices []int32, keys []uint64) {
	indices = indices[:len(keys)]
	if t.segments == 1 {
		ruler := t.rulers[0]
		for i, key := range keys {
			indices[i] = ruler.Bin(key)
		}
		return
	}
	for i, key := range keys {
		// Written out, the searches of successive keys overlap.
		node := t.child(t.child(t.child(1, key), key), key)
		node = t.child(t.child(t.child(t.child(node, key), key), key), key)
		indices[i] = t.rulers[node%maxSegments].Bin(key)
	}
}

// Classify sets indices to the indices of keys.
func (t *Tree) Classify(indices []int32, keys []uint64) {
	if !t.magnified {
		t.classify(indices, keys)
		return
	}
	var images [512]uint64
	for block := range slices.Chunk(keys, len(images)) {
		t.lens.show(images[:], block)
		t.classify(indices, images[:len(block)])
		indices = indices[len(block):]
	}
}

func (t *Tree) classify(indices []int32, keys []uint64) {
	done := t.classifyGroups(indices[:len(keys)], keys)
	t.classifyPortable(indices[done:], keys[done:])
}

// LastKey returns the greatest key of a bin that has any.
func (t *Tree) LastKey(bin int32) uint64 {
	if t.magnified {
		return t.lens.lastKey(t.last(bin))
	}
	return t.last(bin)
}

func (t *Tree) last(bin int32) uint64 {
	index := (bin+1)<<t.fineBits - 1
	i := t.segmentOf(index)
	switch ruler := t.rulers[i]; {
	case int(index) < ruler.End()-1:
		return ruler.low + uint64(index-ruler.first+1)<<ruler.shift() - 1
	case i+1 < t.segments:
		return t.nodes[nodeBefore(i+1)]
	}
	return math.MaxUint64
}

// FirstKey returns the least key of a bin, unless that is the first or the last of its
// segment. Those also take the keys that lie between the segments.
func (t *Tree) FirstKey(bin int32) (key uint64, ok bool) {
	index := bin << t.fineBits
	ruler := t.rulers[t.segmentOf(index)]
	if index == ruler.first || int(bin+1)<<t.fineBits >= ruler.End() {
		return 0, false
	}
	return t.LastKey(bin-1) + 1, true
}

func (t *Tree) segmentOf(index int32) int {
	return sort.Search(t.segments, func(i int) bool { return t.rulers[i].End() > int(index) })
}

// nodeBefore returns the place in the tree of the key before a segment.
func nodeBefore(segment int) int {
	return (maxSegments + segment) >> (bits.TrailingZeros(uint(segment)) + 1)
}
