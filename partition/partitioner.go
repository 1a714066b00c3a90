package partition

import (
	"errors"
	"fmt"

	"github.com/meander/meander/internal/parallel"
	"github.com/meander/meander/mpi"
)

// A Partitioner serves repeated calls. It works on its own duplicate of a
// communicator, and keeps its work space from call to call, which makes later
// calls faster than the first. No result depends on an earlier call.
//
// A Partitioner is for one goroutine at a time.
type Partitioner struct {
	comm  *mpi.Comm
	space workspace
	team  parallel.Team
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
	p.space.release()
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

// once makes one call on a Partitioner of its own.
func once[T any](c *mpi.Comm, use func(*Partitioner) (T, error)) (result T, err error) {
	p, err := New(c)
	if err != nil {
		return result, err
	}
	defer func() { err = errors.Join(err, p.Close()) }()
	return use(p)
}
