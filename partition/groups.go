package partition

import (
	"math"
	"slices"

	"github.com/meander/meander/internal/route"
	"github.com/meander/meander/mpi"
)

// A group is partitioned as one point, at the middle of its box, with its whole
// weight, and with the id and the current part of its lowest member.

// summary is what is known of a group's members, but for their box.
type summary struct {
	group, id, weight int64
	part              int64
}

// summaries are those of several groups.
type summaries struct {
	list  []summary
	boxes []float64 // for each, the lower corner and then the upper
	index map[int64]int32
}

// add merges what is known of some members, and returns their group's index.
func (s *summaries) add(members summary, low, high []float64) int32 {
	i, known := s.index[members.group]
	if !known {
		i = int32(len(s.list))
		s.index[members.group] = i
		s.list, s.boxes = append(s.list, members), append(append(s.boxes, low...), high...)
		return i
	}
	group, dim := &s.list[i], len(low)
	group.weight += members.weight
	if members.id < group.id {
		group.id, group.part = members.id, members.part
	}
	box := s.boxes[int(i)*2*dim:]
	for axis := range dim {
		box[axis], box[dim+axis] = min(box[axis], low[axis]), max(box[dim+axis], high[axis])
	}
	return i
}

// grouping is a cloud with each group drawn together into one point, on a rank
// chosen by its number. The free points follow, and stay where they are.
type grouping struct {
	merged  *cloud
	parts   []int32 // of merged
	route   *route.Route
	sentAs  []int32 // each point's summary among those sent, or -1 if it is free
	mergeOf []int32 // each arriving summary's point in merged
	groups  int
}

// group merges the groups. current is nil, or each point's part. It is collective.
func (c *cloud) group(groups []int64, current []int32) (*grouping, error) {
	g := &grouping{sentAs: make([]int32, c.local)}
	local, free := &summaries{index: map[int64]int32{}}, &summaries{}
	for i, group := range groups {
		point := summary{group: group, id: c.id(i), weight: c.weights.at(i)}
		if current != nil {
			point.part = int64(current[i])
		}
		if group >= 0 {
			g.sentAs[i] = local.add(point, c.point(i), c.point(i))
			continue
		}
		g.sentAs[i] = -1
		free.list, free.boxes = append(free.list, point), append(free.boxes, c.point(i)...)
	}
	owned, err := g.collect(c, local)
	if err != nil {
		return nil, err
	}
	g.groups = len(owned.list)
	return g, g.build(c, append(owned.list, free.list...), append(middles(owned.boxes, c.dim), free.boxes...))
}

// collect brings all summaries of a group to one rank, and merges them there.
func (g *grouping) collect(c *cloud, local *summaries) (owned *summaries, err error) {
	owners := make([]int32, len(local.list))
	for i, s := range local.list {
		owners[i] = int32(mix(s.group) % uint64(c.comm.Size()))
	}
	if g.route, err = route.New(c.comm, owners); err != nil {
		return nil, err
	}
	list, err := route.Send(g.route, local.list, 1)
	if err != nil {
		return nil, err
	}
	boxes, err := route.Send(g.route, local.boxes, 2*c.dim)
	if err != nil {
		return nil, err
	}
	owned, g.mergeOf = &summaries{index: map[int64]int32{}}, make([]int32, len(list))
	for i, s := range list {
		box := boxes[i*2*c.dim:]
		g.mergeOf[i] = owned.add(s, box[:c.dim], box[c.dim:2*c.dim])
	}
	return owned, nil
}

func middles(boxes []float64, dim int) (coords []float64) {
	for box := range slices.Chunk(boxes, 2*dim) {
		for axis := range dim {
			coords = append(coords, float64(box[axis]/2)+float64(box[dim+axis]/2))
		}
	}
	return coords
}

// build makes the merged cloud. It is collective.
func (g *grouping) build(c *cloud, points []summary, coords []float64) (err error) {
	ids, w := make([]int64, len(points)), weights{exact: make([]int64, len(points))}
	g.parts = make([]int32, len(points))
	extremes := []int64{0, math.MinInt64} // the heaviest, and the lightest negated
	for i, p := range points {
		ids[i], w.exact[i], g.parts[i] = p.id, p.weight, int32(p.part)
		extremes[0], extremes[1] = max(extremes[0], p.weight), max(extremes[1], -p.weight)
	}
	if err := mpi.AllReduce(c.comm, extremes, mpi.Max); err != nil {
		return err
	}
	w.heaviest, w.lightest = extremes[0], -extremes[1]
	if g.merged, err = c.derive(coords, func(i int) int64 { return ids[i] }, w); err == nil {
		g.merged.opt.Positions = false
	}
	return err
}

// spread gives each point the part of its merged point. It is collective.
func (g *grouping) spread(parts []int32) error {
	answers, sent := make([]int32, len(g.mergeOf)), make([]int32, g.route.Items())
	route.Gather(answers, g.parts, g.mergeOf, 1)
	if err := route.Answer(g.route, sent, answers, 1); err != nil {
		return err
	}
	free := g.parts[g.groups:]
	for i, s := range g.sentAs {
		if s >= 0 {
			parts[i] = sent[s]
		} else {
			parts[i], free = free[0], free[1:]
		}
	}
	return nil
}

// inGroups runs solve on the merged points, and reports on the outcome for the
// caller's own. current is nil, or each point's part. It is collective.
func (c *cloud) inGroups(groups []int64, current, parts []int32, solve func(*cloud, []int32) (Result, error)) (Result, error) {
	g, err := c.group(groups, current)
	if err != nil {
		return Result{}, err
	}
	merged, err := solve(g.merged, g.parts)
	if err != nil {
		return Result{}, err
	}
	if err := g.spread(parts); err != nil {
		return Result{}, err
	}
	result, err := c.describe(parts)
	result.Unavoidable = merged.Unavoidable
	return result, err
}
