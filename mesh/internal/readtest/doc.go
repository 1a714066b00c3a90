// Package readtest helps to test readers: it gathers a whole mesh from files in
// memory or on disk, and holds the reader to the promises of [mesh.Sink].
package readtest
