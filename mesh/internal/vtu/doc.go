// Package vtu reads VTK's XML unstructured grids (.vtu) and the lists of them
// that parallel codes write (.pvtu).
//
// Arrays may be text, base64 or appended raw bytes, compressed with zlib or not,
// with either header width and byte order. Polyhedra may be in the layout of
// before or after VTK 9.4. Cell data of one component are fields.
//
// Each file is read once. The arrays that make the mesh wait in an
// [array.Spool] until its end; the others are passed over undecoded. Elements
// nest at most 64 deep, a tag or comment is at most [scan.MaxLine] bytes, and no
// entity is expanded but XML's own.
package vtu
