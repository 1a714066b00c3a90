"""Times the meander command on large Gmsh files, against meshio and mpmetis, and prints Markdown tables.

The meshes are generated on the first run, and kept in $MEANDER_BENCH_CACHE, or else in build/bench.
"""

import argparse
import filecmp
import json
import os
import re
import sys
import tempfile
from dataclasses import dataclass
from functools import cache
from pathlib import Path
from typing import Iterable

from measure import Command, Run, fastest, peaks_of_ranks, run

HERE = Path(__file__).resolve().parent
ROOT = HERE.parent.parent
PARTS = "48"
RANKS = 8
ENCODINGS = {"ascii": "ASCII", "binary": "binary"}
# Gmsh's size factor and uniform refinements, for two meshes of which one has ten times the cells.
FULL = {"small": ("1.45", "1"), "large": ("1.34", "2")}
QUICK = {"small": ("4", "0"), "large": ("3.7", "1")}
# All readers are timed from inside their process, so starting Python is not held against meshio.
MESHIO = """
import sys, time, meshio
start = time.perf_counter()
mesh = meshio.read(sys.argv[1], "gmsh")
print(time.perf_counter() - start, sum(len(block) for block in mesh.cells if block.type == "tetra"))
"""


@dataclass(frozen=True)
class Bench:
    meander: Path
    meshes: Path  # what the names of the mesh files start with
    work: Path
    repeats: int

    def file(self, size: str, ending: str) -> Path:
        return Path(f"{self.meshes}-{size}.{ending}")

    def partition_command(self, size: str, encoding: str, out: str) -> Command:
        mesh = self.file(size, f"{encoding}.msh")
        return [self.meander, "partition", mesh, "--parts", PARTS, "--json", "--out", self.work / out]


@cache
def partition(bench: Bench, size: str, encoding: str) -> Run:
    return fastest(bench.partition_command(size, encoding, f"{size}.part"), bench.repeats)


def figure(result: Run, name: str) -> int:
    return int(json.loads(result.output)[name])


def table(title: str, header: list[str], rows: Iterable[list[str]]) -> None:
    lines = [header, ["---"] * len(header), *rows]
    print(f"### {title}\n", *(f"| {' | '.join(line)} |" for line in lines), "", sep="\n", flush=True)


def time_reader(command: Command, cells: int, repeats: int) -> float:
    """Returns the best time of a reader that prints its seconds and its number of cells."""
    outputs = [run(command).output.split() for _ in range(repeats)]
    if int(outputs[0][-1]) != cells:
        sys.exit(f"{command[0]} read {outputs[0][-1]} cells of {cells}")
    return min(float(words[-2]) for words in outputs)


def reading(bench: Bench) -> None:
    rows = []
    for encoding, name in ENCODINGS.items():
        path, whole = bench.file("large", f"{encoding}.msh"), partition(bench, "large", encoding)
        cells = figure(whole, "cells")
        meshio = time_reader([sys.executable, "-c", MESHIO, path], cells, bench.repeats)
        ours = [time_reader([bench.work / "reader", path], cells, bench.repeats),
                float(json.loads(whole.output)["seconds"]["read"])]
        rows.append([f"{name}, {path.stat().st_size / 1e6:.0f} MB", f"{meshio:.2f}",
                     *(f"{seconds:.2f} ({meshio / seconds:.1f}× as fast)" for seconds in ours)])
    table(f"Seconds to read {cells:,} tetrahedra in Gmsh 4.1, on one rank",
          ["file", "`meshio.read`", "`meshfile.Read` into arrays", "the same into a `mesh.Mesh`"], rows)


def against_metis(bench: Bench) -> None:
    path = bench.work / "large.metis"  # mpmetis writes beside its input
    path.symlink_to(bench.file("large", "metis"))
    metis = fastest(["mpmetis", "-ncommon=3", path, PARTS], min(bench.repeats, 2))
    cut = re.search(r"Edgecut: (\d+)", metis.output)
    if cut is None:
        sys.exit(f"mpmetis gave no edge cut:\n{metis.output}")
    results = [("`mpmetis -ncommon=3`", metis, int(cut[1]))]
    for encoding, name in ENCODINGS.items():
        ours = partition(bench, "large", encoding)
        results.append((f"`meander partition`, {name}", ours, figure(ours, "edge_cut")))
    table(f"The whole command, {PARTS} parts, on one rank", ["command", "s", "speed", "peak MB", "edge cut"],
          ([name, f"{r.seconds:.2f}", f"{metis.seconds / r.seconds:.1f}×", f"{r.megabytes:.0f}", f"{faces:,}"]
           for name, r, faces in results))


def memory(bench: Bench) -> None:
    alone = partition(bench, "large", "binary").megabytes
    peaks = peaks_of_ranks(RANKS, bench.partition_command("large", "binary", "ranks.part"))
    if not filecmp.cmp(bench.work / "large.part", bench.work / "ranks.part", shallow=False):
        sys.exit(f"the part files of 1 and {RANKS} ranks differ")
    rows = [("one rank alone", alone), (f"the largest of {RANKS} ranks under `mpirun`", max(peaks)),
            ("the smallest of them", min(peaks))]
    table("Peak memory of `meander partition`", ["process", "MB", "share"],
          ([name, f"{peak:.0f}", f"{peak / alone:.2f}"] for name, peak in rows))


def scaling(bench: Bench) -> None:
    small, large = partition(bench, "small", "binary"), partition(bench, "large", "binary")
    rows = [[f"{figure(r, 'cells'):,}", f"{r.seconds:.2f}", f"{r.megabytes:.0f}"] for r in (small, large)]
    rows.append([f"{figure(large, 'cells') / figure(small, 'cells'):.1f}×",
                 f"{large.seconds / small.seconds:.1f}×", f"{large.megabytes / small.megabytes:.1f}×"])
    table("Growth of `meander partition` with the mesh, on one rank", ["tetrahedra", "s", "peak MB"], rows)


TABLES = {"reading": reading, "metis": against_metis, "memory": memory, "scaling": scaling}


def generate(bench: Bench, recipes: dict[str, tuple[str, str]]) -> None:
    bench.meshes.parent.mkdir(parents=True, exist_ok=True)
    for size, recipe in recipes.items():
        if not bench.file(size, "metis").exists():
            print(f"generating {bench.meshes}-{size}", file=sys.stderr)
            run([sys.executable, HERE / "meshes.py", f"{bench.meshes}-{size}", *recipe])


def main() -> None:
    parser = argparse.ArgumentParser(prog="bench/files/run", description=__doc__)
    parser.add_argument("--only", action="append", choices=list(TABLES), help="print just this table")
    parser.add_argument("--repeats", type=int, default=3, help="runs to take the fastest of (default 3)")
    parser.add_argument("--quick", action="store_true", help="use tiny meshes, only to see that it all runs")
    args = parser.parse_args()
    if args.repeats < 1:
        parser.error("--repeats must be at least 1")
    folder = Path(os.environ.get("MEANDER_BENCH_CACHE") or ROOT / "build" / "bench").resolve()
    with tempfile.TemporaryDirectory() as work:
        meshes = folder / ("files-quick" if args.quick else "files")
        bench = Bench(Path(work, "meander"), meshes, Path(work), args.repeats)
        run(["go", "build", "-C", ROOT, "-tags", "mpi", "-o", work, "./cmd/meander", "./bench/files/reader"])
        generate(bench, QUICK if args.quick else FULL)
        for name in args.only or TABLES:
            TABLES[name](bench)


if __name__ == "__main__":
    main()
