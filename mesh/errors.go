package mesh

import (
	"errors"
	"fmt"
	"io/fs"

	"github.com/meander/meander/internal/route"
	"github.com/meander/meander/mpi"
	"github.com/meander/meander/partition"
)

// The causes of errors, for [errors.Is], besides those of package partition. A
// collective call returns the same error on every rank.
var (
	ErrCell = errors.New("bad cell")
	ErrNode = errors.New("bad node")
)

// causes lists the errors that keep their identity between ranks.
var causes = []error{
	ErrCell, ErrNode, fs.ErrNotExist, fs.ErrPermission,
	partition.ErrOptions, partition.ErrMismatch, partition.ErrLength,
	partition.ErrCoordinate, partition.ErrWeight, partition.ErrGraph,
}

// agree returns the same error on all ranks if any has one, naming that rank.
func agree(c *mpi.Comm, local error) error {
	if local != nil {
		local = fmt.Errorf("rank %d: %w", c.Rank(), local)
	}
	return mpi.Agree(c, local, causes...)
}

// agreeOnCallback spreads the error of a function that the caller gave us to
// run on the root. There it comes back as it is, with all that it wraps.
func agreeOnCallback(c *mpi.Comm, local error) error {
	err := mpi.Agree(c, local, causes...)
	if local != nil && c.Rank() == root {
		return local
	}
	return err
}

// agreeOnValue is agree, and also fails if the ranks differ in the named value.
func agreeOnValue(c *mpi.Comm, local error, name string, value int) error {
	return route.AgreeOn(c, local, name, value, partition.ErrMismatch, causes)
}

// agreeOnItems is agree, and also fails if the ranks' items differ in size.
func agreeOnItems[T any](c *mpi.Comm, local error, width int) error {
	return agreeOnValue(c, local, "size of an item in bytes", route.ItemSize[T](width))
}

// checkItems returns an error unless the named array has width values an item.
func checkItems[T any](name string, values []T, items, width int) error {
	return wrongLength(name, route.CheckItems(items, width, len(values)))
}

func wrongLength(name string, err error) error {
	if err != nil {
		return fmt.Errorf("%w: %s: %w", partition.ErrLength, name, err)
	}
	return nil
}
