package partition_test

import (
	"runtime"
	"runtime/metrics"
	"slices"
	"sync"
	"testing"
	"time"

	"github.com/meander/meander/internal/mpitest"
	"github.com/meander/meander/internal/route"
	"github.com/meander/meander/internal/watch"
	"github.com/meander/meander/mpi"
)

// cost is what one call takes on the rank that takes the most.
type cost struct {
	rounds, messages, bytes float64
	// allocated is all that a rank allocates, and so bounds its peak. Of many ranks, it is
	// the most among watchedRanks and the one that receives the most.
	allocated float64
	// These two are the mean over the ranks.
	peak, seconds float64
}

const watchedRanks = 32

// turns runs the ranks one at a time, and charges each with what happens in its turns.
type turns struct {
	token     sync.Mutex
	suspect   int // a rank to watch besides the evenly spaced ones
	measuring []bool
	allocated []int64
	busy      time.Duration
	since     time.Time
	live      []metrics.Sample
	peak      uint64
}

func (t *turns) Sleeping(rank int, begins bool) {
	switch {
	case !t.measuring[rank]:
	case begins:
		t.token.Unlock()
	default:
		t.token.Lock()
	}
}

// Communicating stops the charge. The transport's table of messages serves all ranks,
// and chance decides in whose turn it grows.
func (t *turns) Communicating(rank int, begins bool) {
	if !t.measuring[rank] {
		return
	}
	if begins {
		t.busy += time.Since(t.since)
	}
	if t.watches(rank) {
		var stats runtime.MemStats
		runtime.ReadMemStats(&stats)
		t.allocated[rank] = int64(stats.TotalAlloc) - t.allocated[rank] // the signs alternate, and so add up the turns
		metrics.Read(t.live)
		t.peak = max(t.peak, t.live[0].Value.Uint64())
	}
	t.since = time.Now()
}

// watches picks few ranks, as each reading of the allocations stops the world.
func (t *turns) watches(rank int) bool {
	ranks := len(t.measuring)
	return rank%max(ranks/watchedRanks, 1) == 0 || rank == ranks-1 || rank == t.suspect
}

func (t *turns) measure(rank int, call func() error) error {
	t.token.Lock()
	defer t.token.Unlock()
	t.measuring[rank] = true
	t.Communicating(rank, false)
	defer func() { t.Communicating(rank, true); t.measuring[rank] = false }()
	return call()
}

// measureCall repeats the call if a rank that was not watched received far more than
// those that were: a method may gather its work on a few.
func measureCall(tb testing.TB, s scaleSize, prepare scaleCall) cost {
	most, overlooked := watchCall(tb, s, prepare, -1)
	if overlooked >= 0 {
		most, _ = watchCall(tb, s, prepare, overlooked)
	}
	return most
}

func watchCall(tb testing.TB, s scaleSize, prepare scaleCall, suspect int) (most cost, overlooked int) {
	t := &turns{
		suspect: suspect, measuring: make([]bool, s.ranks), allocated: make([]int64, s.ranks),
		live: []metrics.Sample{{Name: "/gc/heap/live:bytes"}},
	}
	watch.Ranks = t
	defer func() { watch.Ranks = nil }()
	costs, inputs := make([]cost, s.ranks), uint64(0)
	mpitest.Run(tb, s.ranks, func(c *mpi.Comm) error {
		call := prepare(c, s)
		if err := whileAllWait(c, func() { runtime.GC(); metrics.Read(t.live); inputs = t.live[0].Value.Uint64() }); err != nil {
			return err
		}
		before := c.Traffic()
		err := t.measure(c.Rank(), call)
		costs[c.Rank()] = cost{
			rounds: float64(c.Traffic().Rounds - before.Rounds), messages: float64(c.Messages()),
			bytes: float64(c.Traffic().BytesReceived), allocated: float64(t.allocated[c.Rank()]),
		}
		return err
	})
	for _, c := range costs {
		most.rounds, most.messages = max(most.rounds, c.rounds), max(most.messages, c.messages)
		most.bytes, most.allocated = max(most.bytes, c.bytes), max(most.allocated, c.allocated)
	}
	most.peak, most.seconds = float64(max(t.peak, inputs)-inputs)/float64(s.ranks), t.busy.Seconds()/float64(s.ranks)
	return most, t.overlooked(costs)
}

// overlooked returns the rank that received the most, or -1 if a watched one came within a tenth of it.
func (t *turns) overlooked(costs []cost) int {
	busiest, watched := 0, 0.0
	for rank, c := range costs {
		if c.bytes > costs[busiest].bytes {
			busiest = rank
		}
		if t.watches(rank) {
			watched = max(watched, c.bytes)
		}
	}
	if watched >= 0.9*costs[busiest].bytes {
		return -1
	}
	return busiest
}

func whileAllWait(c *mpi.Comm, do func()) error {
	if err := c.Barrier(); err != nil {
		return err
	}
	if c.Rank() == 0 {
		do()
	}
	return c.Barrier()
}

func TestCostCountsARankThatGathers(t *testing.T) {
	const ranks, items, gatherer = 2 * watchedRanks, 4096, 5
	most := measureCall(t, scaleSize{ranks: ranks}, func(c *mpi.Comm, _ scaleSize) func() error {
		owners, values := slices.Repeat([]int32{gatherer}, items), make([]int64, items)
		return func() error {
			_, _, err := route.Deliver(c, owners, values)
			return err
		}
	})
	if gathered := float64(ranks * items * 8); most.allocated < gathered {
		t.Errorf("the worst rank allocated %g bytes, but one gathered %g", most.allocated, gathered)
	}
}
