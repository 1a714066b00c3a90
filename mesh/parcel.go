package mesh

import (
	"slices"

	"github.com/meander/meander/internal/route"
	"github.com/meander/meander/mpi"
)

// parcel is a piece of a file on its way from the root to one rank. It travels
// as a header with the lengths of its arrays, and then those that have any.
type parcel struct {
	last    bool
	dim     int // the highest dimension so far
	nodes   NodeBlock
	cells   CellBlock
	edges   EdgeBlock
	weights []float64
}

func (p *parcel) arrays() []array {
	return []array{
		arrayAt(&p.nodes.Tags), arrayAt(&p.nodes.Coords),
		arrayAt(&p.cells.Shapes), arrayAt(&p.cells.Offsets), arrayAt(&p.cells.Corners),
		arrayAt(&p.cells.NodeCounts), arrayAt(&p.cells.Faces),
		arrayAt(&p.edges.From), arrayAt(&p.edges.To), arrayAt(&p.edges.Weights),
		arrayAt(&p.weights),
	}
}

func (p *parcel) send(c *mpi.Comm, rank int) error {
	arrays, header := p.arrays(), []int{int(oneIf(p.last)), p.dim}
	for _, a := range arrays {
		header = append(header, a.length())
	}
	for _, a := range slices.Insert(arrays, 0, arrayAt(&header)) {
		if err := a.send(c, rank); err != nil {
			return err
		}
	}
	return nil
}

// receive overwrites p with the next parcel from the root.
func (p *parcel) receive(c *mpi.Comm) error {
	arrays := p.arrays()
	var header []int
	if err := arrayAt(&header).receive(c, 2+len(arrays)); err != nil {
		return err
	}
	p.last, p.dim = header[0] == 1, header[1]
	for i, a := range arrays {
		if err := a.receive(c, header[2+i]); err != nil {
			return err
		}
	}
	return nil
}

// array is a slice of any type.
type array interface {
	length() int
	send(c *mpi.Comm, rank int) error
	receive(c *mpi.Comm, length int) error
}

type arrayOf[T any] struct{ values *[]T }

func arrayAt[T any](values *[]T) array { return arrayOf[T]{values} }

func (a arrayOf[T]) length() int { return len(*a.values) }

func (a arrayOf[T]) send(c *mpi.Comm, rank int) error {
	if a.length() == 0 {
		return nil
	}
	return mpi.SendRecv(c, []mpi.Message[T]{{Rank: rank, Data: *a.values}}, nil)
}

func (a arrayOf[T]) receive(c *mpi.Comm, length int) error {
	*a.values = route.Resized(*a.values, length)
	if length == 0 {
		return nil
	}
	return mpi.SendRecv(c, nil, []mpi.Message[T]{{Rank: root, Data: *a.values}})
}
