package route

import (
	"github.com/meander/meander/internal/scratch"
)

// Index is a type that numbers items.
type Index interface{ ~int | ~int32 | ~int64 }

// Gather copies the listed items of src, of width values each, to the start of
// dst.
func Gather[T any, I Index](dst, src []T, items []I, width int) {
	if width == 1 {
		for k, i := range items {
			dst[k] = src[i]
		}
		return
	}
	if width == 3 { // coordinates: a move of fixed size needs no call
		for k, i := range items {
			row, from := dst[3*k:][:3], src[3*int(i):][:3]
			row[0], row[1], row[2] = from[0], from[1], from[2]
		}
		return
	}
	for k, i := range items {
		copy(dst[k*width:][:width], src[int(i)*width:][:width])
	}
}

// Scatter undoes [Gather]: it copies the items of src to the listed places in
// dst.
func Scatter[T any, I Index](dst, src []T, items []I, width int) {
	if width == 1 {
		for k, i := range items {
			dst[i] = src[k]
		}
		return
	}
	for k, i := range items {
		copy(dst[int(i)*width:][:width], src[k*width:][:width])
	}
}

// Starts returns where runs of the given lengths start when laid end to end,
// followed by their total.
func Starts[I Index](lengths []I) []I {
	starts := make([]I, len(lengths)+1)
	for i, length := range lengths {
		starts[i+1] = starts[i] + length
	}
	return starts
}

// Resized returns a slice of length n and any content, in the memory of s if
// that is enough.
func Resized[T any](s []T, n int) []T {
	if n > cap(s) {
		return scratch.Make[T](max(n, cap(s)+cap(s)/4))[:n]
	}
	return s[:n]
}

// Fill gives all of values the same value.
func Fill[T any](values []T, value T) {
	for i := range values {
		values[i] = value
	}
}

// Sum returns the total of counts.
func Sum[T int | int64](counts []T) (total T) {
	for _, count := range counts {
		total += count
	}
	return total
}

// Picked returns the listed items of values, of width values each.
func Picked[T any, I Index](values []T, items []I, width int) []T {
	result := scratch.Make[T](len(items) * width)
	Gather(result, values, items, width)
	return result
}
