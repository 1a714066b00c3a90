package sfc

import (
	"math"

	"github.com/meander/meander/internal/idmap"
	"github.com/meander/meander/internal/kernel/pick"
	"github.com/meander/meander/internal/kernel/prefetch"
	"github.com/meander/meander/internal/parallel"
	"github.com/meander/meander/internal/route"
	"github.com/meander/meander/mpi"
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

// lottery says which points are in the sample.
type lottery struct {
	p     *problem.Problem
	parts []int32
	// thresholds has for each part, and last for those being closed, the hash of an id below
	// which a point is drawn.
	thresholds []uint64
	share      float64 // of all points, at most
}

func newLottery(p *problem.Problem, now current) *lottery {
	k := p.Parts()
	perPart := uint64(max(min(p.Total/pointsPerSample, int64(spareSamples+samplesPerPart*k))/int64(k), samplesPerPart))
	l := &lottery{p, now.parts, make([]uint64, k+1), min(float64(perPart)*float64(k)/float64(p.Total), 1)}
	for part, load := range now.loads[:k] {
		if l.thresholds[part] = math.MaxUint64; uint64(load.Count) > perPart {
			l.thresholds[part] = math.MaxUint64 / uint64(load.Count) * perPart
		}
	}
	return l
}

// draw appends the points of a block that are drawn. If they are alike, they are all in the given part.
func (l *lottery) draw(drawn []int32, block problem.Run, part int32, room []int64) []int32 {
	ids := idsOf(l.p, block.Start, block.End, room)
	if block.Alike {
		return pick.Drawn(drawn, ids, l.thresholds[min(int(part), len(l.thresholds)-1)], block.Start)
	}
	return appendDrawn(drawn, ids, l.parts[block.Start:block.End], l.thresholds, block.Start)
}

// sampledParts returns the number of parts that would have points in the sample. Of a
// run of one part it mostly reads only a few ids. It is collective.
func sampledParts(env problem.Env, p *problem.Problem, now current) (count int, err error) {
	const fewIDs = 64
	l, sampled := newLottery(p, now), make([]int32, p.Parts())
	var ids [fewIDs]int64
	var drawn []int32
	for run, part := range now.given.Runs(now.parts, 0, p.Local) {
		for start := run.Start; start < run.End && (!run.Alike || sampled[part] == 0); start += fewIDs {
			drawn = l.draw(drawn[:0], problem.Run{Start: start, End: min(start+fewIDs, run.End), Alike: run.Alike}, part, ids[:])
			for _, i := range drawn {
				sampled[now.parts[i]] = 1
			}
		}
	}
	err = mpi.AllReduce(env.Comm, sampled, mpi.Max)
	for _, one := range sampled {
		count += int(one)
	}
	return count, err
}

// takeSample draws the sample. It replaces the last one. It is collective.
func (m *Method) takeSample(env problem.Env, p *problem.Problem, now current) (*sample, error) {
	l, parts := newLottery(p, now), now.parts
	points := parallel.Collect(env.Team, env.ThreadsFor(p.Local), p.Local, func(start, end int) []int32 {
		var ids [problem.BlockSize]int64
		drawn := make([]int32, 0, int(1.25*l.share*float64(end-start)))
		for run, part := range now.given.Runs(parts, start, end) {
			for start, end := range problem.Blocks(run.Start, run.End) {
				drawn = l.draw(drawn, problem.Run{Start: start, End: end, Alike: run.Alike}, part, ids[:])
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
