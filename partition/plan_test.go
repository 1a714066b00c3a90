package partition_test

import (
	"errors"
	"fmt"
	"slices"
	"strings"
	"testing"

	"github.com/meander/meander/internal/mpitest"
	"github.com/meander/meander/mpi"
	"github.com/meander/meander/partition"
)

// cargo is an item that knows where it began and where it should go.
type cargo struct {
	rank, index, part int32
}

// cargoOf returns a rank's items. Rank 1 has none, and no item has part 2.
func cargoOf(rank, numParts int) (items []cargo, parts []int32) {
	for i := range (rank + 4) % 5 * 37 {
		part := int32((i*i + 3*rank + i/5) % numParts)
		if part == 2 {
			part = 0
		}
		items, parts = append(items, cargo{int32(rank), int32(i), part}), append(parts, part)
	}
	return items, parts
}

// cargoAfter returns what a rank should hold after the move, in order.
func cargoAfter(c *mpi.Comm, numParts int) (items []cargo) {
	for rank := range c.Size() {
		all, _ := cargoOf(rank, numParts)
		for _, item := range all {
			if partition.RankOfPart(item.part, numParts, c.Size()) == c.Rank() {
				items = append(items, item)
			}
		}
	}
	return items
}

// cargoRows gives each item a row of 0 to 3 values that no other has.
func cargoRows(items []cargo) (offsets []int64, values []int32) {
	offsets = []int64{0}
	for _, item := range items {
		for k := range item.index % 4 {
			values = append(values, item.rank<<20|item.index<<2|k)
		}
		offsets = append(offsets, int64(len(values)))
	}
	return offsets, values
}

func cargoTriples(items []cargo) (values []int32) {
	for _, item := range items {
		values = append(values, item.rank, item.index, item.part)
	}
	return values
}

func arrives[T comparable](what string, got, want []T, err error) error {
	if err != nil || !slices.Equal(got, want) {
		return fmt.Errorf("%s: got %v, %s; want %v", what, got, fmt.Sprint(err), want)
	}
	return nil
}

func TestPlanMovesEverythingInOrderAndBack(t *testing.T) {
	for _, ranks := range []int{1, 2, 3, 7} {
		t.Run(fmt.Sprint(ranks, " ranks"), func(t *testing.T) {
			mpitest.Both(t, ranks, func(c *mpi.Comm) error {
				return errors.Join(moveCargo(c, 1), moveCargo(c, 3), moveCargo(c, ranks), moveCargo(c, 20))
			})
		})
	}
}

func moveCargo(c *mpi.Comm, numParts int) error {
	before, parts := cargoOf(c.Rank(), numParts)
	after := cargoAfter(c, numParts)
	plan, err := partition.NewPlan(c, parts, numParts)
	if err != nil {
		return err
	}
	var afterParts []int32
	for _, item := range after {
		afterParts = append(afterParts, item.part)
	}
	errs := []error{
		arrives("sizes", []int{plan.Before(), plan.After()}, []int{len(before), len(after)}, nil),
		arrives("parts", plan.Parts(), afterParts, nil),
		checkTransfers(c, plan, before, after, numParts),
	}
	moved, err := partition.Move(plan, before, 1)
	errs = append(errs, arrives("structs", moved, after, err))
	back, err := partition.MoveBack(plan, cargoTriples(after), 3)
	errs = append(errs, arrives("triples back", back, cargoTriples(before), err))

	both := make([]int32, 3*max(len(before), len(after)))
	copy(both, cargoTriples(before))
	err = partition.MoveInto(plan, both[:3*len(after)], both[:3*len(before)], 3)
	errs = append(errs, arrives("in place", both[:3*len(after)], cargoTriples(after), err))
	err = partition.MoveBackInto(plan, both[:3*len(before)], both[:3*len(after)], 3)
	errs = append(errs, arrives("in place and back", both[:3*len(before)], cargoTriples(before), err))

	beforeOffsets, beforeValues := cargoRows(before)
	afterOffsets, afterValues := cargoRows(after)
	offsets, values, err := partition.MoveVarying(plan, beforeOffsets, beforeValues)
	errs = append(errs, arrives("offsets", offsets, afterOffsets, err), arrives("rows", values, afterValues, err))
	offsets, values, err = partition.MoveVaryingBack(plan, afterOffsets, afterValues)
	errs = append(errs, arrives("offsets back", offsets, beforeOffsets, err), arrives("rows back", values, beforeValues, err))
	return errors.Join(errs...)
}

func checkTransfers(c *mpi.Comm, plan *partition.Plan, before, after []cargo, numParts int) error {
	var exports, imports []partition.Transfer
	for rank := range c.Size() {
		out, in := partition.Transfer{Rank: rank}, partition.Transfer{Rank: rank}
		for i, item := range before {
			if rank != c.Rank() && partition.RankOfPart(item.part, numParts, c.Size()) == rank {
				out.Items = append(out.Items, i)
			}
		}
		for i, item := range after {
			if rank != c.Rank() && int(item.rank) == rank {
				in.Items = append(in.Items, i)
			}
		}
		if out.Items != nil {
			exports = append(exports, out)
		}
		if in.Items != nil {
			imports = append(imports, in)
		}
	}
	if got, want := fmt.Sprint(plan.Exports(), plan.Imports()), fmt.Sprint(exports, imports); got != want {
		return fmt.Errorf("exports and imports are %s, want %s", got, want)
	}
	return nil
}

func TestPartsGoToRanksInBlocks(t *testing.T) {
	for ranks, want := range map[int][]int{1: {0, 0, 0, 0, 0}, 2: {0, 0, 0, 1, 1}, 5: {0, 1, 2, 3, 4}, 10: {0, 2, 4, 6, 8}} {
		for part, rank := range want {
			if got := partition.RankOfPart(int32(part), len(want), ranks); got != rank {
				t.Errorf("part %d of 5 on %d ranks goes to %d, want %d", part, ranks, got, rank)
			}
		}
	}
}

func TestPlanMovesBytesInSmallMessages(t *testing.T) {
	mpitest.Both(t, 2, func(c *mpi.Comm) error {
		c.SetMessageLimit(64)
		held := [2][]byte{make([]byte, 1000)}
		for i := range held[0] {
			held[0][i] = byte(i % 251)
		}
		plan, err := partition.NewPlan(c, slices.Repeat([]int32{1}, len(held[c.Rank()])/10), 0)
		if err != nil {
			return err
		}
		moved, err := partition.Move(plan, held[c.Rank()], 10)
		return arrives("bytes", moved, held[1-c.Rank()], err)
	})
}

func TestPlanErrorsAreCollective(t *testing.T) {
	mpitest.Both(t, 3, func(c *mpi.Comm) error {
		// last gives the last rank the wrong one of two numbers.
		last := func(good, bad int) int { return []int{good, good, bad}[c.Rank()] }
		parts, src, dst := []int32{2, 0, 1}, []int{1, 2, 3, 4, 5, 6}, []int{7, 8, 9}
		plan, err := partition.NewPlan(c, parts, 0)
		if err != nil {
			return err
		}
		var errs []error
		fails := func(cause error) func(any, error) {
			return func(_ any, err error) {
				if !errors.Is(err, cause) || !strings.HasPrefix(err.Error(), "rank 2: ") {
					errs = append(errs, fmt.Errorf("got %s, want %w on rank 2", fmt.Sprint(err), cause))
				}
			}
		}
		fails(partition.ErrPart)(partition.NewPlan(c, []int32{int32(last(0, 3))}, 3))
		fails(partition.ErrPart)(partition.NewPlan(c, []int32{int32(last(0, -1))}, 3))
		fails(partition.ErrOptions)(partition.NewPlan(c, nil, last(3, -1)))
		fails(partition.ErrMismatch)(partition.NewPlan(c, parts, last(3, 4)))
		fails(partition.ErrLength)(partition.Move(plan, src[:last(3, 2)], 1))
		fails(partition.ErrLength)(partition.MoveBack(plan, src[:3], last(1, 0)))
		fails(partition.ErrMismatch)(partition.Move(plan, src[:last(3, 6)], last(1, 2)))
		fails(partition.ErrLength)(nil, partition.MoveInto(plan, dst[:last(3, 2)], src[:3], 1))
		fails(partition.ErrLength)(nil, partition.MoveBackInto(plan, dst, src[:last(3, 4)], 1))
		for _, offsets := range [][]int64{{0, 1, 2}, {0, 2, 1, 3}, {0, 1, 2, 7}, {-1, 1, 2, 3}} {
			_, _, err := partition.MoveVarying(plan, [][]int64{{0, 1, 2, 3}, offsets}[last(0, 1)], src)
			fails(partition.ErrLength)(nil, err)
		}
		moved, err := partition.Move(plan, parts, 1)
		return errors.Join(append(errs,
			arrives("the destination of failed moves", dst, []int{7, 8, 9}, nil),
			arrives("the next good move", moved, slices.Repeat([]int32{int32(c.Rank())}, 3), err))...)
	})
}
