package sfc

import (
	"github.com/meander/meander/internal/kernel/extent"
	"github.com/meander/meander/partition/internal/problem"
)

const (
	// pageSize is the number of held points that are summed up together.
	pageSize = 256
	// mostInPage is the most parts of a page whose sums are worth their memory.
	mostInPage = pageSize / 8
)

// partWeight is the weight that one part has among some points.
type partWeight struct {
	part   int32
	weight int64
}

// digest has the weight of each part in each page of the held points. The search for cuts
// asks several times for those in ranges, and stray points would make it read them all.
// The zero value knows no page.
type digest struct {
	sums []partWeight
	ends []int32 // of each page's sums
}

// digestOf returns the digest of points with these parts, and these sums of weight before
// them. It is the zero value where few ranges would hold a whole page.
func digestOf(p *problem.Problem, parts []int32, before []int64) (d digest) {
	closed := int32(p.Parts())
	if p.Total < 2*pageSize*int64(closed) {
		return d
	}
	weights, seen := make([]int64, closed+1), make([]int32, pageSize+1)
	for start := 0; start+pageSize <= len(parts); start += pageSize {
		present := addUp(weights, seen, parts[start:][:pageSize], before[start:][:pageSize+1])
		for _, part := range present {
			if len(present) <= mostInPage && part < closed {
				d.sums = append(d.sums, partWeight{part, weights[part] - 1})
			}
			weights[part] = 0
		}
		d.ends = append(d.ends, int32(len(d.sums)))
	}
	return d
}

// addUp returns the parts of some points, in room, and sets their entries of a table of zeros
// to one more than their weights. Parts beyond the table count as its last.
func addUp(weights []int64, room, parts []int32, before []int64) (present []int32) {
	last, count := int32(len(weights)-1), 0
	if extent.Run(parts) == len(parts) {
		room[0] = min(parts[0], last)
		weights[room[0]] = 1 + before[len(parts)] - before[0]
		return room[:1]
	}
	for i, part := range parts { // no branch to mispredict
		part = min(part, last)
		isNew := int64(uint64(weights[part]-1) >> 63)
		room[count], weights[part] = part, weights[part]+isNew+before[i+1]-before[i]
		count += int(isNew)
	}
	return room[:count]
}

// at returns the sums of the page that starts at a point. It returns none if no page does,
// or if the page is too mixed.
func (d digest) at(point int) []partWeight {
	page, start := point/pageSize, int32(0)
	if point%pageSize > 0 || page >= len(d.ends) {
		return nil
	}
	if page > 0 {
		start = d.ends[page-1]
	}
	return d.sums[start:d.ends[page]]
}
