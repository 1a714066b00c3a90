package parallel

import (
	"runtime"
	"time"
)

// patience is how long a thread spins for the next loop, or for the end of this
// one, before it sleeps. Waking a core can take a tenth of this.
const patience = 2 * time.Millisecond

// A Team keeps its threads awake from one loop to the next. The zero value is
// ready. It is for one goroutine, and its loops may not nest.
type Team struct {
	helpers []helper
}

// helper is the ends of a goroutine. It takes jobs until one is nil, and gives
// what each panicked with.
type helper struct {
	jobs     chan func()
	outcomes chan any
}

// Chunks cuts [0, n) into one even run a thread, calls body on each, and waits
// for all. The first runs on the calling goroutine, so one thread starts no
// other, and a panic in any of them reappears there.
func (t *Team) Chunks(threads, n int, body func(thread, start, end int)) {
	t.each(threads, func(thread int) { body(thread, n*thread/threads, n*(thread+1)/threads) })
}

// Over is Chunks on given runs.
func (t *Team) Over(runs Runs, body func(thread, start, end int)) {
	t.each(runs.Threads(), func(thread int) { body(thread, runs[thread], runs[thread+1]) })
}

func (t *Team) each(threads int, body func(thread int)) {
	if threads == 1 {
		body(0)
		return
	}
	job := func(thread int) func() {
		return func() { body(thread) }
	}
	spin := threads <= runtime.GOMAXPROCS(0) // else it would hold up the very thread that it waits for
	for len(t.helpers) < threads-1 {
		t.helpers = append(t.helpers, startHelper(spin))
	}
	for i, h := range t.helpers[:threads-1] {
		h.jobs <- job(i + 1)
	}
	failure := try(job(0))
	for _, h := range t.helpers[:threads-1] {
		if outcome := await(h.outcomes, spin); failure == nil {
			failure = outcome
		}
	}
	if failure != nil {
		panic(failure)
	}
}

// Dismiss ends the threads. A later loop starts new ones.
func (t *Team) Dismiss() {
	for _, h := range t.helpers {
		h.jobs <- nil
	}
	t.helpers = nil
}

func startHelper(spin bool) helper {
	h := helper{make(chan func(), 1), make(chan any, 1)}
	go func() {
		for job := await(h.jobs, spin); job != nil; job = await(h.jobs, spin) {
			h.outcomes <- try(job)
		}
	}()
	return h
}

func try(job func()) (failure any) {
	defer func() { failure = recover() }()
	job()
	return nil
}

func await[T any](values chan T, spin bool) T {
	for start := time.Now(); spin && len(values) == 0 && time.Since(start) < patience; {
		continue
	}
	return <-values
}
