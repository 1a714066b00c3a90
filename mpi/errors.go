package mpi

import "errors"

// The causes of errors, for [errors.Is].
var (
	// ErrNoMPI means that the call needs a program built with -tags mpi.
	ErrNoMPI = errors.New("built without MPI")
	// ErrArgument means that the calling rank's own arguments are wrong.
	ErrArgument = errors.New("mpi: bad argument")
	// ErrMismatch means that the calls of two ranks do not fit together.
	// In-process ranks always notice; the system's MPI seldom does.
	ErrMismatch = errors.New("mpi: calls do not match")
	// ErrAborted means that an in-process rank waited for one that will never come.
	ErrAborted = errors.New("mpi: aborted")
	// ErrFreed means that the communicator has been freed.
	ErrFreed = errors.New("mpi: the communicator has been freed")
	// ErrInactive means that MPI has not been started, or has been finalised.
	ErrInactive = errors.New("mpi: MPI is not running")
	// ErrThread means that a communicator from [Run] was used by a goroutine
	// other than the one that runs the body.
	ErrThread = errors.New("mpi: call from another goroutine than the body of Run")
	// ErrSystem means that the MPI library reported a failure.
	ErrSystem = errors.New("mpi: failure in the MPI library")
)
