package partition_test

import (
	"flag"
	"fmt"
	"math"
	"runtime/debug"
	"testing"

	"github.com/meander/meander/partition"
)

var mostRanks = flag.Int("ranks", 16384, "the most in-process ranks of BenchmarkScale")

const tileSide = 16

// scaleCase is a call, and the most ranks on which it fits in about 10 GB and a few minutes.
type scaleCase struct {
	name                     string
	call                     scaleCall
	fixedParts               int
	withFixedParts, withEach int
	modelled                 bool
}

var scaleCases = []scaleCase{
	{"partition by the sort", partitionAtRandom(partition.Sort, 1), 16, 16384, 4096, true},
	{"partition by selection", partitionAtRandom(partition.Select, 1), 16, 16384, 0, false},
	{"partition, heavy points", partitionAtRandom(partition.Sort, 30), 0, 0, 4096, true},
	{"partition, heavy points and unequal parts", partitionUnequally, 0, 0, 4096, false},
	{"repartition in place", repartitionInPlace, 16, 16384, 4096, true},
	{"balance with a graph", balanceWithGraph, 16, 16384, 4096, true},
	{"balance with a graph, large parts", balanceWithGraph, 4, 16384, 0, false}, // they outgrow a block
	{"balance with a graph and two weights", balanceTwoWeights, 0, 0, 4096, false},
	{"plan to neighbours", moveByPlan(1), 0, 0, 16384, false},
	{"plan to any rank", moveByPlan(math.MaxInt32), 0, 0, 4096, false},
}

// BenchmarkScale prints counts on in-process ranks, and the model of docs/scaling.md.
func BenchmarkScale(b *testing.B) {
	defer debug.SetMemoryLimit(debug.SetMemoryLimit(11 << 30))
	defer debug.SetGCPercent(debug.SetGCPercent(20)) // the peak is known only at collections
	for _, c := range scaleCases {
		b.Run(c.name, func(b *testing.B) {
			for ranks := 64; ranks <= min(c.withFixedParts, *mostRanks); ranks *= 4 {
				printCost(b, c, scaleSize{ranks, c.fixedParts, tileSide})
			}
			var smaller, larger cost
			ranks := 16
			for 4*ranks <= min(c.withEach, *mostRanks) {
				ranks *= 4
				smaller, larger = larger, printCost(b, c, scaleSize{ranks, ranks, tileSide})
			}
			if ranks >= 4096 && c.modelled {
				printModel(b, c, ranks, smaller, larger)
			}
		})
	}
}

func printCost(b *testing.B, c scaleCase, s scaleSize) cost {
	most := measureCall(b, s, c.call)
	fmt.Printf("\ncount| %s | %d | %d | %.0f | %.0f | %.0f | %.0f | %.0f |\n", c.name, s.ranks, s.parts,
		most.rounds, most.messages, most.bytes/1024, most.allocated/1024, most.peak/1024)
	return most
}

// printModel extends the costs with a part for each of so many ranks, and of a quarter as many.
func printModel(b *testing.B, c scaleCase, ranks int, smaller, larger cost) {
	const (
		modelRanks, modelPoints  = 1e6, 1e6
		hop, message, bandwidth  = 2e-6, 1e-6, 10e9
		fewPoints, morePoints, p = tileSide * tileSide, 4 * tileSide * tileSide, 1024
	)
	few, more := measureCall(b, scaleSize{p, p, tileSide}, c.call), measureCall(b, scaleSize{p, p, 2 * tileSide}, c.call)
	extended := func(of func(cost) float64) (forPoints, forParts float64) {
		return max(of(more)-of(few), 0) / (morePoints - fewPoints) * modelPoints,
			max(of(larger)-of(smaller), 0) / (0.75 * float64(ranks)) * modelRanks
	}
	// With so few points, their time is lost in the noise, so it comes from a call of the full size.
	onPoints := measureCall(b, scaleSize{4, 4, int(math.Sqrt(modelPoints))}, c.call).seconds
	_, onParts := extended(func(c cost) float64 { return c.seconds })
	pointBytes, partBytes := extended(func(c cost) float64 { return c.bytes })
	pointMemory, partMemory := extended(func(c cost) float64 { return c.peak })
	messages := larger.messages * math.Sqrt(modelRanks/float64(ranks))
	latency, transfer := larger.rounds*2*math.Log2(modelRanks)*hop+messages*message, (pointBytes+2*partBytes)/bandwidth
	fmt.Printf("\nmodel| %s | %.0f | %.0f | %.0f | %.0f | %.0f | %.0f | %.0f |\n", c.name, 1e3*onPoints, 1e3*onParts,
		1e3*latency, 1e3*transfer, 1e3*(onPoints+onParts+latency+transfer), pointMemory/1e6, partMemory/1e6)
}
