// Package export writes a distributed mesh with its parts: as one VTK file
// ([VTU]), as a VTK file for each part ([Split]), or for Gmsh ([Gmsh]).
//
// No rank holds the whole mesh. For one file, blocks of cells stream through
// rank 0 in ascending order of id, which for a mesh that was read is file order;
// the pieces of a split are written by the ranks that own them. The bytes are
// the same on any number of ranks. Time is linear in the size of the mesh, and a
// rank needs about as much memory again as its share of the mesh takes.
//
// What is written is what a [mesh.Mesh] holds: the cells of the highest dimension
// and their corners. High-order nodes, boundary cells and groups are not.
package export
