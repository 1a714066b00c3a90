// Package sieve maps 64-bit keys to ordered bins of about equal population.
//
// A binary search among splitters does the same at some fifteen dependent steps
// a key. A [Sieve] is a shallow tree fitted to a sample instead: each level
// zooms in on the range where a node's samples lie and cuts it evenly. Uniform
// keys take one step, tight clusters two or three, and no step branches.
//
// The map never decreases with the key, whatever the sample. A poor sample
// makes the bins uneven, and nothing worse.
package sieve
