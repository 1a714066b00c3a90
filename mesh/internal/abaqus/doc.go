// Package abaqus reads the mesh in an Abaqus input file: *NODE and *ELEMENT,
// flat or in parts, with *INSTANCE and its transform, *SYSTEM, *INCLUDE and
// INPUT=.
//
// Each instance brings its own nodes and cells, in the order of the instances.
// A part is not held in memory but read again for each, so a file with parts
// cannot come through a pipe. Springs, masses and connectors are not cells.
// Keywords that generate nodes or elements, such as *NGEN, are an error.
package abaqus
