package sfc

import (
	"iter"
	"slices"
	"sort"

	"github.com/meander/meander/mpi"
	"github.com/meander/meander/partition/internal/chain"
	"github.com/meander/meander/partition/internal/problem"
	"github.com/meander/meander/partition/internal/remap"
	"github.com/meander/meander/partition/internal/samplesort"
)

// heldParts are the current parts of the points that a rank holds after the sort.
type heldParts struct {
	env    problem.Env
	p      *problem.Problem
	chain  *chain.Chain
	sums   []int64
	parts  []int32 // in order
	digest digest
}

// heldPartsOf breaks all ties, and sends the local points' parts after them. It is collective.
func heldPartsOf(env problem.Env, p *problem.Problem, sorted *samplesort.Sorted, local []int32) (*heldParts, error) {
	if err := sorted.BreakTies(); err != nil {
		return nil, err
	}
	parts, err := sorted.InOrder(local)
	if err != nil {
		return nil, err
	}
	return &heldParts{env, p, sorted.Chain, sorted.Sums, parts, digestOf(p, parts, sorted.Sums)}, nil
}

// run is a range of indices.
type run struct {
	start, end int
}

// runs yields the part and the bounds of each run of points in [start, end) that
// are in one part, unless that part is being closed.
func (h *heldParts) runs(start, end int) iter.Seq2[int32, run] {
	return func(yield func(int32, run) bool) {
		for parts := h.parts[:end]; start < end; {
			part, next := parts[start], start+1
			for next < len(parts) && parts[next] == part {
				next++
			}
			if int(part) < h.p.Parts() && !yield(part, run{start, next}) {
				return
			}
			start = next
		}
	}
}

func (h *heldParts) weightOf(points run) int64 {
	return h.sums[points.end] - h.sums[points.start]
}

// pages cuts [start, end) where pages end. It yields each piece with its sums, if the digest has them.
func (h *heldParts) pages(start, end int) iter.Seq2[run, []partWeight] {
	return func(yield func(run, []partWeight) bool) {
		for start < end {
			next, sums := (start/pageSize+1)*pageSize, h.digest.at(start)
			if next > end {
				next, sums = end, nil
			}
			if !yield(run{start, next}, sums) {
				return
			}
			start = next
		}
	}
}

// weights yields the weight that each open part has in [start, end), in several portions.
func (h *heldParts) weights(start, end int) iter.Seq2[int32, int64] {
	return func(yield func(int32, int64) bool) {
		for page, sums := range h.pages(start, end) {
			for _, s := range sums {
				if !yield(s.part, s.weight) {
					return
				}
			}
			if len(sums) > 0 {
				continue
			}
			for part, points := range h.runs(page.start, page.end) {
				if !yield(part, h.weightOf(points)) {
					return
				}
			}
		}
	}
}

// startsAboutMedians returns where each part would start if it were a range about
// its median. That is exact for a range, and stray points do not disturb it. The
// rank that holds a part's median tells found. It is collective.
func (h *heldParts) startsAboutMedians(loads []problem.Load, found func(part int32, median int)) ([]int64, error) {
	passed := make([]int64, h.p.Parts())
	for part, weight := range h.weights(0, len(h.parts)) {
		passed[part] += weight
	}
	if err := mpi.ExScan(h.env.Comm, passed); err != nil {
		return nil, err
	}
	starts := make([]int64, h.p.Parts())
	left := func(part int32) int64 { return loads[part].Weight/2 - passed[part] }
	holdsMedian := func(s partWeight) bool { return 0 <= left(s.part) && left(s.part) < s.weight }
	for page, sums := range h.pages(0, len(h.parts)) {
		if len(sums) > 0 && !slices.ContainsFunc(sums, holdsMedian) {
			for _, s := range sums {
				passed[s.part] += s.weight
			}
			continue
		}
		for part, points := range h.runs(page.start, page.end) {
			if before := h.sums[points.start:]; holdsMedian(partWeight{part, h.weightOf(points)}) {
				starts[part] = h.chain.Before + before[0] - passed[part]
				found(part, points.start+sort.Search(points.end-points.start, func(i int) bool { return before[i+1]-before[0] > left(part) }))
			}
			passed[part] += h.weightOf(points)
		}
	}
	return starts, mpi.AllReduce(h.env.Comm, starts, mpi.Sum)
}

// overlaps returns the heaviest overlaps of r's ranges with the current parts of
// their size. It is collective.
func (h *heldParts) overlaps(r *ranges) ([]remap.Overlap, error) {
	var pieces []remap.Overlap
	entry := make([]int32, h.p.Parts()) // one past a part's last entry
	for j, target := range r.targets.Fractions {
		first := len(pieces)
		for part, weight := range h.weights(h.chain.Local(r.cuts.Position[j]), h.chain.Local(r.cuts.Position[j+1])) {
			if h.p.Targets.Fractions[part] != target || weight == 0 {
				continue
			}
			if int(entry[part]) <= first {
				pieces = append(pieces, remap.Overlap{Range: int32(j), Label: part})
				entry[part] = int32(len(pieces))
			}
			pieces[entry[part]-1].Weight += weight
		}
	}
	return remap.Gather(h.env.Comm, pieces, len(r.labels))
}

// spareWeightless moves each cut over points of weight 0, which no load shows,
// to where the part before it ends now. It is collective.
func (h *heldParts) spareWeightless(r *ranges) error {
	if h.p.Weights[0].Lightest > 0 {
		return nil
	}
	at, gap := r.cuts.Position, int64(0)
	if r.filled() {
		gap = 1
	}
	ends := slices.Repeat([]int64{h.p.Total}, len(at))
	for j := 1; j < len(r.labels); j++ {
		weight := r.cuts.Weight[j] - h.chain.Before
		i, found := slices.BinarySearch(h.sums, weight)
		for found && i < len(h.parts) && h.sums[i+1] == weight && h.parts[i] == r.labels[j-1] {
			i++
		}
		if found && i < len(h.parts) {
			ends[j] = h.chain.First + int64(i)
		}
	}
	if err := mpi.AllReduce(h.env.Comm, ends, mpi.Min); err != nil {
		return err
	}
	for j := 1; j < len(r.labels); j++ {
		at[j] = min(max(ends[j], at[j-1]+gap), at[j+1]-gap)
	}
	return nil
}
