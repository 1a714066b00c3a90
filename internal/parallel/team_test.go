package parallel_test

import (
	"runtime"
	"slices"
	"sync/atomic"
	"testing"
	"testing/synctest"

	"github.com/meander/meander/internal/parallel"
)

func TestChunksCoverTheRangeOnce(t *testing.T) {
	var team parallel.Team
	defer team.Dismiss()
	for _, threads := range []int{1, 2, 5, 3} {
		for _, n := range []int{0, 3, 100} {
			visits := make([]int, n)
			team.Chunks(threads, n, func(_, start, end int) {
				for i := start; i < end; i++ {
					visits[i]++
				}
			})
			if !slices.Equal(visits, slices.Repeat([]int{1}, n)) {
				t.Errorf("%d threads: visits = %v", threads, visits)
			}
		}
	}
}

func TestPanicReachesTheCaller(t *testing.T) {
	var team parallel.Team
	defer team.Dismiss()
	defer func() {
		if got := recover(); got != "second" {
			t.Errorf("recovered %v", got)
		}
	}()
	team.Chunks(2, 2, func(thread, _, _ int) {
		if thread == 1 {
			panic("second")
		}
	})
}

// synctest fails a test that leaves a goroutine behind. Its clock stands still,
// so there are more threads than may spin.
func TestDismissEndsTheThreadsAndTheTeamWorksAgain(t *testing.T) {
	synctest.Test(t, func(t *testing.T) {
		threads := runtime.GOMAXPROCS(0) + 1
		var team parallel.Team
		var calls atomic.Int64
		for range 2 {
			team.Chunks(threads, 0, func(_, _, _ int) { calls.Add(1) })
			team.Dismiss()
		}
		if got := int(calls.Load()); got != 2*threads {
			t.Errorf("%d calls on %d threads", got, threads)
		}
	})
}
