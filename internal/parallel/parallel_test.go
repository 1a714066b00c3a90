package parallel_test

import (
	"slices"
	"testing"

	"github.com/meander/meander/internal/parallel"
)

func TestChunksCoverTheRangeOnce(t *testing.T) {
	for threads := 1; threads <= 5; threads++ {
		for _, n := range []int{0, 3, 100} {
			visits := make([]int, n)
			parallel.Chunks(threads, n, func(_, start, end int) {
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
	defer func() {
		if got := recover(); got != "second" {
			t.Errorf("recovered %v", got)
		}
	}()
	parallel.Chunks(2, 2, func(thread, _, _ int) {
		if thread == 1 {
			panic("second")
		}
	})
}
