// Package table reads columns of numbers as people and spreadsheets save them.
//
// Columns are separated by blanks, commas, semicolons or bars, and may be in
// double quotes. Titles and a header may come first. Blank lines and comments
// (#, %, ! or //) may be anywhere. Decimal commas are read wherever they cannot
// be anything else.
package table
