"""Write meshes into a folder with other people's programs, and in expected.json what each must read as."""
import ctypes
import ctypes.util
import itertools
import json
import os
import sys
from typing import Any

import gmsh
import meshio
import numpy as np
from vtkmodules import vtkCommonCore as core
from vtkmodules import vtkCommonDataModel as model
from vtkmodules import vtkIOLegacy, vtkIOXML
from vtkmodules.util.numpy_support import numpy_to_vtk, numpy_to_vtkIdTypeArray, vtk_to_numpy
from vtkmodules.vtkFiltersCore import vtkAppendFilter, vtkStripper, vtkTriangleFilter
from vtkmodules.vtkFiltersExtraction import vtkExtractCells
from vtkmodules.vtkFiltersSources import vtkCellTypeSource, vtkSphereSource
from vtkmodules.vtkIOExodus import vtkExodusIIWriter
from vtkmodules.vtkIOGeometry import vtkOBJWriter, vtkSTLWriter
from vtkmodules.vtkIOParallelXML import vtkXMLPUnstructuredGridWriter
from vtkmodules.vtkIOPLY import vtkPLYWriter

FIELD = "cost & <time>"
expected: dict[str, dict[str, Any]] = {}


def run(algorithm: Any, data: Any = None, **settings: Any) -> Any:
    if data is not None:
        algorithm.SetInputData(data)
    for name, value in settings.items():
        getattr(algorithm, "Set" + name)(value)
    if hasattr(algorithm, "Write"):
        return algorithm.Write()
    algorithm.Update()
    return algorithm.GetOutput()


def named(name: str, values: Any) -> Any:
    array = numpy_to_vtk(np.ascontiguousarray(values), deep=True)
    array.SetName(name)
    return array


def corners(cell: Any) -> Any:
    """Corners come first, and Euler's formula counts those of a solid."""
    points = vtk_to_numpy(cell.GetPoints().GetData()).astype(float)
    if cell.IsLinear():
        return points
    count = {1: 2, 2: cell.GetNumberOfEdges(), 3: 2 + cell.GetNumberOfEdges() - cell.GetNumberOfFaces()}
    return points[:count[cell.GetCellDimension()]]


def describe(data: Any, field: str = FIELD) -> dict[str, Any]:
    """Give data a cell field, and return what it must read as."""
    cells = data.GetNumberOfCells()
    if field:
        data.GetCellData().AddArray(named(field, np.arange(cells) / 4))
    centroids = [corners(data.GetCell(i)).mean(axis=0).tolist() for i in range(cells)]
    weights = list(np.arange(cells) / 4) if field else None
    return {"nodes": data.GetNumberOfPoints(), "centroids": centroids, "field": field, "weights": weights}


def clutter(data: Any) -> None:
    """Add arrays that a reader must pass over."""
    for owner, count in ((data.GetFieldData(), 3), (data.GetPointData(), data.GetNumberOfPoints()),
                         (data.GetCellData(), data.GetNumberOfCells())):
        texts, bits = core.vtkStringArray(), core.vtkBitArray()
        texts.SetName("texts")
        bits.SetName("bits")
        for i in range(count):
            texts.InsertNextValue(["", "CELLS 1 2", "long " * 20][i % 3])
            bits.InsertNextValue(i % 2)
        vectors = named("vectors", np.ones((count, 3), "f4"))
        vectors.SetComponentName(1, "second one")
        vectors.GetRange(-1)  # leaves a key for METADATA
        for array in texts, vectors, named("long", np.arange(count)), named("short", np.ones(count, "i2")):
            owner.AddArray(array)
        if count == 8:  # VTK 9.1 writes bits short unless they fill their bytes.
            owner.AddArray(bits)
        if hasattr(owner, "SetScalars"):
            owner.SetActiveVectors("vectors")
            owner.SetScalars(named("colours", np.ones((count, 3), "u1")))
            owner.SetTensors(named("tensors", np.ones((count, 9))))
            owner.SetTCoords(named("texture", np.ones((count, 2))))


def block(cell_type: int, *size: int) -> Any:
    grid = run(vtkCellTypeSource(), CellType=cell_type, BlocksDimensions=size, CellOrder=2, OutputPrecision=1)
    grid.GetPointData().Initialize()
    return grid


def with_polyhedra(grid: Any) -> Any:
    mixed = model.vtkUnstructuredGrid()
    mixed.SetPoints(grid.GetPoints())
    for i in range(grid.GetNumberOfCells()):
        cell, stream = grid.GetCell(i), core.vtkIdList()
        stream.InsertNextId(6)
        for face in range(6):
            for value in [4] + [cell.GetFace(face).GetPointId(j) for j in range(4)]:
                stream.InsertNextId(value)
        mixed.InsertNextCell(*((42, stream) if i % 3 else (12, cell.GetPointIds())))
    return mixed


def write_legacy(name: str, data: Any, want: dict[str, Any]) -> None:
    kind = "UnstructuredGrid" if data.IsA("vtkUnstructuredGrid") else "PolyData"
    writer = getattr(vtkIOLegacy, f"vtk{kind if data.IsA('vtk' + kind) else 'DataSet'}Writer")
    for version, file_type in itertools.product((42, 51), (1, 2)):
        path = f"{name}-{version}-{file_type}.vtk"
        run(writer(), data, FileName=path, FileVersion=version, FileType=file_type)
        expected[path] = want


def write_vtu(path: str, data: Any, want: dict[str, Any], **settings: Any) -> None:
    run(vtkIOXML.vtkXMLUnstructuredGridWriter(), data, FileName=path, **settings)
    expected[path] = want


def cell_types() -> None:
    for cell_type in 3, 5, 9, 10, *range(12, 17), *range(21, 28), 35, *range(68, 74), *range(75, 81):
        grid = block(cell_type, 2, 1, 1)
        want = describe(grid, "cost")
        write_legacy(f"type{cell_type}", grid, want)
        write_vtu(f"type{cell_type}.vtu", grid, want)


def encodings() -> None:
    grid = with_polyhedra(block(12, 2, 2, 2))
    want = describe(grid, "cost time")
    clutter(grid)
    write_legacy("polyhedra", grid, want)
    grid.GetCellData().RemoveArray("bits")
    grid.GetPointData().RemoveArray("bits")
    modes = {"text": (0, 0), "inline": (1, 0), "base64": (2, 1), "raw": (2, 0)}
    for mode, zlib, header, order in itertools.product(modes, (0, 1), (32, 64), (0, 1)):
        write_vtu(f"{mode}-{zlib}-{header}-{order}.vtu", grid, want, DataMode=modes[mode][0], BlockSize=64,
                  EncodeAppendedData=modes[mode][1], CompressorType=zlib, HeaderType=header, ByteOrder=order)
    large = block(10, 9, 9, 9)
    write_vtu("large.vtu", large, describe(large, "cost"))


def structured() -> None:
    for size in (3, 4, 2), (3, 1, 4), (1, 4, 1):
        name, image = "x".join(map(str, size)), model.vtkImageData()
        image.SetDimensions(size)
        image.SetOrigin(1, 2, 3)
        image.SetSpacing(0.5, 2, 4)
        planes, bent = model.vtkRectilinearGrid(), model.vtkStructuredGrid()
        planes.SetDimensions(size)
        for axis, count in zip("XYZ", size):
            getattr(planes, f"Set{axis}Coordinates")(named(axis, np.arange(count) ** 2.0))
        bent.SetDimensions(size)
        bent.SetPoints(run(vtkAppendFilter(), planes).GetPoints())
        for kind, data in ("image", image), ("planes", planes), ("bent", bent):
            want = describe(data)
            clutter(data)
            write_legacy(f"{kind}{name}", data, want)


def pieces() -> None:
    """Three slabs of a block, each with the next layer as ghosts."""
    grid = block(12, 2, 2, 3)
    want = describe(grid, "cost")
    for with_ids in False, True:
        if with_ids:
            ids = numpy_to_vtkIdTypeArray(np.arange(grid.GetNumberOfPoints()) * 7, deep=True)
            ids.SetName("ids")
            grid.GetPointData().SetGlobalIds(ids)
        os.mkdir(folder := f"pieces{int(with_ids)}")
        sources, bodies = "", ""
        for slab in range(3):
            extract = vtkExtractCells()
            extract.AddCellRange(4 * slab, min(4 * slab + 7, 11))
            piece = run(extract, grid)
            marks = (np.arange(piece.GetNumberOfCells()) >= 4).astype("u1")
            piece.GetCellData().AddArray(named("vtkGhostType", marks))
            run(vtkIOXML.vtkXMLUnstructuredGridWriter(), piece, FileName=f"{folder}/{slab}.vtu", DataMode=1)
            sources += f'<Piece Source="{folder}/{slab}.vtu"/>'
            with open(f"{folder}/{slab}.vtu") as file:
                head, body = file.read().split("<UnstructuredGrid>")
            bodies += body.split("</UnstructuredGrid>")[0]
        listing = f'<VTKFile type="PUnstructuredGrid"><PUnstructuredGrid>{sources}</PUnstructuredGrid>'
        joined = f"{head}<UnstructuredGrid>{bodies}</UnstructuredGrid>"
        for path, text in (folder + ".pvtu", listing), (folder + ".vtu", joined):
            with open(path, "w") as file:
                file.write(text + "</VTKFile>")
            expected[path] = want
    run(vtkXMLPUnstructuredGridWriter(), grid, FileName="own.pvtu")
    expected["own.pvtu"] = want


def surfaces() -> None:
    sphere = run(vtkSphereSource(), Center=(1, 2, 3))
    want = describe(sphere, "")
    for file_type in 1, 2:
        run(vtkSTLWriter(), sphere, FileName=f"vtk{file_type}.stl", FileType=file_type)
        expected[f"vtk{file_type}.stl"] = want
        for order in 0, 1:
            path = f"vtk{file_type}{order}.ply"
            run(vtkPLYWriter(), sphere, FileName=path, FileType=file_type, DataByteOrder=order)
            expected[path] = want
    run(vtkOBJWriter(), sphere, FileName="vtk.obj")
    expected["vtk.obj"] = want
    write_legacy("sphere", sphere, want)
    strips = run(vtkStripper(), sphere)
    write_legacy("strips", strips, describe(run(vtkTriangleFilter(), strips), ""))
    triangles = vtk_to_numpy(sphere.GetPolys().GetConnectivityArray()).reshape(-1, 3).astype("i4")
    mesh = meshio.Mesh(vtk_to_numpy(sphere.GetPoints().GetData()), [("triangle", triangles)])
    for path, options in {"meshio.obj": {}, "meshio.off": {}, "meshio0.ply": {"binary": False},
                          "meshio1.ply": {"binary": True}, "meshio0.stl": {"binary": False},
                          "meshio1.stl": {"binary": True}}.items():
        meshio.write(path, mesh, **options)
        expected[path] = want
    mesh.cell_data["cost"] = [np.arange(len(triangles)) / 4]
    want = describe(sphere, "cost")
    for binary in False, True:
        for version in "4.2", "5.1":
            meshio.vtk.write(path := f"meshio{version}{binary}.vtk", mesh, fmt_version=version, binary=binary)
            expected[path] = want
        for packing, header in itertools.product((None, "zlib"), ("UInt32", "UInt64")):
            path = f"meshio{binary}{packing}{header}.vtu"
            meshio.vtu.write(path, mesh, binary=binary, compression=packing, header_type=header)
            expected[path] = want


def from_gmsh() -> None:
    gmsh.initialize()
    gmsh.option.setNumber("General.Terminal", 0)
    gmsh.model.occ.addBox(1, 2, 3, 1, 1, 1)
    gmsh.model.occ.synchronize()
    gmsh.option.setNumber("Mesh.MeshSizeMin", 1)
    for dim, extension in (2, "stl"), (3, "vtk"):
        gmsh.model.mesh.generate(dim)
        kind = 2 * dim - 2
        centroids = gmsh.model.mesh.getBarycenters(kind, -1, False, True).reshape(-1, 3).tolist()
        for binary in 0, 1:
            gmsh.option.setNumber("Mesh.Binary", binary)
            gmsh.write(path := f"gmsh{binary}.{extension}")
            expected[path] = {"nodes": len(gmsh.model.mesh.getNodes()[0]), "centroids": centroids}


def exodus() -> None:
    for cell_type in 5, 9, 10, 12, 13, 14, 24, 25:
        grid = block(cell_type, 2, 1, 1)
        want = describe(grid, "cost")
        run(vtkExodusIIWriter(), grid, FileName=f"vtk{cell_type}.exo", StoreDoubles=cell_type % 2)
        expected[f"vtk{cell_type}.exo"] = want


def write_netcdf(path: str, mode: int, sizes: dict[str, int], variables: list[tuple[Any, ...]]) -> None:
    """Each variable is a name, dimensions, values, and perhaps an element type."""
    library = ctypes.CDLL(ctypes.util.find_library("netcdf"))

    def call(function: str, *arguments: Any) -> int:
        result = ctypes.c_int()
        assert getattr(library, "nc_" + function)(*arguments, ctypes.byref(result)) == 0, function
        return result.value

    file = call("create", path.encode(), mode)
    ids = {name: call("def_dim", file, name.encode(), ctypes.c_size_t(size)) for name, size in sizes.items()}
    for name, dimensions, values, *element_type in variables:
        code = {"S33": 2, "i4": 4, "f4": 5, "f8": 6, "i8": 10}[values.dtype.str[1:]]
        listed = np.array([ids[dimension] for dimension in dimensions.split()], "i4")
        variable = call("def_var", file, name.encode(), code, len(listed), listed.ctypes)
        for text in element_type:
            library.nc_put_att_text(file, variable, b"elem_type", ctypes.c_size_t(len(text)), text)
    library.nc_enddef(file)
    for variable, (_, dimensions, values, *_) in enumerate(variables):
        count = np.array([sizes[dimension] or len(values) for dimension in dimensions.split()], "u8")
        assert library.nc_put_vara(file, variable, (count * 0).ctypes, count.ctypes, values.ctypes) == 0
    library.nc_close(file)


def exodus_by_hand() -> None:
    """A shell, an empty block, a tetrahedron and the same as a polyhedron, in each form of netCDF."""
    faces = [2, 4, 3, 2, 3, 5, 3, 4, 5, 4, 2, 5]
    want = {"nodes": 5, "centroids": [[1, 1, 1], [2, 2, 2]], "field": "cost", "weights": [2, 4]}
    for name, mode, integer in ("classic", 0, "i4"), ("offset64", 0x200, "i4"), ("cdf5", 0x20, "i8"):
        sizes = {"time_step": 0, "len_name": 33, "num_dim": 3, "num_nodes": 5, "num_elem": 3, "num_el_blk": 4,
                 "num_el_in_blk1": 1, "num_nod_per_el1": 3, "num_el_in_blk3": 1, "num_nod_per_el3": 4,
                 "num_att_in_blk3": 2, "num_el_in_blk4": 1, "num_fac_per_el4": 4, "num_att_in_blk4": 1,
                 "num_fa_blk": 1, "num_fa_in_blk1": 4, "num_nod_per_fa1": 12, "num_elem_var": 2}
        variables = [
            ("time_whole", "time_step", np.array([0.0, 1.0])),
            ("eb_prop1", "num_el_blk", np.array([10, 20, 30, 40], integer)),
            ("fa_prop1", "num_fa_blk", np.array([1], integer)),
            ("coord", "num_dim num_nodes", np.array([0, 4, 0, 0, 4, 0, 0, 4, 0, 4, 0, 0, 0, 4, 4], "f4")),
            ("connect1", "num_el_in_blk1 num_nod_per_el1", np.array([1, 2, 3], integer), b"SHELL"),
            ("connect3", "num_el_in_blk3 num_nod_per_el3", np.array([1, 2, 3, 4], integer), b"tetra4"),
            ("attrib3", "num_el_in_blk3 num_att_in_blk3", np.array([7.0, 8.0])),
            ("attrib_name3", "num_att_in_blk3 len_name", np.array(["", "depth"], "S33")),
            ("facconn4", "num_fac_per_el4", np.array([4, 3, 2, 1], integer), b"NFACED"),
            ("ebepecnt4", "num_el_in_blk4", np.array([4], "i4")),
            ("attrib4", "num_el_in_blk4 num_att_in_blk4", np.array([9.0])),
            ("attrib_name4", "num_att_in_blk4 len_name", np.array(["depth"], "S33")),
            ("fbconn1", "num_nod_per_fa1", np.array(faces, integer), b"NSIDED"),
            ("fbepecnt1", "num_fa_in_blk1", np.array([3, 3, 3, 3], "i4")),
            ("name_elem_var", "num_elem_var len_name", np.array(["partial", "cost"], "S33")),
            ("vals_elem_var1eb3", "time_step num_el_in_blk3", np.array([0.0, 1.0])),
            ("vals_elem_var2eb3", "time_step num_el_in_blk3", np.array([1.0, 2.0])),
            ("vals_elem_var2eb4", "time_step num_el_in_blk4", np.array([3.0, 4.0])),
        ]
        write_netcdf(name + ".exo", mode, sizes, variables)
        expected[name + ".exo"] = want


os.chdir(sys.argv[1])
for family in cell_types, encodings, structured, pieces, surfaces, from_gmsh, exodus, exodus_by_hand:
    family()
with open("expected.json", "w") as summary:
    json.dump(expected, summary)
