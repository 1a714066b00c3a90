// Package emit turns what a reader finds, item by item, into the blocks of a
// [mesh.Sink], and makes the checks that every format shares: nodes that are
// missing, repeated or not finite, and weights that do not fit the cells.
//
// Errors go to the reader's scanner, with the place it has reached. So a reader
// hands on an item before it leaves the item's line.
//
// Checking consecutive node tags takes no memory. Other tags take a bit each if
// they are dense, and a map entry if not. A node that is named before it is
// defined takes 24 bytes.
package emit
