// Package obj reads Wavefront OBJ: faces, lines and points, with indices from
// the start or (negative) from the latest vertex, and lines continued with a
// backslash. Textures, normals, groups and materials are passed over; free-form
// curves and surfaces are an error. It holds nothing.
package obj
