//go:build mpi

package main

import "testing"

// The rest of the interface is tested from C, by capi/test/run.
func TestAPanicBecomesAStatus(t *testing.T) {
	const internal = 16 // MEANDER_ERR_INTERNAL; a test cannot import "C"
	var missing *handle
	if status := serve(1, func() error { return missing.comm.Barrier() }); status != internal {
		t.Errorf("status %d", status)
	}
	if cores.claimed != 0 {
		t.Errorf("%d cores are still claimed", cores.claimed)
	}
}
