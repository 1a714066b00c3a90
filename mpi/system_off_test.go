//go:build !mpi

package mpi_test

import (
	"errors"
	"testing"

	"github.com/meander/meander/mpi"
)

func TestRunWithoutMPI(t *testing.T) {
	alone := func(c *mpi.Comm) error { return expect(c.Barrier(), c.Size(), 1) }
	for _, name := range []string{"OMPI_COMM_WORLD_SIZE", "PMI_SIZE", "SLURM_STEP_NUM_TASKS"} {
		t.Setenv(name, "4")
		if err := mpi.Run(alone); !errors.Is(err, mpi.ErrNoMPI) {
			t.Errorf("%s=4: %v", name, err)
		}
		t.Setenv(name, "1")
		if err := mpi.Run(alone); err != nil || !mpi.Launched() {
			t.Errorf("%s=1: %v", name, err)
		}
	}
	if _, err := mpi.Adopt(0); !errors.Is(err, mpi.ErrNoMPI) {
		t.Errorf("Adopt: %v", err)
	}
}
