// Package parallel spreads loops over a fixed number of threads.
package parallel
