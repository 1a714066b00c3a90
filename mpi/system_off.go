//go:build !mpi

package mpi

import "fmt"

const haveSystem = false

func runWorld(body func(*Comm) error) error {
	if sign := severalRanks(); sign != "" {
		return fmt.Errorf("%w, but started on several ranks (%s): build with -tags mpi", ErrNoMPI, sign)
	}
	return protect(Self(), body)
}

func adopt(int) (*Comm, error) {
	return nil, fmt.Errorf("%w: build with -tags mpi to adopt a communicator", ErrNoMPI)
}
