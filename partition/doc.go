// Package partition splits weighted points, spread over MPI ranks, into parts
// of equal weight. It knows no mesh and no file: a simulation gives the
// centroids of its cells and gets a part for each.
//
// [Partition] orders the points along a Hilbert curve and cuts that order into
// ranges. [Repartition] restores balance after the weights or the points have
// changed, and moves little. [Refine] smooths the parts' borders along a graph,
// and [Evaluate] measures them. A [Plan] moves the caller's data to the new
// owners, and [Cuts] tell which part owns a place.
//
// # Promises
//
// The same answer: the map from id to part depends only on the set of ids,
// points and weights, and on the options. It does not depend on the number of
// ranks or threads, on which rank holds what, on input order, on the method, on
// the MPI library or on the CPU.
//
// Balance: the heaviest part, relative to its target, is within 0.1% of the
// best that ranges of the curve allow. With at least as many points as parts,
// no part with a size above zero is empty. Weights that are all zero balance by
// count.
//
// Errors are collective: bad input on one rank returns the same error on all,
// naming the rank and the point. Outputs are untouched, and the next good call
// works. A rank without points is good input.
//
// The caller's arrays are never changed or kept, messages travel on a duplicate
// of its communicator, and a rank uses one core unless asked to use more.
//
// # Cost and limits
//
// Time and memory on each of P ranks are O(n/P + P + parts) for n points. A rank
// may hold 2^30 points, and there may be 2^26 parts. Weights are summed exactly,
// after rounding to 60 - log2(n) bits of the heaviest.
package partition
