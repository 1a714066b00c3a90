package histogram

import (
	"github.com/meander/meander/internal/idmap"
	"github.com/meander/meander/internal/route"
	"github.com/meander/meander/partition/internal/problem"
)

// Sample returns this rank's share of about n points from all ranks. They depend
// on how the points are spread, so they may decide only the time of a call.
func Sample(c problem.Census, n int) []int32 {
	stride := max(1, c.Total/int64(n))
	points := make([]int32, 0, int64(c.Local)/stride+2)
	for cell := c.First / stride; cell*stride < c.First+int64(c.Local); cell++ {
		// An even stride could fall in step with a structured mesh.
		if i := cell*stride + int64(idmap.SplitMix(cell)%uint64(stride)) - c.First; i >= 0 && i < int64(c.Local) {
			points = append(points, int32(i))
		}
	}
	return points
}

// sample returns the sorted keys of about n points from all ranks. It is collective.
func (w *Workspace) sample(in Input, n int) ([]uint64, error) {
	points := Sample(in.Census, n)
	keys := make([]uint64, len(points))
	in.Env.Team.Chunks(in.Env.ThreadsForScattered(len(points)), len(points), func(_, start, end int) {
		in.Order.NewReader().KeysOf(keys[start:end], points[start:end])
	})
	keys, err := route.Joined(in.Env.Comm, keys)
	pairs := w.samples.Take(len(keys))
	for i, key := range keys {
		pairs[i].Key = key
	}
	for i, index := range w.sorter.Order(pairs) {
		keys[i] = pairs[index].Key
	}
	return keys, err
}

// roughEnough returns the rough form of an order, if it has one that leaves the gaps in a
// sorted sample many cells wide. It then makes the sample rough too.
func roughEnough(order Order, sample []uint64) (_ Order, isRough bool) {
	const spareBits, rareShare = 8, 32
	source, ok := order.(RoughOrder)
	if !ok {
		return order, false
	}
	rough, shift := source.Rough()
	narrow := 0
	for i := 1; i < len(sample); i++ {
		if (sample[i]-sample[i-1])>>shift>>spareBits == 0 {
			narrow++
		}
	}
	if narrow > len(sample)/rareShare {
		return order, false
	}
	for i := range sample {
		sample[i] >>= shift
	}
	return rough, true
}
