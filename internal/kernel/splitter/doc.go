// Package splitter maps 64-bit keys to ordered bins of about equal population. It is
// the classifier of Super Scalar Sample Sort (Sanders and Winkel, 2004), with
// straight segments for leaves.
//
// A binary search among splitters does the same at some fifteen steps a key,
// most of them beyond the L1 cache. A [Tree] instead fits a few straight
// segments to the distribution of a sample, and cuts each segment evenly.
// Uniform keys need one segment and no search; clustered ones need a search of
// up to seven steps. Nothing branches. Keys that crowd towards one spot are
// first put on a logarithmic scale.
//
// A key's index is its bin followed by some finer bits, which come at no cost.
//
// The map never decreases with the key, whatever the sample. A poor sample
// makes the bins uneven, and nothing worse.
package splitter
