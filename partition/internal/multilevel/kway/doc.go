// Package kway holds a partition of one level into k parts, for the stages that
// move vertices: its loads and its cut, the best move of each vertex on the
// border, and the way back to the best partition seen.
//
// A move costs the edges of the vertex and of its neighbours. A commit also
// costs an exchange with neighbouring ranks, and a sum of the loads and the count
// of each part in the rank's [Ledger].
package kway
