//go:build !amd64 || purego

package hilbert

func (c Curve) encodeBlock(keys []uint64, points []uint32, _ uintptr) (union uint32) {
	return c.encodeBlockPortable(keys, points)
}

func (Curve) encodeFused([]uint64, []float64, *grid) (done int) { return 0 }

type vectorGrid struct{}

func (vectorGrid) prepare() {}

func (g *grid) quantize(cells []uint32, coords []float64) (ok bool) {
	return g.quantizePortable(cells, coords)
}
