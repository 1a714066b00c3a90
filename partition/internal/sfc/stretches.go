package sfc

import (
	"cmp"
	"math"
	"slices"

	"github.com/meander/meander/internal/kernel/extent"
	"github.com/meander/meander/internal/kernel/pick"
	"github.com/meander/meander/internal/route"
	"github.com/meander/meander/partition/internal/problem"
)

// keyed is a point, by its index, with its key.
type keyed struct {
	key   uint64
	point int32
}

// stretch is the first and the last point of a part.
type stretch struct {
	part        int32
	first, last keyed
}

// labelled are points with their parts.
type labelled struct {
	problem.Points
	parts []int32
}

// endFinder finds the ends of the parts' stretches, for one thread. It rules out
// most points by their rough keys, which take half the time of the others.
type endFinder struct {
	points       *labelled
	frame, rough *frame
	tieBreaker   *tieBreaker
	// inside has, by part, the least and the greatest rough key so far.
	inside [][2]uint64
	// found has the stretches in the order found, and entries is one past each part's.
	found   []stretch
	entries []int32

	keys                [problem.BlockSize]uint64
	candidates          []int32 // that may be ends
	gathered, projected []float64
}

// endSearch finds the stretches of some points' parts, on any number of threads.
type endSearch struct {
	points *labelled
	frame  *frame
	parts  int

	finders []*endFinder // by thread
}

// searchEnds returns a search that has seen all of some points.
func (c *curve) searchEnds(points *labelled) *endSearch {
	s := &endSearch{points: points, frame: c.frame, parts: c.p.Parts()}
	s.begin(c.env.ThreadsFor(len(points.parts)))
	c.env.Team.Chunks(len(s.finders), len(points.parts), func(thread, start, end int) {
		for start, end := range problem.Blocks(start, end) {
			s.finders[thread].addBlock(start, end)
		}
	})
	return s
}

func (s *endSearch) begin(threads int) {
	rough, _ := s.frame.rough()
	for range threads {
		s.finders = append(s.finders, &endFinder{
			points: s.points, frame: s.frame, rough: rough, tieBreaker: s.frame.tieBreaker(),
			inside: slices.Repeat([][2]uint64{{math.MaxUint64, 0}}, s.parts), entries: make([]int32, s.parts),
			found:      make([]stretch, 0, min(s.parts, len(s.points.parts), problem.BlockSize)),
			candidates: make([]int32, 0, min(len(s.points.parts), 2*problem.BlockSize)),
		})
	}
}

// stretches returns the stretch of each part that has any points, and what compares
// their ends.
func (s *endSearch) stretches() ([]stretch, func(a, b keyed) int) {
	all := s.finders[0]
	all.flush()
	for _, other := range s.finders[1:] {
		other.flush()
		for _, found := range other.found {
			all.add(found.first)
			all.add(found.last)
		}
	}
	return all.found, all.compare
}

// addBlock returns the rough keys of the block, until it is called again.
func (e *endFinder) addBlock(start, end int) []uint64 {
	if len(e.candidates) >= problem.BlockSize {
		e.flush()
	}
	dim, parts, keys := e.points.Dim, e.points.parts[start:end], e.keys[:end-start]
	e.rough.keys(keys, e.points.Coords[start*dim:end*dim], &e.projected)
	for run := range problem.Runs(parts, 0, len(parts)) {
		if keys := keys[run.Start:run.End]; run.Alike {
			e.addOnePart(&e.inside[parts[run.Start]], keys, start+run.Start)
		} else {
			e.candidates = widen(e.candidates, keys, parts[run.Start:], e.inside, start+run.Start)
		}
	}
	return keys
}

// addOnePart takes a run's ends first. That spares the rest, even if the points are in order.
func (e *endFinder) addOnePart(inside *[2]uint64, keys []uint64, first int) {
	low, high := extent.Keys(keys)
	if inside[0] < low && high < inside[1] {
		return
	}
	low, high = min(low, inside[0]), max(high, inside[1])
	*inside = [2]uint64{low, high}
	e.candidates = pick.Equal(e.candidates, keys, low, high, first)
}

// flush makes the full keys of the candidates, which is quickest for many at once.
func (e *endFinder) flush() {
	for points := range slices.Chunk(e.candidates, problem.BlockSize) {
		e.gathered = route.Resized(e.gathered, len(points)*e.points.Dim)
		e.frame.keys(e.keys[:len(points)], gather(e.gathered, &e.points.Points, points), &e.projected)
		for i, point := range points {
			e.add(keyed{e.keys[i], point})
		}
	}
	e.candidates = e.candidates[:0]
}

// widen appends the points, numbered from first, whose keys are not strictly inside
// their parts' intervals, and widens those.
//
//go:noinline
func widen(points []int32, keys []uint64, parts []int32, intervals [][2]uint64, first int) []int32 {
	parts = parts[:len(keys)]
	for i, key := range keys {
		if interval := &intervals[parts[i]]; key <= interval[0] || key >= interval[1] {
			interval[0], interval[1] = min(interval[0], key), max(interval[1], key)
			points = append(points, int32(first+i))
		}
	}
	return points
}

func (e *endFinder) add(k keyed) {
	part := e.points.parts[k.point]
	if e.entries[part] == 0 {
		e.found = append(e.found, stretch{part, k, k})
		e.entries[part] = int32(len(e.found))
	} else if s := &e.found[e.entries[part]-1]; e.compare(k, s.first) < 0 {
		s.first = k
	} else if e.compare(k, s.last) > 0 {
		s.last = k
	}
}

// compare orders two points along the curve.
func (e *endFinder) compare(a, b keyed) int {
	if a.key != b.key {
		return cmp.Compare(a.key, b.key)
	}
	return e.tieBreaker.compare(e.points.At(int(a.point)), e.points.At(int(b.point)))
}
