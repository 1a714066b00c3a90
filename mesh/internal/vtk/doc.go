// Package vtk reads VTK's legacy format, versions 1.0 to 5.1, as text or binary:
// unstructured grids, polygonal data, structured grids and points, and
// rectilinear grids. Cell data of one component are fields.
//
// The format gives a cell's points, type and values in separate sections, so
// those wait in an [array.Spool] until the file ends.
package vtk
