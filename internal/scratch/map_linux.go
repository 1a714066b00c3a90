package scratch

import (
	"runtime"
	"unsafe"

	"golang.org/x/sys/unix"
)

// mapMemory maps size bytes, which last until release is called or the owner
// is collected. It returns nil if the system refuses.
func mapMemory[T any](owner *T, size int) (memory unsafe.Pointer, release func()) {
	// One spare huge page lets the memory start on the edge of one.
	mapping, err := unix.Mmap(-1, 0, size+mapThreshold, unix.PROT_READ|unix.PROT_WRITE, unix.MAP_PRIVATE|unix.MAP_ANON)
	if err != nil {
		return nil, nil
	}
	_ = unix.Madvise(mapping, unix.MADV_HUGEPAGE) // only a hint
	skip := -uintptr(unsafe.Pointer(&mapping[0])) % mapThreshold
	cleanup := runtime.AddCleanup(owner, unmap, mapping)
	return unsafe.Pointer(&mapping[skip]), func() {
		cleanup.Stop()
		unmap(mapping)
	}
}

func unmap(mapping []byte) {
	_ = unix.Munmap(mapping) // fails only for memory that is not mapped
}

// adviseHugePages asks for huge pages wherever a whole one fits in memory.
func adviseHugePages(memory []byte) {
	memory = memory[-uintptr(unsafe.Pointer(&memory[0]))%mapThreshold:]
	_ = unix.Madvise(memory[:len(memory)/mapThreshold*mapThreshold], unix.MADV_HUGEPAGE) // only a hint
}
