// Package points reads lists of points in one to three dimensions, one a row.
//
// With a header, columns are found by name, in any order and letter case, and
// others are ignored. Without one, the columns are the coordinates, and a fourth
// is the weight.
package points
