package sfc

import (
	"slices"

	"github.com/meander/meander/hilbert"
)

// tieBreakWords is the number of words by which the deep levels extend a key.
func (f *frame) tieBreakWords() int {
	return (f.curveDim()*(deepLevel-f.level) + 63) / 64
}

// tieBreaker finds the words that order points with equal keys.
type tieBreaker struct {
	frame  *frame
	buffer []float64
	cells  []uint64
	// shallow has just the levels of the first word, and spareBits more.
	deep, shallow wideKey
	spareBits     int
	crowds        *crowds // nil until it is needed
}

// wideKey is the key of some cells.
type wideKey struct {
	curve hilbert.Curve
	cells []uint64
	key   hilbert.Key
}

func newWideKey(dim, level int) wideKey {
	curve, _ := hilbert.New(dim, level) // a line has none, and needs none
	return wideKey{curve, make([]uint64, dim), make(hilbert.Key, curve.KeyWords())}
}

func (f *frame) tieBreaker() *tieBreaker {
	dim, laterBits := f.curveDim(), 64*max(f.tieBreakWords()-1, 0)
	return &tieBreaker{
		frame: f, cells: make([]uint64, dim), spareBits: laterBits % dim,
		deep: newWideKey(dim, deepLevel), shallow: newWideKey(dim, deepLevel-laterBits/dim),
	}
}

// encode returns the key of some cells, valid until the next call.
func (w *wideKey) encode(cells []uint64) hilbert.Key {
	// Coincident points come in crowds, and the last key, at first that of
	// the origin, then serves again.
	if !slices.Equal(cells, w.cells) {
		copy(w.cells, cells)
		_ = w.curve.EncodeWide(w.key, w.cells) // the cells are in range
	}
	return w.key
}

// cellsOf quantises a point for a key. The cells are valid until the next call.
func (t *tieBreaker) cellsOf(w *wideKey, point []float64) []uint64 {
	for axis, x := range t.frame.project(point, &t.buffer) {
		t.cells[axis] = t.frame.cell(x, axis, w.curve.Level())
	}
	return t.cells
}

// words returns the tie-break key of a point, valid until the next call.
func (t *tieBreaker) words(point []float64) []uint64 {
	if t.frame.curveDim() == 1 {
		return nil
	}
	key := t.deep.encode(t.cellsOf(&t.deep, point))
	return key[len(key)-t.frame.tieBreakWords():]
}

// firstWords sets words to words(point)[0] for each of some points.
func (t *tieBreaker) firstWords(words []uint64, coords []float64) {
	if t.frame.curveDim() <= maxCrowdDim && len(words) >= leastCrowd {
		t.firstWordsInCrowds(words, coords)
		return
	}
	for i := range words {
		words[i] = t.firstWordOf(t.cellsOf(&t.shallow, coords[i*t.frame.dim():][:t.frame.dim()]))
	}
}

// firstWordOf takes the cells of the shallow key.
func (t *tieBreaker) firstWordOf(cells []uint64) uint64 {
	key := t.shallow.encode(cells)
	last, shift := len(key)-1-t.spareBits/64, t.spareBits%64
	if last == 0 {
		return key[0] >> shift
	}
	return key[last]>>shift | key[last-1]<<(64-shift)
}

// compare orders two points with equal keys along the curve.
func (t *tieBreaker) compare(a, b []float64) int {
	if slices.Equal(a, b) {
		return 0
	}
	return slices.Compare(slices.Clone(t.words(a)), t.words(b))
}
