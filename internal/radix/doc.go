// Package radix sorts 64-bit keys that carry a 64-bit value.
//
// It looks only at the bits in which the keys differ. A large input is split by
// its leading bits into pieces that fit in cache. Each piece is ordered by
// enough further bits to tell nearly all of its keys apart, in two passes with
// no unpredictable branch, and the few keys that still collide are finished
// alone. The time is linear, and no memory is allocated.
//
// [Scatter] is one such pass on its own, for lanes that the caller has chosen.
package radix
