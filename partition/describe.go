package partition

import (
	"cmp"
	"slices"

	"github.com/meander/meander/internal/route"
	"github.com/meander/meander/mpi"
)

// describe reports on parts that were not made from cuts. It is collective.
func (c *cloud) describe(parts []int32) (Result, error) {
	loads, err := c.loads(&c.weights, parts)
	if err != nil {
		return Result{}, err
	}
	result := Result{Parts: parts, Balance: c.balance(&c.weights, loads)}
	if result.Cuts, err = c.cutsBetween(parts); err != nil || !c.opt.Positions {
		return result, err
	}
	s, err := c.sort()
	if err != nil {
		return Result{}, err
	}
	result.Positions, err = s.positions()
	return result, err
}

// marks are points with their parts and keys.
type marks struct {
	coords []float64
	parts  []int32
	keys   []uint64
}

func (m marks) point(i int32) []float64 {
	dim := len(m.coords) / len(m.parts)
	return m.coords[int(i)*dim:][:dim]
}

// compare orders two of the points along the curve.
func (m marks) compare(d *deepener, i, j int32) int {
	if a, b := m.keys[i], m.keys[j]; a != b {
		return cmp.Compare(a, b)
	}
	return d.compare(m.point(i), m.point(j))
}

func (c *cloud) mark(coords []float64, parts []int32, keys []uint64) marks {
	var buffer []float64
	for start, end := range blocks(0, len(parts)) {
		c.frame.keys(keys[start:end], coords[start*c.dim:end*c.dim], &buffer)
	}
	return marks{coords, parts, keys}
}

// cutsBetween returns the cuts between parts that are ranges of the curve, and
// nil for any others. It is collective.
func (c *cloud) cutsBetween(parts []int32) (*Cuts, error) {
	ends, err := c.gatherEnds(c.mark(c.coords, parts, c.space.keys.Take(c.local)))
	if err != nil {
		return nil, err
	}
	d := c.frame.deepener()
	var starts []int32 // each is followed in ends by the last point of its part
	for i := 0; i < len(ends.parts); i += 2 {
		starts = append(starts, int32(i))
	}
	slices.SortFunc(starts, func(i, j int32) int {
		return cmp.Or(ends.compare(d, i, j), ends.compare(d, i+1, j+1), cmp.Compare(ends.parts[i], ends.parts[j]))
	})
	labels, firsts := []int32{ends.parts[starts[0]]}, []float64{}
	for j, start := range starts[1:] {
		if ends.compare(d, starts[j]+1, start) > 0 {
			return nil, nil
		}
		labels, firsts = append(labels, ends.parts[start]), append(firsts, ends.point(start)...)
	}
	return makeCuts(c.frame, c.opt.Parts, labels, firsts), nil
}

// gatherEnds returns the first and the last point of each part that has any,
// from all ranks and on all. Each part's candidates meet on one rank first.
func (c *cloud) gatherEnds(local marks) (marks, error) {
	coords, parts := c.ends(local)
	owners := make([]int32, len(parts))
	for i, part := range parts {
		owners[i] = part % int32(c.comm.Size())
	}
	r, err := route.New(c.comm, owners)
	if err != nil {
		return marks{}, err
	}
	if coords, err = route.Send(r, coords, c.dim); err != nil {
		return marks{}, err
	}
	if parts, err = route.Send(r, parts, 1); err != nil {
		return marks{}, err
	}
	coords, parts = c.ends(c.mark(coords, parts, make([]uint64, len(parts))))
	if coords, _, err = mpi.AllGatherV(c.comm, coords); err != nil {
		return marks{}, err
	}
	if parts, _, err = mpi.AllGatherV(c.comm, parts); err != nil {
		return marks{}, err
	}
	return c.mark(coords, parts, make([]uint64, len(parts))), nil
}

// ends returns the first and then the last of each part's points in m.
func (c *cloud) ends(m marks) (coords []float64, parts []int32) {
	type pair struct{ first, last int32 }
	pairs, d := slices.Repeat([]pair{{-1, -1}}, c.opt.Parts), c.frame.deepener()
	for index, part := range m.parts {
		switch p, i := &pairs[part], int32(index); {
		case p.first < 0:
			*p = pair{i, i}
		case m.keys[i] <= m.keys[p.first] && m.compare(d, i, p.first) < 0:
			p.first = i
		case m.keys[i] >= m.keys[p.last] && m.compare(d, i, p.last) > 0:
			p.last = i
		}
	}
	for part, p := range pairs {
		if p.first >= 0 {
			coords = append(append(coords, m.point(p.first)...), m.point(p.last)...)
			parts = append(parts, int32(part), int32(part))
		}
	}
	return coords, parts
}
