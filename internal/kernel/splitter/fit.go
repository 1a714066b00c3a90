package splitter

import (
	"math"
	"slices"
)

// maxCrowding is how many times its fair share the average key's bin may hold
// before more segments are worth a search. Rounding bins to a power of two in
// width may double it by itself.
const maxCrowding = 2.5

// leastFineBits is the least width of a bin, in bits. All bins have the finer bits of
// the narrowest, so one crowd of nearly equal keys could otherwise leave none.
const leastFineBits = 6

// apart reports whether bins should tell two keys from each other.
func apart(a, b uint64) bool {
	return (a^b)>>leastFineBits != 0
}

// segment is a run of the sorted sample.
type segment struct {
	keys     []uint64
	crowding int // pairs of keys that are apart, and that its ruler puts in one bin
}

// fit cuts a sorted sample into segments, each time the most crowded one.
// density is the number of bins for each key of the sample.
func fit(sample []uint64, density float64) []segment {
	segments := []segment{newSegment(sample, density)}
	for len(segments) < maxSegments {
		worst, pairs := 0, 0
		for i, s := range segments {
			if pairs += s.crowding; s.crowding > segments[worst].crowding {
				worst = i
			}
		}
		if 2*float64(pairs)*density <= maxCrowding*float64(len(sample)) {
			break
		}
		keys := segments[worst].keys
		at := sharpestBend(keys)
		segments = slices.Replace(segments, worst, worst+1, newSegment(keys[:at], density), newSegment(keys[at:], density))
	}
	return segments
}

func newSegment(keys []uint64, density float64) segment {
	s := segment{keys: keys}
	ruler, lastBin, binStart, keyStart := s.ruler(0, density), int32(0), 0, 0
	for i := 1; i < len(keys); i++ {
		if apart(keys[i], keys[i-1]) {
			keyStart = i
		}
		bin := ruler.Bin(keys[i])
		if bin != lastBin {
			binStart = i
		}
		s.crowding, lastBin = s.crowding+keyStart-binStart, bin
	}
	return s
}

// finer returns the density at which the bins that hold any of a crowded
// segment's keys are about as full as others. The empty ones cost little.
func (s segment) finer(density float64) float64 {
	const most = 4
	return density * min(max(2*float64(s.crowding)*density/float64(max(len(s.keys), 1)), 1), most)
}

func (s segment) ruler(first int, density float64) Ruler {
	if len(s.keys) == 0 {
		return NewRuler(0, 0, first, 1)
	}
	low, high := s.keys[0], s.keys[len(s.keys)-1]
	return NewRuler(low, high, first, int(min(uint64(float64(len(s.keys))*density), (high-low)>>leastFineBits+1)))
}

// sharpestBend returns the place, between two keys that are apart, where the keys
// stray furthest from an even spread. That is mostly a gap between clusters.
func sharpestBend(keys []uint64) (at int) {
	slope, furthest := float64(len(keys)-1)/float64(keys[len(keys)-1]-keys[0]), math.Inf(-1)
	before := 0.0 // where an even spread would put the key before
	for i := 1; i < len(keys); i++ {
		even := float64(float64(keys[i]-keys[0]) * slope) // never fused: all ranks must agree
		if distance := max(float64(i-1)-before, even-float64(i)); distance > furthest && apart(keys[i], keys[i-1]) {
			at, furthest = i, distance
		}
		before = even
	}
	return at
}
