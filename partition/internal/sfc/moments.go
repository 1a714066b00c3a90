package sfc

import (
	"math/bits"

	"github.com/meander/meander/internal/kernel/radix"
	"github.com/meander/meander/internal/route"
	"github.com/meander/meander/partition/internal/histogram"
)

const (
	momentsSample = 1024
	// momentsBits of a weight keep the sum of a sample's cubes within 64 bits.
	momentsBits = 16
)

// moments are estimates from a sample of the weights. See forecast for their meaning.
type moments struct {
	mean, waste, variance float64
	// unit is a power of two that divides all weights.
	unit float64
	// patchy says that neighbours on the curve are far more alike than other points.
	patchy bool
}

// sampleMoments is collective.
func (c *curve) sampleMoments() (moments, error) {
	weights, err := c.sampleWeights()
	shift := max(bits.Len64(uint64(c.weights.Heaviest))-momentsBits, 0)
	var union, sum, squares, cubes, steps int64
	for i, exact := range weights {
		w, step := exact>>shift, exact>>shift-weights[max(i-1, 0)]>>shift
		union, sum, squares, cubes, steps = union|exact, sum+w, squares+w*w, cubes+w*w*w, steps+step*step
	}
	if sum == 0 || err != nil {
		return moments{}, err
	}
	scale, weight, n := float64(int64(1)<<shift), float64(sum), int64(len(weights))
	return moments{
		mean: weight * scale / float64(n), waste: float64(squares) * scale / (2 * weight),
		variance: float64(cubes) * scale * scale / (6 * weight), unit: float64(union & -union),
		patchy: steps < squares-sum*sum/n, // independent weights would give twice that
	}, nil
}

// sampleWeights returns those of some points from all ranks, in the curve's order. It is collective.
func (c *curve) sampleWeights() ([]int64, error) {
	points := histogram.Sample(c.p.Census, momentsSample)
	keys, pairs := make([]uint64, len(points)), make([]radix.Pair, len(points))
	c.NewReader().KeysOf(keys, points)
	for j, i := range points {
		pairs[j] = radix.Pair{Key: keys[j], Value: uint64(c.weights.At(int(i)))}
	}
	pairs, err := route.Joined(c.env.Comm, pairs)
	weights := make([]int64, len(pairs))
	for j, i := range new(radix.Sorter).Order(pairs) {
		weights[j] = int64(pairs[i].Value)
	}
	return weights, err
}
