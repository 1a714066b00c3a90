package partition

import (
	"errors"
	"fmt"
	"time"

	"github.com/meander/meander/internal/kernel/fixed"
	"github.com/meander/meander/internal/parallel"
	"github.com/meander/meander/internal/scratch"
	"github.com/meander/meander/mpi"
	"github.com/meander/meander/partition/internal/problem"
)

// A Partitioner serves repeated calls. It works on its own duplicate of a
// communicator, and keeps its work space from call to call, which makes later
// calls faster than the first. No result depends on an earlier call.
//
// A Partitioner is for one goroutine at a time.
type Partitioner struct {
	comm    *mpi.Comm
	methods methods
	team    parallel.Team
	clock   problem.Clock
	current scratch.Buffer[int32]
	scale   fixed.Scale // of the last call's first weight
}

// New returns a Partitioner for the ranks of c. It is collective.
func New(c *mpi.Comm) (*Partitioner, error) {
	if c == nil {
		return nil, fmt.Errorf("%w: the communicator is nil", ErrOptions)
	}
	own, err := c.Dup()
	if err != nil {
		return nil, err
	}
	return &Partitioner{comm: own}, nil
}

// Release gives the work space back to the system; the next call takes it
// anew. It is not collective.
func (p *Partitioner) Release() {
	p.methods.release()
	p.current.Release()
}

// Close releases the work space and the communicator. It is collective.
// Later calls return [ErrClosed], and closing again does nothing.
func (p *Partitioner) Close() error {
	if p.comm == nil {
		return nil
	}
	p.Release()
	comm := p.comm
	p.comm = nil
	return comm.Free()
}

// Phase is a step of a call, and the time that this rank spent in it.
type Phase struct {
	Name string
	Time time.Duration
}

// Phases returns the steps of the last call, in the order in which they began. A
// step's time includes waiting for other ranks. It is not collective.
func (p *Partitioner) Phases() []Phase {
	phases := make([]Phase, len(p.clock.Phases))
	for i, phase := range p.clock.Phases {
		phases[i] = Phase(phase)
	}
	return phases
}

// once makes one call on a Partitioner of its own.
func once[T any](c *mpi.Comm, use func(*Partitioner) (T, error)) (result T, err error) {
	p, err := New(c)
	if err != nil {
		return result, err
	}
	defer func() { err = errors.Join(err, p.Close()) }()
	return use(p)
}
