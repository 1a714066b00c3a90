package mpi_test

import (
	"errors"
	"runtime"
	"slices"
	"strings"
	"testing"

	"github.com/meander/meander/internal/mpitest"
	"github.com/meander/meander/mpi"
)

func TestOneRankFreesTheOthers(t *testing.T) {
	for want, misbehave := range map[string]func(*mpi.Comm) error{
		"disk full":                  func(*mpi.Comm) error { return errors.New("disk full") },
		"rank 2 panicked: boom":      func(*mpi.Comm) error { panic("boom") },
		"rank 2 has returned":        func(*mpi.Comm) error { return nil },
		"rank 2 ended its goroutine": func(*mpi.Comm) error { runtime.Goexit(); return nil },
		"waits in SendRecv": func(c *mpi.Comm) error {
			return mpi.SendRecv(c, nil, []message{{0, make([]record, 1)}})
		},
	} {
		err := mpi.RunLocal(4, func(c *mpi.Comm) error {
			twin, err := c.Dup()
			if err != nil {
				return err
			}
			if c.Rank() == 2 {
				return misbehave(c)
			}
			// The outcome must be an error even if the waiting ranks ignore theirs.
			return errors.Join(expectError(twin.Barrier(), mpi.ErrAborted), expectError(c.Barrier(), mpi.ErrAborted))
		})
		if err == nil || !strings.Contains(err.Error(), want) {
			t.Errorf("got %v, want %q", err, want)
		}
	}
}

func TestTheCauseOutranksItsEffects(t *testing.T) {
	cause := errors.New("the cause")
	err := mpi.RunLocal(3, func(c *mpi.Comm) error {
		if c.Rank() == 2 {
			return cause
		}
		return c.Barrier()
	})
	if !errors.Is(err, cause) || errors.Is(err, mpi.ErrAborted) {
		t.Error(err)
	}
}

func TestMismatchedCollectives(t *testing.T) {
	for name, call := range map[string]func(c *mpi.Comm, odd int) error{
		"root":      func(c *mpi.Comm, odd int) error { return mpi.Bcast(c, []int{0}, odd) },
		"length":    func(c *mpi.Comm, odd int) error { return mpi.ExScan(c, make([]int, 1+odd)) },
		"operation": func(c *mpi.Comm, odd int) error { return mpi.AllReduce(c, []int{0}, mpi.Op(odd)) },
		"call": func(c *mpi.Comm, odd int) error {
			if odd == 1 {
				return c.Barrier()
			}
			return mpi.AllReduce(c, []int{0}, mpi.Sum)
		},
		"unexpected block": func(c *mpi.Comm, odd int) error {
			return mpi.AllToAllV(c, []int{0}, []int{odd, 0, 0}, nil, []int{0, 0, 0})
		},
		"missing block": func(c *mpi.Comm, odd int) error {
			return mpi.AllToAllV(c, nil, []int{0, 0, 0}, []int{0}, []int{odd, 0, 0})
		},
	} {
		t.Run(name, func(t *testing.T) {
			mpitest.Run(t, 3, func(c *mpi.Comm) error {
				return errors.Join(expectError(call(c, c.Rank()%2), mpi.ErrMismatch), c.Barrier())
			})
		})
	}
}

func TestRunLocalNeedsARank(t *testing.T) {
	if err := expectError(mpi.RunLocal(0, (*mpi.Comm).Barrier), mpi.ErrArgument); err != nil {
		t.Error(err)
	}
}

// Long buffers are copied by several goroutines.
func TestLongBuffers(t *testing.T) {
	const ranks, n = 3, 1 << 15
	mpitest.Both(t, ranks, func(c *mpi.Comm) error {
		send := tabulate(ranks*n, func(i int) int { return c.Rank()*ranks*n + i })
		want := tabulate(ranks*n, func(i int) int { return (i/n*ranks+c.Rank())*n + i%n })
		ragged, _, err := mpi.Exchange(c, send, slices.Repeat([]int{n}, ranks))
		equal := make([]int, len(send))
		err = errors.Join(err, mpi.AllToAll(c, send, equal), mpi.AllReduce(c, send, mpi.Min))
		least := tabulate(ranks*n, func(i int) int { return i })
		return expect(err, slices.Equal(ragged, want) && slices.Equal(equal, want) && slices.Equal(send, least), true)
	})
}

func TestThousandsOfRanks(t *testing.T) {
	ranks := 4096
	if testing.Short() {
		ranks = 256
	}
	mpitest.Run(t, ranks, func(c *mpi.Comm) error {
		return errors.Join(checkExScan(c), checkThousandBytes(c), checkAgree(c))
	})
}

func BenchmarkLocal4096(b *testing.B) {
	const ranks = 4096
	for name, call := range map[string]func(c *mpi.Comm, a, b []int) error{
		"Barrier":   func(c *mpi.Comm, _, _ []int) error { return c.Barrier() },
		"AllReduce": func(c *mpi.Comm, a, _ []int) error { return mpi.AllReduce(c, a, mpi.Sum) },
		"AllToAll":  func(c *mpi.Comm, a, b []int) error { return mpi.AllToAll(c, a, b) },
		"AllToAllV": func(c *mpi.Comm, a, b []int) error { return mpi.AllToAllV[int](c, nil, a, nil, b) },
	} {
		b.Run(name, func(b *testing.B) {
			mpitest.Run(b, ranks, func(c *mpi.Comm) error {
				x, y := slices.Repeat([]int{0}, ranks), slices.Repeat([]int{0}, ranks)
				err := call(c, x, y)
				if c.Rank() == 0 {
					b.ResetTimer()
				}
				for i := 0; i < b.N && err == nil; i++ {
					err = call(c, x, y)
				}
				return err
			})
		})
	}
}
