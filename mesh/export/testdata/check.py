"""Read what export_test.go wrote with VTK, meshio and Gmsh; the meshes come as JSON on standard input."""
import json
import sys
import xml.etree.ElementTree
from typing import Any

import gmsh
import meshio
import numpy as np
from vtkmodules.util.numpy_support import vtk_to_numpy
from vtkmodules.vtkFiltersVerdict import vtkCellSizeFilter
from vtkmodules.vtkIOXML import vtkXMLPUnstructuredGridReader, vtkXMLUnstructuredGridReader

Case = dict[str, Any]


def places(ids: list[int]) -> list[tuple[float, ...]]:
    lattice = [i - 2**33 for i in ids]
    return [(i % 1000 / 10, i // 1000 % 1000 / 10, i // 10**6 / 10) for i in lattice]


def check_cells(case: Case, ids: Any, corners: list[Any], parts: Any) -> None:
    for cell, points, part in zip(ids, corners, parts, strict=True):
        assert sorted(map(tuple, points)) == sorted(places(case["corners"][cell])), (cell, points)
        assert part == case["parts"][cell], (cell, part)


def read_vtk(case: Case, path: str) -> tuple[Any, Any]:
    """Return the grid and the ids of its cells, having checked each cell."""
    xml.etree.ElementTree.parse(path)
    reader = vtkXMLPUnstructuredGridReader() if path.endswith("pvtu") else vtkXMLUnstructuredGridReader()
    complaints = []
    for event in "ErrorEvent", "WarningEvent":
        reader.AddObserver(event, lambda _, name: complaints.append(name))
    reader.SetFileName(path)
    reader.Update()
    assert not complaints, (path, complaints)
    grid = reader.GetOutput()
    if grid.GetNumberOfCells() == 0:
        return grid, np.array([])
    data = grid.GetCellData()
    ids = vtk_to_numpy(data.GetArray("curve_position")) - 2**32
    corners = [vtk_to_numpy(grid.GetCell(i).GetPoints().GetData()).copy() for i in range(len(ids))]
    check_cells(case, ids, corners, vtk_to_numpy(data.GetScalars()))
    assert list(vtk_to_numpy(data.GetArray(case["field"]))) == list(ids / 3)
    for i in range(len(ids)):
        check_faces_point_out(grid.GetCell(i), corners[i].mean(axis=0))
    return grid, ids


def check_faces_point_out(cell: Any, centre: Any) -> None:
    for face in range(cell.GetNumberOfFaces()):
        a, b, c = vtk_to_numpy(cell.GetFace(face).GetPoints().GetData())[:3]
        assert np.cross(b - a, c - a) @ (a - centre) > 0, (cell.GetCellType(), face)


def check_vtu(case: Case) -> None:
    grid, ids = read_vtk(case, case["dir"] + "/mesh.vtu")
    assert list(ids) == list(range(len(case["parts"])))
    if grid.GetCell(0).GetCellDimension() == 3:
        sizes = vtkCellSizeFilter()
        sizes.SetInputData(grid)
        sizes.Update()
        volumes = vtk_to_numpy(sizes.GetOutput().GetCellData().GetArray("Volume"))
        box = np.prod(grid.GetBounds()[1::2])
        assert volumes.min() > 0 and np.isclose(volumes.sum(), box), volumes


def check_split(case: Case, kind: str) -> None:
    folder, parts = f"{case['dir']}/{kind}", case["parts"]
    cells = [set(corners) for corners in case["corners"]]
    # In these meshes, cells with so many nodes in common have a face in common, but for "solids".
    shared = {"none": 99, "node": 1, "face": 2 if case["name"] == "sheets" else 4}[kind]
    total = 0
    for part in range(5):
        grid, ids = read_vtk(case, f"{folder}/part-{part}.vtu")
        own = [i for i, p in enumerate(parts) if p == part]
        near = [i for i, p in enumerate(parts)
                if p != part and any(len(cells[i] & cells[j]) >= shared for j in own)]
        assert list(ids[:len(own)]) == own
        assert list(ids[len(own):]) == near or (case["name"], kind) == ("solids", "face"), (kind, ids, near)
        total += len(ids)
        if own:
            assert list(vtk_to_numpy(grid.GetCellData().GetGlobalIds())) == list(ids)
            nodes = vtk_to_numpy(grid.GetPointData().GetGlobalIds())
            assert places(nodes) == list(map(tuple, vtk_to_numpy(grid.GetPoints().GetData())))
            assert grid.GetPointData().GetGlobalIds().IsA("vtkIdTypeArray")
        if own and kind != "none":
            assert list(vtk_to_numpy(grid.GetCellGhostArray())) == [int(i not in own) for i in ids]
    assert len(read_vtk(case, folder + "/mesh.pvtu")[1]) == total


def check_meshio(case: Case, name: str) -> None:
    mesh = meshio.read(f"{case['dir']}/{name}")
    corners = [mesh.points[cell] for block in mesh.cells for cell in block.data]
    if name.endswith(".msh"):
        ids, parts = np.arange(len(corners)), np.concatenate(mesh.cell_data["gmsh:physical"]) - 1
    else:
        ids = np.concatenate(mesh.cell_data["curve_position"]) - 2**32
        parts = np.concatenate(mesh.cell_data["part"])
    check_cells(case, ids, corners, parts)
    assert "/" in name or len(ids) == len(case["parts"])


def check_gmsh(case: Case) -> None:
    gmsh.clear()
    gmsh.open(case["dir"] + "/mesh.msh")
    top = max(dim for dim, _ in gmsh.model.getEntities())
    ids, corners, parts = [], [], []
    used = sorted(set(case["parts"]))
    for _, entity in gmsh.model.getEntities(top):
        for kind, tags, _ in zip(*gmsh.model.mesh.getElements(top, entity)):
            if top == 3:
                assert min(gmsh.model.mesh.getJacobians(kind, [0.2, 0.2, 0.2], entity)[1]) > 0
            for tag in tags:
                ids.append(int(tag) - 1)
                nodes = gmsh.model.mesh.getElement(tag)[1]
                corners.append([gmsh.model.mesh.getNode(node)[0] for node in nodes])
                partitions = gmsh.model.getPartitions(top, entity)
                assert len(partitions) == (top > 0 and len(used) > 1)
                parts.append(used[partitions[0] - 1] if len(partitions) else entity - 1)
    assert sorted(ids) == list(range(len(case["parts"])))
    check_cells(case, ids, corners, parts)


def main() -> None:
    cases = json.load(sys.stdin)
    gmsh.initialize()
    gmsh.option.setNumber("General.Verbosity", 2)
    for case in cases:
        print(case["name"], flush=True)
        check_vtu(case)
        for kind in "none", "face", "node":
            check_split(case, kind)
        if case["name"] != "polyhedra":  # Gmsh has none, and meshio cannot mix them with other cells.
            check_gmsh(case)
            for name in "mesh.vtu", "mesh.msh", "node/part-0.vtu":
                check_meshio(case, name)
    print("checked", len(cases))


main()
