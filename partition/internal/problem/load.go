package problem

import (
	"bytes"
	"unsafe"

	"github.com/meander/meander/internal/agree"
	"github.com/meander/meander/internal/kernel/prefetch"
	"github.com/meander/meander/mpi"
)

// Load is the number and the fixed-point weight of some points.
type Load struct {
	Count, Weight int64
}

// Plus returns the load of both.
func (a Load) Plus(b Load) Load { return Load{a.Count + b.Count, a.Weight + b.Weight} }

// Minus undoes Plus.
func (a Load) Minus(b Load) Load { return Load{a.Count - b.Count, a.Weight - b.Weight} }

// Sum returns the total of some loads.
func Sum(loads []Load) (sum Load) {
	for _, load := range loads {
		sum = sum.Plus(load)
	}
	return sum
}

// SumOverRanks adds up each load over all ranks, in place.
func SumOverRanks(env Env, loads []Load) error {
	return mpi.AllReduce(env.Comm, View[int64](loads), mpi.Sum)
}

// Loads returns what each of count parts holds over all ranks. One more entry
// follows, for the points in parts beyond the last.
func (w *Weights) Loads(env Env, parts []int32, count int) ([]Load, error) {
	loads := make([]Load, count+1)
	var room [BlockSize]int64
	for run := range Runs(parts, 0, len(parts)) {
		w.addRun(loads, parts, run, &room)
	}
	return loads, SumOverRanks(env, loads)
}

func (w *Weights) addRun(loads []Load, parts []int32, run Run, room *[BlockSize]int64) {
	if !run.Alike {
		w.addEach(loads, parts[run.Start:run.End], run.Start, room)
		return
	}
	load := &loads[min(int(parts[run.Start]), len(loads)-1)]
	*load = load.Plus(Load{int64(run.End - run.Start), w.Sum(run.Start, run.End)})
}

// addEach adds the points of a block, from start on.
func (w *Weights) addEach(loads []Load, parts []int32, start int, room *[BlockSize]int64) {
	weights := room[:len(parts)]
	w.Fill(weights, start)
	for i, part := range parts {
		load := &loads[min(int(part), len(loads)-1)]
		load.Count++
		load.Weight += weights[i]
	}
}

// Settled reports whether parts meet the tolerance in every weight, with none
// empty that should not be, no other holding anything, and every fixed point in its part.
func (p *Problem) Settled(env Env, parts []int32) (bool, error) {
	for _, w := range p.Weights {
		loads, err := w.Loads(env, parts, p.Parts())
		if err != nil || !p.Targets.Within(loads, p.Tolerance) || p.Targets.Starved(loads) {
			return false, err
		}
	}
	if p.Fixed == nil {
		return true, nil
	}
	astray := false
	for i, fixed := range p.Fixed {
		astray = astray || fixed >= 0 && fixed != parts[i]
	}
	astray, err := agree.Any(env.Comm, astray)
	return !astray, err
}

// Moved returns the points of all ranks whose part differs between two partitions.
func (w *Weights) Moved(env Env, before, after []int32) (Load, error) {
	moved := []Load{{}}
	var weights [BlockSize]int64
	for start, end := range Blocks(0, len(after)) {
		prefetch.Next(before[start:end])
		moved[0] = moved[0].Plus(w.movedIn(before[start:end], after[start:end], start, &weights))
	}
	err := SumOverRanks(env, moved)
	return moved[0], err
}

// movedIn returns what moves of a block, which begins at start.
func (w *Weights) movedIn(before, after []int32, start int, room *[BlockSize]int64) Load {
	if prefetch.Next(after); bytes.Equal(View[byte](before), View[byte](after)) { // faster than slices.Equal
		return Load{}
	}
	weights := room[:len(after)]
	if w.Fill(weights, start); len(w.values) > 0 {
		prefetch.Next(w.values[start:][:len(after)])
	}
	return movedAmong(before, after, weights)
}

func movedAmong(before, after []int32, weights []int64) (moved Load) {
	before, after = before[:len(weights)], after[:len(weights)]
	for i, weight := range weights {
		differs := -int64(uint32(before[i]^after[i])) >> 63 // no branch to mispredict
		moved.Count -= differs
		moved.Weight += weight & differs
	}
	return moved
}

// View shows the memory of values as another type. Neither may hold pointers.
func View[To, From any](values []From) []To {
	size := uintptr(len(values)) * unsafe.Sizeof(*new(From)) / unsafe.Sizeof(*new(To))
	return unsafe.Slice((*To)(unsafe.Pointer(unsafe.SliceData(values))), size)
}
