// Package meshfile reads meshes, point lists and graphs, and the files of
// weights and parts that go with them.
//
// [Read] knows a format by its content, or else by its extension in any letter
// case, and reads through gzip and zstd. It streams: time is linear in the size
// of the file, and memory is a few blocks. No count in a file sizes an
// allocation. An error gives the file, the line or byte, and the cause.
//
// Nothing here communicates: under MPI, one rank reads and deals the blocks out.
// docs/formats.md lists the formats and their limits.
package meshfile
