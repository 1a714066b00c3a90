//go:build !linux

package scratch

import "unsafe"

// mapMemory declines, so that the Go heap is used.
func mapMemory[T any](*T, int) (memory unsafe.Pointer, release func()) {
	return nil, nil
}

func adviseHugePages([]byte) {}
