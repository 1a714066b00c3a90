package mpi

import (
	"os"
	"strconv"
)

// launcherVariables are set by launchers. Each comes with the least value that
// shows more than one rank.
var launcherVariables = []struct {
	name    string
	several int
}{
	{"OMPI_COMM_WORLD_SIZE", 2}, // Open MPI
	{"PMI_SIZE", 2},             // MPICH, Intel MPI
	{"MV2_COMM_WORLD_SIZE", 2},  // MVAPICH
	{"SLURM_STEP_NUM_TASKS", 2}, // srun
	{"PMIX_RANK", 1},
	{"PMI_RANK", 1},
	{"PALS_RANKID", 1}, // HPE Cray
}

// Launched reports whether the environment shows that mpirun, srun or their like
// started this process. If not, a program may use [Self] and save starting MPI.
func Launched() bool {
	for _, v := range launcherVariables {
		if os.Getenv(v.name) != "" {
			return true
		}
	}
	return false
}

// severalRanks returns the setting which shows that a launcher started more
// than one rank, or "".
func severalRanks() string {
	for _, v := range launcherVariables {
		value := os.Getenv(v.name)
		if n, err := strconv.Atoi(value); err == nil && n >= v.several {
			return v.name + "=" + value
		}
	}
	return ""
}
