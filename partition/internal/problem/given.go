package problem

import (
	"cmp"
	"iter"
	"slices"
	"sort"

	"github.com/meander/meander/internal/kernel/extent"
	"github.com/meander/meander/internal/parallel"
	"github.com/meander/meander/internal/route"
)

// Given is what the check has seen of the parts that a [LazyImprover] starts from. It may
// differ between ranks, and the zero value knows nothing.
type Given struct {
	// Room is nil, unless p.Current is the very parts that are to be set. It returns
	// memory for a copy.
	Room func(n int) []int32
	// Onlooker is that of the guess, if it has seen all of this rank's points. Shares then
	// has those that each thread showed it.
	Onlooker Onlooker
	Shares   parallel.Runs

	loads []Load   // nil, or this rank's
	runs  runCoded // nil, unless they are few
}

// Loads is [Weights.Loads] for the first weight, and may be called once. It is collective.
func (g *Given) Loads(env Env, p *Problem, parts []int32) ([]Load, error) {
	if g.loads == nil {
		return p.Weights[0].Loads(env, parts, p.Parts())
	}
	return g.loads, SumOverRanks(env, g.loads)
}

// Runs is the function [Runs] for the given parts, and seldom needs to read them.
func (g *Given) Runs(parts []int32, start, end int) iter.Seq2[Run, int32] {
	return func(yield func(Run, int32) bool) {
		if g.runs == nil {
			for run := range Runs(parts, start, end) {
				if !yield(run, parts[run.Start]) {
					return
				}
			}
			return
		}
		for _, r := range g.runs[sort.Search(len(g.runs), func(i int) bool { return int(g.runs[i].end) > start }):] {
			if int(r.start) >= end || !yield(Run{max(int(r.start), start), min(int(r.end), end), true}, r.part) {
				return
			}
		}
	}
}

// Detach allows the parts to change. p.Current then means nothing, until Preserve is called.
func (g *Given) Detach(p *Problem) {
	if g.runs == nil {
		g.Preserve(p)
	}
}

// Preserve makes p.Current hold the given parts, in memory of its own.
func (g *Given) Preserve(p *Problem) {
	if g.Room == nil || len(p.Current) == 0 {
		return
	}
	current := g.Room(len(p.Current))
	if g.runs == nil {
		copy(current, p.Current)
	}
	for _, r := range g.runs {
		route.Fill(current[r.start:r.end], r.part)
	}
	p.Current, g.Room = current, nil
}

// Moved is [Weights.Moved] from the given parts. It reads them only if it has no runs.
// It is collective.
func (g *Given) Moved(env Env, w *Weights, given, after []int32) (Load, error) {
	if g.runs == nil {
		return w.Moved(env, given, after)
	}
	moved := []Load{{}}
	var before [BlockSize]int32
	var weights [BlockSize]int64
	for _, r := range g.runs {
		start, end := int(r.start), int(r.end)
		if after[start] == r.part {
			start += extent.Run(after[start:end])
		}
		route.Fill(before[:min(end-start, BlockSize)], r.part)
		for start, end := range Blocks(start, end) {
			moved[0] = moved[0].Plus(w.movedIn(before[:end-start], after[start:end], start, &weights))
		}
	}
	err := SumOverRanks(env, moved)
	return moved[0], err
}

// runCoded are parts as their runs. Points that have migrated have so few that those serve
// in place of a copy.
type runCoded []partRun

type partRun struct {
	start, end, part int32
}

// pointsPerRun is the least mean length of runs that are worth recording.
const pointsPerRun = 256

// with appends the parts of a run. It returns nil if that makes more runs than the most.
func (c runCoded) with(parts []int32, run Run, most int) runCoded {
	for start := run.Start; start < run.End; {
		end := run.End
		if !run.Alike {
			end = start + extent.Run(parts[start:end])
		}
		switch last := len(c) - 1; {
		case last >= 0 && int(c[last].end) == start && c[last].part == parts[start]:
			c[last].end = int32(end)
		case len(c) == most:
			return nil
		default:
			c = append(c, partRun{int32(start), int32(end), parts[start]})
		}
		start = end
	}
	return c
}

// joined returns the runs that two threads have recorded, or nil if either gave up.
func (c runCoded) joined(other runCoded) runCoded {
	if c == nil || other == nil {
		return nil
	}
	return append(c, other...)
}

func (c runCoded) sort() {
	slices.SortFunc(c, func(a, b partRun) int { return cmp.Compare(a.start, b.start) })
}
