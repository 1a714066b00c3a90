package partition_test

import (
	"cmp"
	"runtime"
	"slices"
	"testing"
	"testing/synctest"

	"github.com/meander/meander/mpi"
	"github.com/meander/meander/partition"
)

func TestThreadsAndReuseGiveTheSameParts(t *testing.T) {
	partitioner, err := partition.New(mpi.Self())
	if err != nil {
		t.Fatal(err)
	}
	defer partitioner.Close()
	for i, n := range []int{50_000, 140_000, 30_000} {
		p := randomPoints(uint64(i), n, 3).weighing(1, 2, 3).with(partition.Options{Parts: 5, Positions: i == 2})
		copy(p.Coords[300:], p.Coords[:9000]) // ties
		want, err := partition.Partition(mpi.Self(), p.Points, p.opt)
		for _, method := range []partition.Method{partition.Sort, partition.Select} {
			p.opt.Method, p.opt.Threads = method, 2+i
			got, again := partitioner.Partition(p.Points, make([]int32, n), p.opt)
			if err := cmp.Or(err, again, sameResult(got, want)); err != nil {
				t.Errorf("%d points, method %d: %v", n, method, err)
			}
		}
		if i == 1 {
			partitioner.Release()
		}
	}
}

// With distinct keys a rank looks its parts up, and with twins at the cuts they
// are sent home. There are enough points for the batched scatter.
func TestPartsAreRangesOfThePositionsOnAnyThreads(t *testing.T) {
	const n, parts = 300_000, 300
	if testing.Short() {
		t.Skip("slow with the race detector")
	}
	for _, twins := range []bool{false, true} {
		p := randomPoints(11, n, 1).with(partition.Options{Parts: parts, Positions: true})
		if twins {
			copy(p.Coords[n/2:], p.Coords)
		}
		var order []int
		for i := range n {
			order = append(order, i)
		}
		slices.SortStableFunc(order, func(a, b int) int { return cmp.Compare(p.Coords[a], p.Coords[b]) })
		for ranks := 1; ranks <= 2; ranks++ {
			p.opt.Threads = 4 - ranks
			r := p.solveOn(t, dealOut(n, ranks, 4))
			for position, i := range order {
				if r.Positions[i] != int64(position) || int(r.Parts[i]) != position/(n/parts) {
					t.Fatalf("twins %t, %d ranks: point %d of the order is at %d, in part %d",
						twins, ranks, position, r.Positions[i], r.Parts[i])
				}
			}
		}
	}
}

// synctest fails a test that leaves a goroutine behind. Its clock stands still,
// so there are more threads than may spin.
func TestNoThreadOutlivesACall(t *testing.T) {
	defer runtime.GOMAXPROCS(runtime.GOMAXPROCS(1))
	synctest.Test(t, func(t *testing.T) {
		p := randomPoints(12, 20_000, 2)
		partitioner, err := partition.New(mpi.Self())
		if err != nil {
			t.Fatal(err)
		}
		defer partitioner.Close()
		if _, err := partitioner.Partition(p.Points, make([]int32, p.size()), partition.Options{Parts: 3, Threads: 2}); err != nil {
			t.Fatal(err)
		}
	})
}
