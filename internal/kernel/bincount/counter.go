package bincount

import (
	"math/bits"
	"unsafe"
)

// A Counter adds up the number and the weight of the points in each bin.
//
// It holds a bin's count above its weight in one word, which halves the cache
// that it takes. Before the count overflows, the word moves to the bin's totals.
type Counter struct {
	totals               [][2]int64
	packed               []uint64
	fineBits, weightBits int
}

// NewCounter returns a Counter that sets totals to each bin's count and weight,
// for weights from 0 to heaviest, which is below 2^62. It works in space, which
// has a word for each bin.
func NewCounter(totals [][2]int64, space []uint64, fineBits int, heaviest int64) *Counter {
	clear(totals)
	clear(space)
	// Each bit of the count needs one more in the sum of the weights.
	countBits := (64 - bits.Len64(uint64(heaviest))) / 2
	return &Counter{totals: totals, packed: space, fineBits: fineBits, weightBits: 64 - countBits}
}

// Add counts some points. As the counts are in cache, memory would be idle. So
// it prefetches beyond the ends of indices and of stream, which has a word for each
// point and is not read: the caller's next block is usually there.
func (c *Counter) Add(indices []int32, weights []int64, stream []uint64) {
	one, weights := uint64(1)<<(c.weightBits&63), weights[:len(indices)]
	for i := 0; i < len(indices); i++ {
		ahead := uintptr(unsafe.Pointer(unsafe.SliceData(stream))) + 8*uintptr(i)
		if i += c.addQuickly(indices[i:], weights[i:], one, ahead); i == len(indices) {
			return
		}
		bin, point := int(indices[i]>>(c.fineBits&31)), one+uint64(weights[i])
		if c.packed[bin]+point < point {
			c.empty(bin)
		}
		c.packed[bin] += point
	}
}

// Flush completes the totals.
func (c *Counter) Flush() {
	for bin := range c.packed {
		c.empty(bin)
	}
}

func (c *Counter) empty(bin int) {
	sum, shift, total := c.packed[bin], c.weightBits&63, &c.totals[bin]
	c.packed[bin] = 0
	total[0] += int64(sum >> shift)
	total[1] += int64(sum & (1<<shift - 1))
}
