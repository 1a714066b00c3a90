//go:build mpi

package mpi

// #include "system.h"
import "C"

import (
	"errors"
	"fmt"
	"runtime"
)

const haveSystem = true

// graceSeconds is how long a failed rank waits for the others to finish.
const graceSeconds = 5

func runWorld(body func(*Comm) error) error {
	runtime.LockOSThread()
	defer runtime.UnlockOSThread()

	var started C.bool
	if err := check("MPI_Init_thread", C.gompi_start(&started)); err != nil {
		return err
	}
	if !started {
		return runOnWorld(body)
	}
	// The body's communicator may be left in the middle of a collective, so
	// the ranks meet at the end on another.
	exit, err := systemWorld()
	if err != nil {
		return err
	}
	if sign := severalRanks(); exit.comm.size == 1 && sign != "" {
		err = fmt.Errorf("%w: started on several ranks (%s), but MPI sees one: the launcher belongs to another MPI",
			ErrSystem, sign)
	} else {
		err = runOnWorld(body)
	}
	return join(err, finalize(exit, err != nil))
}

func runOnWorld(body func(*Comm) error) error {
	link, err := systemWorld()
	if err != nil {
		return err
	}
	c := newComm(link)
	return join(protect(c, body), c.Free())
}

// join leaves the body's error as it is unless there is more to say.
func join(fromBody, later error) error {
	if later == nil {
		return fromBody
	}
	return errors.Join(fromBody, later)
}

func systemWorld() (*system, error) {
	s := new(system)
	return s, check("MPI_Comm_dup", C.gompi_world(&s.comm))
}

// finalize ends MPI once all ranks are here. A rank that has failed does not
// wait for ever, as the others may be waiting for it.
func finalize(exit *system, failed bool) error {
	patience := C.double(-1)
	if failed {
		patience = graceSeconds
	}
	var arrived C.bool
	err := check("MPI_Ibarrier", C.gompi_await_others(&exit.comm, patience, &arrived))
	if err != nil || !arrived {
		return err
	}
	if err := exit.free(); err != nil {
		return err
	}
	if status := C.MPI_Finalize(); status != C.MPI_SUCCESS {
		return fmt.Errorf("%w: MPI_Finalize: code %d", ErrSystem, status)
	}
	return nil
}

func adopt(fortranHandle int) (*Comm, error) {
	s := new(system)
	if err := check("MPI_Comm_dup", C.gompi_adopt(C.MPI_Fint(fortranHandle), &s.comm)); err != nil {
		return nil, err
	}
	return newComm(s), nil
}

// check turns the status of a C function into an error.
func check(call string, status C.int) error {
	switch status {
	case C.MPI_SUCCESS:
		return nil
	case C.GOMPI_INACTIVE:
		return ErrInactive
	case C.GOMPI_THREAD:
		return ErrThread
	case C.GOMPI_LENGTH:
		return fmt.Errorf("%w: a message was shorter than its receiver expected", ErrMismatch)
	case C.GOMPI_NOT_INTRA:
		return fmt.Errorf("%w: the communicator is null, unknown or an intercommunicator", ErrArgument)
	}
	return libraryError(call, status)
}

func libraryError(call string, status C.int) error {
	var class, length C.int
	if C.MPI_Error_class(status, &class) == C.MPI_SUCCESS && class == C.MPI_ERR_TRUNCATE {
		return fmt.Errorf("%w: a message was longer than its receiver expected", ErrMismatch)
	}
	var text [C.MPI_MAX_ERROR_STRING]C.char
	if C.MPI_Error_string(status, &text[0], &length) != C.MPI_SUCCESS {
		return fmt.Errorf("%w: %s: code %d", ErrSystem, call, status)
	}
	return fmt.Errorf("%w: %s: %s", ErrSystem, call, C.GoStringN(&text[0], length))
}
