//go:build mpi

package main

// #include "guest.h"
import "C"

import (
	"fmt"

	"github.com/meander/meander/hilbert"
)

func withCurve(dim, level C.int, n C.int64_t, body func(c hilbert.Curve, n int, a *arguments) error) C.int {
	return serve(1, func() error {
		if level < 1 || level > 64 {
			return fmt.Errorf("%w: level %d is not from 1 to 64", hilbert.ErrCurve, level)
		}
		curve, err := hilbert.New(int(dim), int(level))
		if err != nil {
			return err
		}
		var a arguments
		return body(curve, a.count("n", int64(n)), &a)
	})
}

// convertEach applies a conversion to each point and its key.
func convertEach(dim, level C.int, n C.int64_t, pointsArray, keysArray *C.const_uint64,
	convert func(c hilbert.Curve, point []uint64, key hilbert.Key) error,
) C.int {
	return withCurve(dim, level, n, func(c hilbert.Curve, n int, a *arguments) error {
		width, words := c.Dim(), c.KeyWords()
		points := required[uint64](a, "points", pointsArray, a.table(n, width))
		keys := required[uint64](a, "keys", keysArray, a.table(n, words))
		if a.err != nil {
			return a.err
		}
		for i := range n {
			if err := convert(c, points[i*width:(i+1)*width], keys[i*words:(i+1)*words]); err != nil {
				return fmt.Errorf("item %d: %w", i, err)
			}
		}
		return nil
	})
}

//export goHilbertEncode
func goHilbertEncode(dim, level C.int, n C.int64_t, points *C.const_uint64, keys *C.uint64_t) C.int {
	return convertEach(dim, level, n, points, keys, func(c hilbert.Curve, point []uint64, key hilbert.Key) error {
		return c.EncodeWide(key, point)
	})
}

//export goHilbertDecode
func goHilbertDecode(dim, level C.int, n C.int64_t, keys *C.const_uint64, points *C.uint64_t) C.int {
	return convertEach(dim, level, n, points, keys, hilbert.Curve.DecodeWide)
}

//export goHilbertEncodeFloats
func goHilbertEncodeFloats(dim, level C.int, n C.int64_t, coordsArray, originArray *C.const_double,
	scale float64, keysArray *C.uint64_t,
) C.int {
	return withCurve(dim, level, n, func(c hilbert.Curve, n int, a *arguments) error {
		coords := required[float64](a, "coords", coordsArray, a.table(n, c.Dim()))
		origin := required[float64](a, "origin", originArray, c.Dim())
		keys := required[uint64](a, "keys", keysArray, n)
		if a.err != nil {
			return a.err
		}
		return c.EncodeFloats(keys, coords, origin, scale)
	})
}
