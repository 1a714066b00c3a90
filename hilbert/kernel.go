package hilbert

import "unsafe"

// kernel is a way to encode a block of 2-D or 3-D points.
type kernel string

const (
	portable kernel = "portable"
	avx2     kernel = "AVX2"
	avx512   kernel = "AVX-512"
)

// active is the kernel in use. Only tests change it.
var active = supportedKernels()[0]

// region is a range of addresses that a kernel may prefetch while it computes.
// Prefetching never faults, so the range need not be mapped.
type region struct {
	start, size uintptr
}

// following returns the region after a block, and as large. The next block is
// usually there, also when the caller passes a long array piece by piece.
func following[T any](block []T) region {
	size := uintptr(len(block)) * unsafe.Sizeof(block[0])
	return region{uintptr(unsafe.Pointer(unsafe.SliceData(block))) + size, size}
}
