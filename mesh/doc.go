// Package mesh describes unstructured meshes: the shapes of their cells, and
// the stream of blocks in which a reader hands a file to a [Sink].
//
// The cells of a mesh are those of its highest dimension, in file order. Only
// their corners are kept. Package meshfile reads files.
package mesh
