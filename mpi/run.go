package mpi

// System reports whether the program was built with -tags mpi.
const System = haveSystem

// Run runs body on this process's rank of the system's world, and returns its
// error, or its panic as an error. It is collective over that world. It starts
// MPI unless something else has, and finalises MPI only if it started it; after
// that, MPI cannot start again. The body stays on one OS thread, and only its
// goroutine may communicate.
//
// If body fails here and other ranks have not finished a few seconds later,
// they are taken to be waiting for this one. Run then returns without
// finalising, so that the launcher ends the job when this process exits.
//
// Without -tags mpi, body runs on one in-process rank. If a launcher has
// started several copies of such a program, Run returns [ErrNoMPI].
func Run(body func(*Comm) error) error { return runWorld(body) }

// Adopt returns a duplicate of a communicator that belongs to other code, named
// by its Fortran handle (MPI_Comm_c2f in C, py2f in mpi4py). It is collective
// over that communicator. The caller frees the result, and must use it only
// from threads on which the host's thread level allows MPI calls.
//
// Without -tags mpi it returns [ErrNoMPI].
func Adopt(fortranHandle int) (*Comm, error) { return adopt(fortranHandle) }
