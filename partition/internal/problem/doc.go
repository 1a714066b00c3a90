// Package problem holds the checked input of a call, and the interfaces behind
// which the methods sit. It has no partitioning algorithm.
//
// [New] checks what each rank was given, and that the ranks agree. From then on
// a [Method] may trust the [Problem], but for one thing: whether the two ends of
// an edge agree is found where the graph is built.
//
// The check is one pass over the arrays. With a [Guess] from the last call it also does
// what a call that moves nothing would need a second pass for, and hands that on as [Given].
//
// Every function here that takes an [Env] is collective.
package problem
