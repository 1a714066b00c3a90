"""Generates the meshes of the file benchmark, once, with Gmsh.

Run as a script, so that the memory it takes is gone before anything is timed:

    meshes.py STEM SIZE_FACTOR REFINEMENTS

writes STEM.ascii.msh, STEM.binary.msh and, for METIS, STEM.metis.
"""

import sys
from pathlib import Path

import gmsh  # type: ignore[import]

GEOMETRY = Path(__file__).resolve().parent.parent / "geo" / "bracket.geo"
TETRAHEDRON = 4  # Gmsh's element type
ROWS_PER_WRITE = 100_000


def generate(size_factor: float, refinements: int) -> None:
    gmsh.initialize()
    gmsh.option.setNumber("General.Terminal", 0)
    gmsh.open(str(GEOMETRY))
    gmsh.option.setNumber("Mesh.MeshSizeFactor", size_factor)
    gmsh.option.setNumber("Mesh.SecondOrderLinear", 1)  # new nodes need not be put on the surface
    gmsh.model.mesh.generate(3)
    for _ in range(refinements):
        gmsh.model.mesh.refine()
    gmsh.model.mesh.renumberNodes()  # METIS wants no gaps


def write_metis(path: Path) -> None:
    corners = gmsh.model.mesh.getElementsByType(TETRAHEDRON)[1].reshape(-1, 4)
    unfinished = path.with_suffix(".unfinished")
    with unfinished.open("w") as out:
        out.write(f"{len(corners)}\n")
        for first in range(0, len(corners), ROWS_PER_WRITE):
            rows = corners[first:first + ROWS_PER_WRITE]
            out.write("%d %d %d %d\n" * len(rows) % tuple(rows.ravel().tolist()))
    unfinished.rename(path)


def main(stem: str, size_factor: str, refinements: str) -> None:
    generate(float(size_factor), int(refinements))
    for binary, encoding in enumerate(["ascii", "binary"]):
        gmsh.option.setNumber("Mesh.Binary", binary)
        gmsh.write(f"{stem}.{encoding}.msh")
    write_metis(Path(f"{stem}.metis"))  # last, as it marks the set as whole


if __name__ == "__main__":
    main(*sys.argv[1:])
