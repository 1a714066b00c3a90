package sieve

import (
	"math"
	"math/bits"
	"sort"
)

//go:generate go run -C ../_generate ./sieve -pkg sieve -out ../sieve/vector_amd64.s -stubs ../sieve/vector_amd64.go

const (
	searchSteps = 7
	maxSegments = 1 << searchSteps
)

// Sieve is a search tree over segments, and a ruler for each.
type Sieve struct {
	// tree holds the last key before each segment but the first, breadth
	// first from index 1. Places to spare hold the greatest key.
	tree     [maxSegments]uint64
	rulers   [maxSegments]Ruler
	packed   [maxSegments]uint64 // the rulers but for their low keys, for vectors
	segments int
}

// New fits a sieve of about the given number of bins to a sorted sample. Where
// the keys leave many bins empty, it takes up to four times as many.
func New(sample []uint64, bins int) *Sieve {
	density := float64(bins) / float64(max(len(sample), 1))
	segments := fit(sample, density)
	s, next := &Sieve{segments: len(segments)}, 0
	for i, segment := range segments {
		s.rulers[i] = segment.ruler(next, segment.finer(density))
		s.packed[i], next = uint64(s.rulers[i].first)<<32|uint64(s.rulers[i].last), s.rulers[i].End()
	}
	for i := 1; i < maxSegments; i++ {
		s.tree[nodeBefore(i)] = math.MaxUint64
		if i < len(segments) {
			s.tree[nodeBefore(i)] = segments[i].keys[0] - 1
		}
	}
	return s
}

// Bins returns the number of bins.
func (s *Sieve) Bins() int {
	return s.rulers[s.segments-1].End()
}

// Bin returns the bin of key.
func (s *Sieve) Bin(key uint64) int32 {
	node := uint64(1)
	for range searchSteps {
		node = s.child(node, key)
	}
	return s.rulers[node%maxSegments].Bin(key)
}

func (s *Sieve) child(node, key uint64) uint64 {
	_, beyond := bits.Sub64(s.tree[node%maxSegments], key, 0)
	return 2*node + beyond
}

// classifyPortable is Classify without vector instructions.
func (s *Sieve) classifyPortable(bins []int32, keys []uint64) {
	bins = bins[:len(keys)]
	if s.segments == 1 {
		ruler := s.rulers[0]
		for i, key := range keys {
			bins[i] = ruler.Bin(key)
		}
		return
	}
	for i, key := range keys {
		// Written out, the searches of successive keys overlap.
		node := s.child(s.child(s.child(1, key), key), key)
		node = s.child(s.child(s.child(s.child(node, key), key), key), key)
		bins[i] = s.rulers[node%maxSegments].Bin(key)
	}
}

// Classify sets bins to the bins of keys.
func (s *Sieve) Classify(bins []int32, keys []uint64) {
	done := s.classifyVectors(bins[:len(keys)], keys)
	s.classifyPortable(bins[done:], keys[done:])
}

// LastKey returns the greatest key of a bin that has any.
func (s *Sieve) LastKey(bin int32) uint64 {
	i := sort.Search(s.segments, func(i int) bool { return s.rulers[i].End() > int(bin) })
	switch ruler := s.rulers[i]; {
	case int(bin) < ruler.End()-1:
		return ruler.low + uint64(bin-ruler.first+1)<<ruler.shift() - 1
	case i+1 < s.segments:
		return s.tree[nodeBefore(i+1)]
	}
	return math.MaxUint64
}

// nodeBefore returns the place in the tree of the key before a segment.
func nodeBefore(segment int) int {
	return (maxSegments + segment) >> (bits.TrailingZeros(uint(segment)) + 1)
}
