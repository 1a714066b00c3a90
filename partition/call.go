package partition

import (
	"cmp"
	"fmt"
	"math"

	"github.com/meander/meander/internal/parallel"
	"github.com/meander/meander/mpi"
)

// maxLocalPoints keeps the index of a point that a rank holds or receives
// within 32 bits.
const maxLocalPoints = 1 << 30

// call is one collective call whose arguments all ranks have accepted.
type call struct {
	comm    *mpi.Comm
	team    *parallel.Team
	opt     Options // with its defaults filled in
	targets targets
	dim     int   // 0 if no rank gave one
	local   int   // the number of points on this rank
	first   int64 // the number on the ranks before it
	total   int64 // the number on all ranks
	present map[string]bool
}

// request describes what one rank passed to a call.
type request struct {
	operation string
	points    int
	dim       int        // 0 for no opinion
	optional  []optional // the same names, in the same order, on every rank
	err       error      // what the rank found wrong with its arrays
}

// optional is an array that the ranks with points must all give or all omit.
type optional struct {
	name  string
	given bool
}

// begin checks a call's arguments on each rank and between ranks. It is
// collective, and fails on all ranks or on none.
func (p *Partitioner) begin(req request, opt Options) (*call, error) {
	if p.comm == nil {
		return nil, ErrClosed
	}
	c := &call{comm: p.comm, team: &p.team, opt: opt.withDefaults(p.comm.Size())}
	if req.err == nil && req.points > maxLocalPoints {
		req.err = fmt.Errorf("%w: %d points, and a rank may hold at most %d", ErrLength, req.points, maxLocalPoints)
	}
	if err := c.agree(cmp.Or(req.err, c.opt.check())); err != nil {
		return nil, err
	}
	if err := c.compareRanks(req); err != nil {
		return nil, err
	}
	c.targets = newTargets(c.opt.Parts, c.opt.Sizes)
	return c, c.count(req.points)
}

// end must be deferred by all that begin a call. Until then it also keeps p, and
// with it the work space, from being collected.
func (p *Partitioner) end() {
	p.team.Dismiss()
}

// count numbers the points of all ranks, given this rank's. It is collective.
func (c *call) count(local int) error {
	first, total := []int64{int64(local)}, []int64{int64(local)}
	if err := mpi.ExScan(c.comm, first); err != nil {
		return err
	}
	err := mpi.AllReduce(c.comm, total, mpi.Sum)
	c.local, c.first, c.total = local, first[0], total[0]
	return err
}

// agree turns an error on any rank into the same error on all, naming the
// rank. It is collective.
func (c *call) agree(err error) error {
	if err != nil {
		err = fmt.Errorf("rank %d: %w", c.comm.Rank(), err)
	}
	return mpi.Agree(c.comm, err, causes...)
}

// checkLength reports an array that does not have one value a point.
func checkLength(name string, length, points int) error {
	if length != points {
		return fmt.Errorf("%w: %d %s for %d points", ErrLength, length, name, points)
	}
	return nil
}

// checkOptionalLength is checkLength for an array that may be left out.
func checkOptionalLength(name string, length, points int) error {
	if length == 0 {
		return nil
	}
	return checkLength(name, length, points)
}

// checkParts reports the first part outside [0, count).
func checkParts(parts []int32, count int) error {
	for i, part := range parts {
		if part < 0 {
			return fmt.Errorf("%w: point %d is in part %d, and parts start at 0", ErrPart, i, part)
		}
		if int(part) >= count {
			return fmt.Errorf("%w: point %d is in part %d of %d", ErrPart, i, part, count)
		}
	}
	return nil
}

func isFinite(x float64) bool {
	return math.Abs(x) <= math.MaxFloat64
}

func notFinite(x float64) bool {
	return !isFinite(x)
}

// badAmount reports a value that no weight, size or cost may have.
func badAmount(x float64) bool {
	return !isFinite(x) || x < 0
}
