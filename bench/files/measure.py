"""Runs a command and measures it.

As a script, it runs its arguments as one rank of an MPI job, and leaves that rank's peak memory in a folder:

    measure.py FOLDER COMMAND...
"""

import os
import resource
import subprocess
import sys
import tempfile
import time
from dataclasses import dataclass
from pathlib import Path
from typing import Sequence, Union

Command = Sequence[Union[str, Path]]
TIME_LIMIT = "600"  # seconds
LAUNCHER_SETTINGS = {
    "OMPI_ALLOW_RUN_AS_ROOT": "1",
    "OMPI_ALLOW_RUN_AS_ROOT_CONFIRM": "1",
    "OMPI_MCA_rmaps_base_oversubscribe": "1",
    "PRTE_MCA_rmaps_default_mapping_policy": ":oversubscribe",
    "OMPI_MCA_mpi_yield_when_idle": "1",
}


@dataclass(frozen=True)
class Run:
    seconds: float
    megabytes: float  # peak resident memory
    output: str


def run(command: Command) -> Run:
    """Runs a command within the time limit, and ends the benchmark if it fails."""
    start = time.perf_counter()
    with subprocess.Popen(["timeout", TIME_LIMIT, *command], stdin=subprocess.DEVNULL, stdout=subprocess.PIPE,
                          text=True, env={**LAUNCHER_SETTINGS, **os.environ}) as child:
        assert child.stdout is not None
        output = child.stdout.read()
        _, status, usage = os.wait4(child.pid, 0)
        child.returncode = os.waitstatus_to_exitcode(status)
    if child.returncode != 0:
        sys.exit(f"{' '.join(map(str, command))} ended with status {child.returncode}\n{output}")
    return Run(time.perf_counter() - start, megabytes(usage), output)


def fastest(command: Command, repeats: int) -> Run:
    return min((run(command) for _ in range(repeats)), key=lambda r: r.seconds)


def peaks_of_ranks(ranks: int, command: Command) -> list[float]:
    """Runs a command under the launcher, and returns the peak memory of each rank in megabytes."""
    with tempfile.TemporaryDirectory() as folder:
        launcher = os.environ.get("MPIRUN", "mpirun")
        run([launcher, "-np", str(ranks), sys.executable, __file__, folder, *command])
        peaks = [float(path.read_text()) for path in Path(folder).iterdir()]
    if len(peaks) != ranks:
        sys.exit(f"{len(peaks)} of {ranks} ranks reported their memory")
    return peaks


def run_as_rank(folder: str, *command: str) -> int:
    # Not through subprocess, which would close the descriptors that MPICH hands to a rank.
    _, status, usage = os.wait4(os.spawnvp(os.P_NOWAIT, command[0], list(command)), 0)
    Path(folder, str(os.getpid())).write_text(str(megabytes(usage)))
    return os.waitstatus_to_exitcode(status)


def megabytes(usage: resource.struct_rusage) -> float:
    return usage.ru_maxrss * 1024 / 1e6


if __name__ == "__main__":
    sys.exit(run_as_rank(*sys.argv[1:]))
