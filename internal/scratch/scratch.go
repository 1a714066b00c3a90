package scratch

import "unsafe"

// Buffer is reusable memory for values of T, which must hold no pointers.
// The zero value is empty and ready. A Buffer must not be copied.
type Buffer[T any] struct {
	values  []T
	release func()
}

// mapThreshold is the size in bytes from which memory is mapped: one huge page.
const mapThreshold = 2 << 20

// Take returns n values with arbitrary contents. They are valid until the next
// Take or Release, and only while the Buffer is reachable.
func (b *Buffer[T]) Take(n int) []T {
	if n > len(b.values) {
		b.Release()
		b.allocate(n + n/8) // a mesh that grows a little fits next time
	}
	return b.values[:n:n]
}

// Release gives the memory back.
func (b *Buffer[T]) Release() {
	if b.release != nil {
		b.release()
	}
	b.values, b.release = nil, nil
}

func (b *Buffer[T]) allocate(n int) {
	if size := n * int(unsafe.Sizeof(*new(T))); size >= mapThreshold {
		if memory, release := mapMemory(b, size); memory != nil {
			b.values, b.release = unsafe.Slice((*T)(memory), n), release
			return
		}
	}
	b.values = make([]T, n)
}
