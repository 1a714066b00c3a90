// Package route carries items between ranks.
//
// A [Route] sends each item to a rank of the sender's choice, and can bring an
// answer for each item back. Making one costs a counting sort and an
// all-to-all of counts; each array that follows it costs one all-to-all. A
// [Halo] keeps copies of other ranks' items up to date, and talks only to the
// ranks concerned.
//
// Routes and halos trust their arguments: callers validate their users'
// input, and agree on the verdict, before they come here.
package route
