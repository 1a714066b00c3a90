package parallel_test

import (
	"slices"
	"testing"

	"github.com/meander/meander/internal/parallel"
)

func TestShareReturnsTheRunsThatItsThreadsTook(t *testing.T) {
	var team parallel.Team
	defer team.Dismiss()
	for _, threads := range []int{1, 2, 3, 7} {
		for _, n := range []int{0, 1, 4, 5, 23, 1000} {
			visits := make([][]int, n)
			runs := team.Share(threads, n, 4, func(thread int, pieces parallel.Pieces) {
				for start, end := range pieces {
					for i := start; i < end; i++ {
						visits[i] = append(visits[i], thread)
					}
				}
			})
			if runs.Threads() != threads || runs[0] != 0 || runs[threads] != n || !slices.IsSorted(runs) {
				t.Fatalf("%d threads, %d items: runs %v", threads, n, runs)
			}
			team.Over(runs, func(thread, start, end int) {
				for i := start; i < end; i++ {
					if !slices.Equal(visits[i], []int{thread}) {
						t.Errorf("runs %v, but threads %v took item %d", runs, visits[i], i)
					}
				}
			})
		}
	}
}

func TestShareGivesALateThreadsWorkToItsNeighbour(t *testing.T) {
	var team parallel.Team
	defer team.Dismiss()
	for late, want := range []parallel.Runs{{0, 0, 10}, {0, 10, 10}} {
		otherIsDone := make(chan struct{})
		runs := team.Share(2, 10, 3, func(thread int, pieces parallel.Pieces) {
			if thread == late {
				<-otherIsDone
			} else {
				defer close(otherIsDone)
			}
			pieces(func(_, _ int) bool { return true })
		})
		if !slices.Equal(runs, want) {
			t.Errorf("thread %d late: runs %v, want %v", late, runs, want)
		}
	}
}
