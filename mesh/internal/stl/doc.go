// Package stl reads STL surfaces, as text (any number of solids) or binary.
//
// STL repeats a vertex in each of its triangles. Vertices at exactly the same
// position become one node, which takes a map entry (about 60 bytes) a node.
package stl
