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
	// shallow has just the levels of the first word, and spareBits more.
	deep, shallow wideKey
	spareBits     int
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
	return &tieBreaker{frame: f, deep: newWideKey(dim, deepLevel), shallow: newWideKey(dim, deepLevel-laterBits/dim), spareBits: laterBits % dim}
}

// encode returns the key of a point, valid until the next call.
func (t *tieBreaker) encode(w *wideKey, point []float64) hilbert.Key {
	// Coincident points come in crowds, and the last key, at first that of
	// the origin, then serves again.
	moved := false
	for axis, x := range t.frame.project(point, &t.buffer) {
		cell := t.frame.cell(x, axis, w.curve.Level())
		w.cells[axis], moved = cell, moved || cell != w.cells[axis]
	}
	if moved {
		_ = w.curve.EncodeWide(w.key, w.cells) // the cells are in range
	}
	return w.key
}

// words returns the tie-break key of a point, valid until the next call.
func (t *tieBreaker) words(point []float64) []uint64 {
	if t.frame.curveDim() == 1 {
		return nil
	}
	key := t.encode(&t.deep, point)
	return key[len(key)-t.frame.tieBreakWords():]
}

// firstWord returns words(point)[0].
func (t *tieBreaker) firstWord(point []float64) uint64 {
	key := t.encode(&t.shallow, point)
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
