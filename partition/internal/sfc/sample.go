package sfc

import (
	"math"

	"github.com/meander/meander/internal/idmap"
	"github.com/meander/meander/internal/kernel/pick"
	"github.com/meander/meander/internal/kernel/prefetch"
	"github.com/meander/meander/internal/parallel"
	"github.com/meander/meander/internal/route"
	"github.com/meander/meander/partition/internal/problem"
)

const (
	// The sample has samplesPerPart points of each part. Where the parts are few it
	// has up to spareSamples more, if that is under one point in pointsPerSample.
	samplesPerPart  = 16
	spareSamples    = 4096
	pointsPerSample = 8
)

// sample is some points of each current part but those that are being closed. It
// depends on the ids alone, and so may decide parts.
type sample struct {
	*problem.Problem
	parts []int32
}

// current are the parts that a repartition starts from.
type current struct {
	parts []int32
	loads []problem.Load
	given *problem.Given
}

// takeSample draws the sample. It replaces the last one. It is collective.
func (m *Method) takeSample(env problem.Env, p *problem.Problem, now current) (*sample, error) {
	k, parts := p.Parts(), now.parts
	perPart := uint64(max(min(p.Total/pointsPerSample, int64(spareSamples+samplesPerPart*k))/int64(k), samplesPerPart))
	thresholds := make([]uint64, k+1)
	for part, load := range now.loads[:k] {
		if thresholds[part] = math.MaxUint64; uint64(load.Count) > perPart {
			thresholds[part] = math.MaxUint64 / uint64(load.Count) * perPart
		}
	}
	share := min(float64(perPart)*float64(k)/float64(p.Total), 1)
	points := parallel.Collect(env.Team, env.ThreadsFor(p.Local), p.Local, func(start, end int) []int32 {
		var ids [problem.BlockSize]int64
		drawn := make([]int32, 0, int(1.25*share*float64(end-start)))
		for run, part := range now.given.Runs(parts, start, end) {
			for start, end := range problem.Blocks(run.Start, run.End) {
				if ids := idsOf(p, start, end, ids[:]); run.Alike {
					drawn = pick.Drawn(drawn, ids, thresholds[min(int(part), k)], start)
				} else {
					drawn = appendDrawn(drawn, ids, parts[start:end], thresholds, start)
				}
			}
		}
		return drawn
	})
	prefetch.Rows(parts, 1, points, 0)
	few, err := m.sampled.take(env, p, points)
	few.Weights = []*problem.Weights{problem.EqualWeights(1, few.Total)}
	return &sample{few, route.Picked(parts, points, 1)}, err
}

// idsOf returns the ids of a block of points, in room if the problem has none.
func idsOf(p *problem.Problem, start, end int, room []int64) []int64 {
	if p.IDs != nil {
		return p.IDs[start:end]
	}
	for i := range end - start {
		room[i] = p.First + int64(start+i)
	}
	return room[:end-start]
}

// appendDrawn appends the points, numbered from first, whose ids hash below their part's threshold.
func appendDrawn(points []int32, ids []int64, parts []int32, thresholds []uint64, first int) []int32 {
	for i, part := range parts {
		if idmap.Mix(uint64(ids[i])) < thresholds[min(int(part), len(thresholds)-1)] {
			points = append(points, int32(first+i))
		}
	}
	return points
}
