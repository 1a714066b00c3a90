//go:build mpi

// Command capi is the Go side of libmeander, whose contract is meander.h. The
// script capi/build turns it into the libraries.
//
// A call passes through three layers. entry.c defines the public function;
// guest.c sets the host's signals and floating-point state aside; and a Go
// function here views the C arrays as slices, calls package partition or
// hilbert, and turns an error or a panic into a status. That costs a few
// microseconds, and for a collective call a barrier and one small reduction.
package main

/*
#cgo !mpich,!mpicc pkg-config: mpi
#cgo mpich,!mpicc pkg-config: mpich
#cgo LDFLAGS: -lm
*/
import "C"

func main() {}
