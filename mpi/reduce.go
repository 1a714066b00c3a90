package mpi

import (
	"fmt"
	"math"
)

// Number is what [AllReduce] and [ExScan] work on.
type Number interface {
	~int | ~int32 | ~int64 | ~uint | ~uint32 | ~uint64 | ~float32 | ~float64
}

// Op is a way to combine numbers.
type Op int

const (
	// Sum adds. Integers wrap round. The rounding of floating-point sums
	// depends on the ranks and the back end.
	Sum Op = iota
	// Min takes the least. It puts -0 below +0, and a NaN beyond the infinity
	// of its sign.
	Min
	// Max takes the greatest, in the order of Min.
	Max
)

// reduction is what a back end must be able to do. Min and Max always see
// signed integers, because MPI libraries disagree on the rest: some compare
// unsigned numbers as signed, and -0 and NaN depend on the order of the ranks.
type reduction struct {
	op    Op
	width int // 4 or 8 bytes
	float bool
}

// AllReduce replaces each of values by its combination over all ranks. It is
// collective; op and len(values) must be the same on all ranks.
func AllReduce[T Number](c *Comm, values []T, op Op) error {
	if err := c.usable(); err != nil {
		return err
	}
	if op < Sum || op > Max {
		return fmt.Errorf("%w: unknown operation %d", ErrArgument, op)
	}
	if op != Sum {
		toggleSignedOrder(values)
		defer toggleSignedOrder(values)
	}
	data := bytesOf(values)
	c.count(len(data), len(data))
	return c.link.allReduce(data, reduction{op, sizeOf[T](), op == Sum && isFloat[T]()}, c.limit)
}

// ExScan replaces each of values by its sum over the lower ranks; rank 0 gets
// zeros. It is collective; len(values) must be the same on all ranks.
func ExScan[T Number](c *Comm, values []T) error {
	if err := c.usable(); err != nil {
		return err
	}
	data := bytesOf(values)
	c.count(len(data), len(data))
	if err := c.link.exScan(data, reduction{Sum, sizeOf[T](), isFloat[T]()}, c.limit); err != nil {
		return err
	}
	if c.rank == 0 {
		clear(values)
	}
	return nil
}

func isFloat[T Number]() bool { return T(1)/2 != 0 }

func isUnsigned[T Number]() bool {
	var zero T
	return zero-1 > 0
}

// toggleSignedOrder changes the bits of values so that they compare as signed
// integers the way they did as T. A second call changes them back.
func toggleSignedOrder[T Number](values []T) {
	data, wide := bytesOf(values), sizeOf[T]() == 8
	switch {
	case isFloat[T]() && wide:
		flipBits(viewAs[int64](data), math.MaxInt64, 0)
	case isFloat[T]():
		flipBits(viewAs[int32](data), math.MaxInt32, 0)
	case isUnsigned[T]() && wide:
		flipBits(viewAs[int64](data), math.MinInt64, math.MinInt64)
	case isUnsigned[T]():
		flipBits(viewAs[int32](data), math.MinInt32, math.MinInt32)
	}
}

func flipBits[T int32 | int64](values []T, ofNegative, ofOthers T) {
	for i, v := range values {
		if v < 0 {
			values[i] = v ^ ofNegative
		} else {
			values[i] = v ^ ofOthers
		}
	}
}
