package problem

import (
	"slices"

	"github.com/meander/meander/internal/kernel/extent"
	"github.com/meander/meander/internal/kernel/fixed"
	"github.com/meander/meander/internal/parallel"
)

// Guess is what a call will probably find, going by the one before it. The check then
// does some later work while it has the points in cache, and a repeated call
// reads them only once. A guess affects the time of a call, and never its result.
type Guess struct {
	// Scale is that of the first weight, or zero.
	Scale fixed.Scale
	// Onlooker is nil, or wants to see the points and their current parts.
	Onlooker Onlooker
}

// An Onlooker is shown blocks of points whose current parts exist. Their coordinates
// may not be finite.
type Onlooker interface {
	// Begin is told how many threads will call Look.
	Begin(threads int)
	Look(thread, start, end int)
}

// inspection is what one pass over some of a rank's points has found.
type inspection struct {
	coords, weights extremes
	// loads is nil, or those of the current parts, in the guessed scale.
	loads []Load
	room  *[BlockSize]int64 // for adding them up
	// runs is nil, or the current parts.
	runs runCoded
	// negative and closed report a current part below 0, and one beyond the last.
	negative, closed bool
	// onlooker is nil, or that of the guess, and shares has the points of each thread.
	onlooker Onlooker
	shares   parallel.Runs
}

// inspect passes over arrays whose lengths are right. It does not communicate.
func inspect(env Env, r *Request) *inspection {
	byThread := make([]inspection, env.ThreadsFor(r.Count))
	weighs := r.Guess != nil && len(r.Current) > 0 && r.WeightCount == 1 && (len(byThread)-1)*r.Parts <= r.Count
	var onlooker Onlooker
	if weighs && r.Guess.Onlooker != nil && len(r.Coords) > 0 {
		onlooker = r.Guess.Onlooker
		onlooker.Begin(len(byThread))
	}
	all := &byThread[0]
	all.shares = env.Team.Share(len(byThread), r.Count, PointsPerThread, func(thread int, pieces parallel.Pieces) {
		if weighs {
			byThread[thread] = inspection{loads: make([]Load, r.Parts+1), room: new([BlockSize]int64), runs: make(runCoded, 0, 64), onlooker: onlooker}
		}
		byThread[thread].pass(r, thread, pieces)
	})
	for _, other := range byThread[1:] {
		all.coords.add(other.coords)
		all.weights.add(other.weights)
		all.negative, all.closed = all.negative || other.negative, all.closed || other.closed
		all.runs = all.runs.joined(other.runs)
		for part, load := range other.loads {
			all.loads[part] = all.loads[part].Plus(load)
		}
	}
	all.runs.sort()
	return all
}

func (s *inspection) pass(r *Request, thread int, pieces parallel.Pieces) {
	s.coords, s.weights = noExtremes(r.Dim), noExtremes(r.WeightCount)
	coords, weights := extent.NewScanner(s.coords.Min, s.coords.Max), extent.NewScanner(s.weights.Min, s.weights.Max)
	guessed := &Weights{}
	if s.loads != nil && r.Guess.Scale != (fixed.Scale{}) {
		guessed.values, guessed.scale = r.Weights, r.Guess.Scale
	}
	for start, end := range BlocksOf(pieces) {
		// This comes first, as it has work to do while the weights come from memory.
		exist := len(r.Current) > 0 && s.addParts(r.Current, start, end, guessed)
		if len(r.Weights) > 0 {
			weights.Add(r.Weights[start*r.WeightCount : end*r.WeightCount])
		}
		if len(r.Coords) > 0 {
			coords.Add(r.Coords[start*r.Dim : end*r.Dim])
		}
		if exist && s.onlooker != nil {
			s.onlooker.Look(thread, start, end)
		}
	}
	s.coords.finite, s.weights.finite = coords.Finish(), weights.Finish()
}

// addParts takes the current parts of a block, and reports whether all so far exist.
func (s *inspection) addParts(parts []int32, start, end int, w *Weights) (exist bool) {
	for run := range Runs(parts, start, end) {
		if s.negative = s.negative || run.hasNegative(parts); s.negative {
			return false
		}
		if s.loads != nil {
			w.addRun(s.loads, parts, run, s.room)
			s.closed = s.loads[len(s.loads)-1].Count > 0
		}
		if s.runs != nil {
			s.runs = s.runs.with(parts, run, len(parts)/pointsPerRun+1)
		}
	}
	return !s.closed
}

// given returns what still holds of an inspection, now that the weights are known.
func (s *inspection) given(guess *Guess, w *Weights) (g Given) {
	if s.loads == nil {
		return g
	}
	if g.runs = s.runs; !s.closed {
		g.Onlooker, g.Shares = s.onlooker, s.shares
	}
	if w.Equal() {
		for part, load := range s.loads {
			s.loads[part].Weight = load.Count * w.Heaviest
		}
	}
	if w.Equal() || w.scale == guess.Scale {
		g.loads = s.loads
	}
	return g
}

func (r Run) hasNegative(parts []int32) bool {
	if r.Alike {
		return parts[r.Start] < 0
	}
	return slices.Min(parts[r.Start:r.End]) < 0
}
