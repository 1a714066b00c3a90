// Package off reads Geomview's Object File Format as text, with its variants for
// texture coordinates, colours, normals and other dimensions (STOFF, COFF, NOFF,
// 4OFF, nOFF). A file without faces is a cloud of points. It holds nothing.
package off
