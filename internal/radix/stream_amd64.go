//go:build amd64 && !purego

package radix

// canStream needs only SSE2, which every amd64 has.
const canStream = true
