//go:build !mpi

package mpi

import (
	"fmt"
	"os"
	"strconv"
)

const haveSystem = false

// launcherSigns are variables that launchers set, each with the least value
// that shows more than one rank.
var launcherSigns = []struct {
	name  string
	least int
}{
	{"OMPI_COMM_WORLD_SIZE", 2}, // Open MPI
	{"PMI_SIZE", 2},             // MPICH, Intel MPI
	{"MV2_COMM_WORLD_SIZE", 2},  // MVAPICH
	{"SLURM_STEP_NUM_TASKS", 2}, // srun
	{"PMIX_RANK", 1},
	{"PMI_RANK", 1},
}

func runWorld(body func(*Comm) error) error {
	for _, sign := range launcherSigns {
		if n, err := strconv.Atoi(os.Getenv(sign.name)); err == nil && n >= sign.least {
			return fmt.Errorf("%w, but started on several ranks (%s=%d): build with -tags mpi", ErrNoMPI, sign.name, n)
		}
	}
	return protect(Self(), body)
}

func adopt(int) (*Comm, error) {
	return nil, fmt.Errorf("%w: build with -tags mpi to adopt a communicator", ErrNoMPI)
}
