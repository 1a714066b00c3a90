package route_test

import (
	"fmt"
	"slices"
	"testing"

	"github.com/meander/meander/internal/mpitest"
	"github.com/meander/meander/internal/route"
	"github.com/meander/meander/mpi"
)

// Plans test the rest of routes, as they never leave an item out.
func TestItemsSentNowhereGetNoAnswer(t *testing.T) {
	mpitest.Run(t, 2, func(c *mpi.Comm) error {
		r, err := route.New(c, [][]int32{{1, -1, 0}, {0, 1, -1}}[c.Rank()])
		if err != nil {
			return err
		}
		asked, err := route.Send(r, []int{1, 2, 3}, 1)
		if err != nil {
			return err
		}
		answers := []int{-1, -1, -1}
		if err := route.Answer(r, answers, []int{10 * asked[0], 10 * asked[1]}, 1); err != nil {
			return err
		}
		offsets, rows, err := route.AnswerRows(r, []int64{0, 1, 2}, asked)
		got := fmt.Sprint(r.Sources(), answers, offsets, rows, err)
		want := []string{"[0 1] [10 -1 30] [0 1 1 2] [1 3] <nil>", "[0 1] [10 20 -1] [0 1 2 2] [1 2] <nil>"}[c.Rank()]
		if got != want {
			return fmt.Errorf("got %s, want %s", got, want)
		}
		return nil
	})
}

func TestHaloLeavesOtherRanksAlone(t *testing.T) {
	mpitest.Both(t, 3, func(c *mpi.Comm) error {
		// Rank 0 copies from rank 2 and from itself. Rank 1 has no part in it.
		h, err := route.NewHalo(c, [][]int32{{2, 0, -1, 2}, nil, nil}[c.Rank()], []int32{1, 1, 0, 0})
		if err != nil {
			return err
		}
		if want := [][]int{{0, 2}, nil, {0}}[c.Rank()]; !slices.Equal(h.Peers(), want) {
			return fmt.Errorf("peers are %v, want %v", h.Peers(), want)
		}
		for step := 0; step < 3 && c.Rank() != 1; step++ {
			ghosts := make([]int, 8)
			if err := route.Update(h, ghosts, []int{c.Rank(), step, c.Rank() + 10, step}, 2); err != nil {
				return err
			}
			if want := []int{12, step, 10, step, 0, 0, 2, step}; c.Rank() == 0 && !slices.Equal(ghosts, want) {
				return fmt.Errorf("ghosts are %v, want %v", ghosts, want)
			}
		}
		return nil
	})
}
