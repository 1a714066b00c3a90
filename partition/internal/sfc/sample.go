package sfc

import (
	"math"

	"github.com/meander/meander/internal/idmap"
	"github.com/meander/meander/internal/kernel/pick"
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

// takeSample draws the sample, given the parts' loads. It replaces the last one. It is collective.
func (m *Method) takeSample(env problem.Env, p *problem.Problem, parts []int32, loads []problem.Load) (*sample, error) {
	k := p.Parts()
	perPart := uint64(max(min(p.Total/pointsPerSample, int64(spareSamples+samplesPerPart*k))/int64(k), samplesPerPart))
	thresholds := make([]uint64, k+1)
	for part, load := range loads[:k] {
		if thresholds[part] = math.MaxUint64; uint64(load.Count) > perPart {
			thresholds[part] = math.MaxUint64 / uint64(load.Count) * perPart
		}
	}
	share := min(float64(perPart)*float64(k)/float64(p.Total), 1)
	points := parallel.Collect(env.Team, env.ThreadsFor(p.Local), p.Local, func(start, end int) []int32 {
		var ids [problem.BlockSize]int64
		drawn := make([]int32, 0, int(1.25*share*float64(end-start)))
		for start, end := range problem.Blocks(start, end) {
			ids := idsOf(p, start, end, ids[:])
			for run := range problem.Runs(parts, start, end) {
				drawn = appendDrawn(drawn, ids[run.Start-start:], parts, run, thresholds)
			}
		}
		return drawn
	})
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
	return room
}

// appendDrawn appends the points of a run whose ids hash below their part's
// threshold. ids starts with the run.
func appendDrawn(points []int32, ids []int64, parts []int32, run problem.Run, thresholds []uint64) []int32 {
	first, parts, ids := run.Start, parts[run.Start:run.End], ids[:run.End-run.Start]
	if run.Alike {
		return pick.Drawn(points, ids, thresholds[min(int(parts[0]), len(thresholds)-1)], first)
	}
	for i, part := range parts {
		if idmap.Mix(uint64(ids[i])) < thresholds[min(int(part), len(thresholds)-1)] {
			points = append(points, int32(first+i))
		}
	}
	return points
}
