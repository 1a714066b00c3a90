//go:build mpi

package main

import "C"

import (
	"runtime"
	"runtime/debug"
	"runtime/metrics"
	"sync"
)

// goAwaitRuntime does nothing, but like any call from C it first waits until
// the runtime has started.
//
//export goAwaitRuntime
func goAwaitRuntime() {}

// coreBudget holds Go, its collector included, to the cores that the calls
// under way have asked for. It starts at one.
type coreBudget struct {
	sync.Mutex
	claimed, allowed int
}

var cores coreBudget

func (b *coreBudget) claim(threads int) {
	b.Lock()
	defer b.Unlock()
	if b.claimed += threads; b.claimed > b.allowed {
		b.allow(b.claimed)
	}
}

// yield leaves the allowance as it is, since changing it stops every thread.
func (b *coreBudget) yield(threads int) {
	b.Lock()
	defer b.Unlock()
	b.claimed -= threads
}

// shrink lowers the allowance to what is claimed now.
func (b *coreBudget) shrink() {
	b.Lock()
	defer b.Unlock()
	b.allow(b.claimed)
}

func (b *coreBudget) allow(n int) {
	b.allowed = n
	runtime.GOMAXPROCS(n)
}

// returnMemory hands unused memory to the system at once, as free would: the
// host cannot use what Go holds, and an idle Go is in no hurry to collect.
func returnMemory() {
	const worthACollection = 8 << 20
	held := []metrics.Sample{{Name: "/memory/classes/heap/objects:bytes"}, {Name: "/memory/classes/heap/free:bytes"}}
	metrics.Read(held)
	if held[0].Value.Uint64()+held[1].Value.Uint64() > worthACollection {
		debug.FreeOSMemory()
	}
}
