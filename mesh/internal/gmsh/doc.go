// Package gmsh reads Gmsh's MSH format: versions 2, 4.0 and 4.1, ASCII and
// binary in either byte order, with elements of any order and $ElementData.
//
// Version 4.1 lists an entity's node tags before their coordinates, so the
// reader holds those tags, 8 bytes each. Ghost elements of a partitioned file
// count as cells.
package gmsh
