package main

import (
	"encoding/binary"
	"hash/fnv"
	"math"

	"github.com/meander/meander/mpi"
)

// summary describes the field over all ranks.
type summary struct {
	mass    float64
	errorL1 float64 // against the exact solution
	// checksum covers every cell and every bit of its value, wherever it is held.
	checksum uint64
}

// summarize is collective.
func (g *grid) summarize(time float64) (summary, error) {
	sums, checksum := make([]float64, 2), make([]uint64, 1)
	for i, c := range g.cells[:g.own] {
		area := c.side() * c.side()
		sums[0] += area * g.values[i]
		sums[1] += area * math.Abs(g.values[i]-exact(c.centre(), time))
		hash := fnv.New64a()
		hash.Write(binary.LittleEndian.AppendUint64(nil, math.Float64bits(g.values[i])))
		hash.Write(binary.LittleEndian.AppendUint64(nil, uint64(c.id())))
		checksum[0] += hash.Sum64()
	}
	if err := mpi.AllReduce(g.comm, sums, mpi.Sum); err != nil {
		return summary{}, err
	}
	err := mpi.AllReduce(g.comm, checksum, mpi.Sum)
	return summary{mass: sums[0], errorL1: sums[1], checksum: checksum[0]}, err
}
