package mpi

import (
	"fmt"
	"math"
	"reflect"
	"sync"
	"unsafe"
)

// ready checks that c can carry elements of type T.
func ready[T any](c *Comm) error {
	if err := c.usable(); err != nil {
		return err
	}
	if t := reflect.TypeFor[T](); !isPlain(t) {
		return fmt.Errorf("%w: %v holds pointers, which mean nothing on another rank", ErrArgument, t)
	}
	return nil
}

// plainStructs remembers the verdicts of isPlain, as walking fields allocates.
var plainStructs sync.Map

// isPlain reports whether a value of type t is nothing but its bytes.
func isPlain(t reflect.Type) bool {
	switch t.Kind() {
	case reflect.Array:
		return isPlain(t.Elem())
	case reflect.Struct:
		if known, ok := plainStructs.Load(t); ok {
			return known.(bool)
		}
		plain := true
		for field := range t.Fields() {
			plain = plain && isPlain(field.Type)
		}
		plainStructs.Store(t, plain)
		return plain
	default:
		return t.Kind() >= reflect.Bool && t.Kind() <= reflect.Complex128
	}
}

func sizeOf[T any]() int {
	var element T
	return int(unsafe.Sizeof(element))
}

func bytesOf[T any](s []T) []byte {
	return unsafe.Slice((*byte)(unsafe.Pointer(unsafe.SliceData(s))), len(s)*sizeOf[T]())
}

// viewAs undoes bytesOf.
func viewAs[T any](b []byte) []T {
	return unsafe.Slice((*T)(unsafe.Pointer(unsafe.SliceData(b))), len(b)/sizeOf[T]())
}

// blocks is a buffer that holds counts[r] elements for each rank r in turn.
type blocks struct {
	data    []byte
	counts  []int
	element int // bytes in one
}

// blocksOf checks counts against the communicator and the buffer, which may be
// longer than they need. side names them in errors.
func blocksOf[T any](c *Comm, side string, buf []T, counts []int) (blocks, error) {
	if len(counts) != c.size {
		return blocks{}, fmt.Errorf("%w: %d %s counts for %d ranks", ErrArgument, len(counts), side, c.size)
	}
	total := 0
	for rank, n := range counts {
		if n < 0 || n > math.MaxInt-total {
			return blocks{}, fmt.Errorf("%w: the %s count for rank %d is %d", ErrArgument, side, rank, n)
		}
		total += n
	}
	if total > len(buf) {
		return blocks{}, fmt.Errorf("%w: the %s counts add up to %d, but the slice holds %d",
			ErrArgument, side, total, len(buf))
	}
	return blocks{bytesOf(buf[:total]), counts, sizeOf[T]()}, nil
}

func sum(counts []int) (total int) {
	for _, n := range counts {
		total += n
	}
	return total
}
