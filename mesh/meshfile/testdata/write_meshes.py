"""Write meshes with Gmsh and meshio into a folder, with index.json to say what each holds."""

import json
import os
import sys
from typing import Any, Iterator

import gmsh
import meshio
import numpy as np

index: list[dict[str, Any]] = []


def build(dim: int, order: int, incomplete: bool = False) -> None:
    """Mesh two squares with triangles and quadrilaterals, or solids of all four shapes on them."""
    gmsh.clear()
    occ = gmsh.model.occ
    occ.fragment([(2, occ.addRectangle(0, 0, 0, 1, 1))], [(2, occ.addRectangle(1, 0, 0, 1, 1))])
    if dim == 3:
        layer = occ.extrude([(2, 1), (2, 2)], 0, 0, 0.5, [1], recombine=True)
        occ.extrude([layer[0]], 0, 0, 1)
    occ.synchronize()
    for _, tag in gmsh.model.getEntities(1):
        gmsh.model.mesh.setTransfiniteCurve(tag, 2)
    gmsh.model.mesh.setTransfiniteSurface(1)
    gmsh.model.mesh.setRecombine(2, 1)
    gmsh.option.setNumber("Mesh.SecondOrderIncomplete", incomplete)
    gmsh.model.mesh.generate(dim)
    gmsh.model.mesh.setOrder(order)


def gmsh_cells(dim: int) -> Iterator[dict[str, Any]]:
    for kind, tags, nodes in zip(*gmsh.model.mesh.getElements(dim)):
        centres = gmsh.model.mesh.getBarycenters(kind, -1, False, True).reshape(-1, 3)
        for tag, centre in zip(tags, centres):
            yield {"centroid": list(centre), "nodes": len(nodes) // len(tags), "weight": int(tag) / 4}


def save(name: str, form: str, dim: int, **options: float) -> None:
    for option, value in {"MshFileVersion": 4.1, "Binary": 0, "SaveParametric": 0, **options}.items():
        gmsh.option.setNumber("Mesh." + option, value)
    gmsh.write(name)
    cells = list(gmsh_cells(dim))
    if form == "abaqus":
        with open(name) as file:
            if "C3D5" not in file.read():  # Older versions leave pyramids out.
                cells = [cell for cell in cells if cell["nodes"] not in (5, 13)]
    index.append({"file": name, "format": form, "cells": cells})


def save_field(name: str, version: float, binary: int) -> None:
    """Save two views of one mesh, the second with two time steps."""
    gmsh.option.setNumber("Mesh.MshFileVersion", version)
    gmsh.option.setNumber("Mesh.Binary", binary)
    tags = np.concatenate(gmsh.model.mesh.getElements(3)[1])
    for title, components, steps in ("flow", 3, [1]), ("cell cost", 1, [9, 0.25]):
        view = gmsh.view.add(title)
        for step, scale in enumerate(steps):
            values = [[tag * scale] * components for tag in tags]
            gmsh.view.addModelData(view, step, gmsh.model.getCurrent(), "ElementData", tags, values)
        gmsh.view.write(view, name, append=title != "flow")
        gmsh.view.remove(view)
    index.append({"file": name, "format": "gmsh", "field": "Cell Cost", "cells": list(gmsh_cells(3))})


def with_gmsh() -> None:
    for dim in 2, 3:
        for order in 1, 2, 3, 5:
            for incomplete in (False, True) if order > 1 else (False,):
                build(dim, order, incomplete)
                stem = f"gmsh{dim}d-p{order}-{int(incomplete)}"
                for version in 2.2, 4.0, 4.1:
                    for binary in (0,) if version == 4.0 else (0, 1):
                        for parametric in (0, 1) if order == 2 else (0,):
                            save(f"{stem}-{version}-{binary}-{parametric}.msh", "gmsh", dim,
                                 MshFileVersion=version, Binary=binary, SaveParametric=parametric)
                if order == 1 or order == 2 and (incomplete or dim == 2):  # Abaqus has no 18-node wedge
                    save(stem + ".inp", "abaqus", dim)
        build(dim, 1)
        save(f"gmsh{dim}d.su2", "su2", dim)
        gmsh.model.mesh.partition(2)
        for binary in 0, 1:
            save(f"parted{dim}d-{binary}.msh", "gmsh", dim, Binary=binary)
    build(2, 1)
    save("gmsh2d.mesh", "medit", 2)
    build(3, 1)
    for version in 2.2, 4.1:
        for binary in 0, 1:
            save_field(f"field-{version}-{binary}.msh", version, binary)


def with_meshio() -> None:
    random = np.random.default_rng(1)
    points = random.normal(size=(40, 3))
    for kind, nodes in ("triangle", 3), ("quad", 4), ("tetra", 4), ("wedge", 6), ("hexahedron", 8):
        cells = np.array([random.permutation(len(points))[:nodes] for _ in range(900)])
        weights = random.integers(1, 9, len(cells))
        expected = [{"centroid": list(points[cell].mean(axis=0)), "nodes": nodes, "weight": int(weight)}
                    for cell, weight in zip(cells, weights)]

        def write(name: str, form: str, writer: Any, field: str = "", **options: Any) -> None:
            data = {field: [weights.astype(float) if form == "gmsh" else weights]} if field else {}
            writer(f"{kind}-{name}", meshio.Mesh(points, [(kind, cells)], cell_data=data), **options)
            index.append({"file": f"{kind}-{name}", "format": form, "field": field, "cells": expected})

        for version in "2.2", "4.0", "4.1":
            for binary in False, True:
                for field in ("",) if version == "4.0" else ("", "cost"):
                    write(f"{version}-{binary}-{field}.msh", "gmsh", meshio.gmsh.write, field,
                          fmt_version=version, binary=binary)
        write("text.mesh", "medit", meshio.write, "ref")
        write("binary.meshb", "medit", meshio.write, "ref")
        write("meshio.inp", "abaqus", meshio.write)
        if kind in ("tetra", "hexahedron"):
            write("meshio.su2", "su2", meshio.write)
        if kind == "tetra":
            write("pair.ele", "tetgen", meshio.write)


os.chdir(sys.argv[1])
gmsh.initialize()
gmsh.option.setNumber("General.Terminal", 0)
with_gmsh()
with_meshio()
with open("index.json", "w") as file:
    json.dump(index, file)
