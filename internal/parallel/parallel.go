// Package parallel spreads a loop over a fixed number of threads.
package parallel

import "sync"

// Chunks cuts [0, n) into one run a thread, calls body on each, and waits for
// all. The runs depend only on threads and n. The first runs on the calling
// goroutine, so one thread starts no other, and a panic in any of them
// reappears there.
func Chunks(threads, n int, body func(thread, start, end int)) {
	if threads == 1 {
		body(0, 0, n)
		return
	}
	panics := make([]any, threads)
	run := func(thread int) {
		defer func() { panics[thread] = recover() }()
		body(thread, n*thread/threads, n*(thread+1)/threads)
	}
	var running sync.WaitGroup
	for thread := 1; thread < threads; thread++ {
		running.Go(func() { run(thread) })
	}
	run(0)
	running.Wait()
	for _, value := range panics {
		if value != nil {
			panic(value)
		}
	}
}
