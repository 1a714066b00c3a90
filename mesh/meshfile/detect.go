package meshfile

import (
	"bytes"
	"errors"
	"fmt"
	"slices"
	"strings"

	"github.com/meander/meander/mesh/internal/points"
	"github.com/meander/meander/mesh/internal/scan"
)

// detect prefers a format on which content and extension agree, then trusts the
// content, then the extension. Columns of numbers are the last resort.
func detect(in *scan.Scanner) (format, error) {
	_, extension := scan.SplitName(in.Name())
	if len(in.Peek(1)) == 0 {
		return format{}, errors.New("the file is empty")
	}
	if err := unreadable(in.Peek(4096), extension); err != nil {
		return format{}, err
	}
	named := func(f format) bool { return slices.Contains(strings.Fields(f.extensions), extension) }
	for _, fits := range []func(format) bool{
		func(f format) bool { return named(f) && f.recognize(in) },
		func(f format) bool { return f.recognize(in) },
		named,
		func(f format) bool { return f.name == "points" && points.Resembles(in) },
	} {
		if i := slices.IndexFunc(formats, fits); i >= 0 {
			return formats[i], nil
		}
	}
	names := make([]string, len(formats))
	for i, f := range formats {
		names[i] = f.name
	}
	return format{}, fmt.Errorf("neither the content nor the extension is of a known format (%s)", strings.Join(names, ", "))
}

// unreadable names what people may take for a mesh that we read, and says what
// to do about it.
func unreadable(head []byte, extension string) error {
	starts := func(magic string) bool { return bytes.HasPrefix(head, []byte(magic)) }
	const hdf5Magic = "\x89HDF\r\n\x1a\n"
	hdf5 := starts(hdf5Magic)
	for offset := 512; offset < len(head); offset *= 2 { // after a user block
		hdf5 = hdf5 || bytes.HasPrefix(head[offset:], []byte(hdf5Magic))
	}
	has := func(text string) bool { return bytes.Contains(head, []byte(text)) }
	exodus := slices.Contains([]string{".e", ".exo", ".ex2", ".exii", ".g", ".gen", ".nc"}, extension)
	switch {
	case hdf5 && (extension == ".cgns" || has("HDF5 MotherNode")), len(head) > 4 && bytes.HasPrefix(head[4:], []byte("ADF Database")):
		return errors.New("this is a CGNS file, which is not read; open it in ParaView, merge its blocks and save it as .vtu, or if your Gmsh has CGNS: gmsh FILE.cgns -save -o FILE.msh")
	case hdf5 && (extension == ".med" || extension == ".rmed" || has("ENS_MAA") || has("INFOS_GENERALES")):
		return errors.New("this is a MED file, which is not read; convert it with: meshio convert FILE.med FILE.vtu")
	case hdf5 && (exodus || has("num_nodes") || has("_NCProperties")):
		return errors.New("this is Exodus II in netCDF-4 (HDF5), which is not read; convert it with: nccopy -k 64-bit-offset FILE.exo CLASSIC.exo, or: meshio convert FILE.exo FILE.vtu")
	case hdf5:
		return errors.New("this is an HDF5 file (such as netCDF-4 Exodus, CGNS or MED), which is not read; convert it with: meshio convert FILE FILE.vtu")
	case starts("version https://git-lfs"):
		return errors.New("this is a Git LFS pointer, not the mesh; fetch that with: git lfs pull")
	case starts("MFEM "):
		return errors.New("this is an MFEM mesh, which is not read; save it as VTK with MFEM's mesh-explorer")
	}
	return nil
}
