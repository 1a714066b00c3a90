// Package chain cuts a sequence of weights, spread over the ranks in order,
// into contiguous parts. That is chains-on-chains partitioning, and a sweep is
// the probe of Pınar and Aykanat (2004).
//
// The cuts that keep every part within a limit, and none empty, form a lattice:
// of two such lists of cuts, the earlier of each pair is one too, and so is the
// later. So any list has a latest valid list at or before it, which a sweep
// from left to right finds, and an earliest at or after it, which is the same
// sweep over the mirrored chain. Those two operations answer whether limits can
// be met at all, and which valid cuts lie near the ones wanted.
//
// On few ranks, a sweep is one short message from each rank to the next, and one
// reduction. On many, it takes a reduction for each cut if those are few, and
// otherwise, if all limits are the same, goes up and down a tree. If neither serves,
// the chain is gathered on as few ranks as hold it in a few words a part. So no
// sweep of n items takes more than about √n steps, however many the ranks are. Every
// function is collective, and gives the same on all ranks and for any spread of the
// chain over them.
package chain
