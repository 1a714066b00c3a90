//go:build amd64 && !purego

package extent

import (
	"math"
	"slices"

	"github.com/meander/meander/internal/kernel/cpu"
)

// period is a number of values that makes whole vectors, and whole rows of 1, 2,
// 3, 4, 6 and 8 columns. So each lane of a kernel sees one column only.
const period = 24

// lanes are the bounds that the kernels have found.
type lanes struct {
	least, greatest [period]float64
	nan             uint64
	used            bool
}

// add takes all the values, or none.
func (l *lanes) add(values []float64, columns int) (taken bool) {
	if !cpu.Has(cpu.AVX2) || len(values) < period || period%columns != 0 {
		return false
	}
	if !l.used {
		l.least, l.greatest, l.used = [period]float64(values), [period]float64(values), true
	}
	if l.addPeriods(values); len(values)%period != 0 {
		l.addPeriods(values[len(values)-period:]) // seeing a row twice does no harm
	}
	return true
}

func (l *lanes) addPeriods(values []float64) {
	if cpu.Has(cpu.AVX512) {
		l.nan |= scanAVX512(&l.least, &l.greatest, &values[0], len(values)/period)
	} else {
		l.nan |= scanAVX2(&l.least, &l.greatest, &values[0], len(values)/period)
	}
}

// widen scans the lanes' bounds, which are rows of values themselves, infinities included.
func (l *lanes) widen(lo, hi []float64) (finite bool) {
	return !l.used || l.nan == 0 && scanPortable(lo, hi, l.least[:]) && scanPortable(lo, hi, l.greatest[:])
}

// group is the number of keys or labels that a kernel takes a step.
const group = 16

// keysInVectors is Keys for the whole groups, or else for the first key. It returns the rest.
func keysInVectors(keys []uint64) (low, high uint64, rest []uint64) {
	groups := len(keys) / group
	if !cpu.Has(cpu.AVX2) || groups == 0 {
		return keys[0], keys[0], keys
	}
	if high = keys[0]; high <= math.MaxUint32 {
		low, high = halvesAVX2((*[group]uint64)(keys), groups)
	}
	if high > math.MaxUint32 {
		low, high = keysAVX2((*[group]uint64)(keys), groups)
	}
	return low, high, keys[groups*group:]
}

// runInVectors returns at most what Run does.
func runInVectors(labels []int32) int {
	if !cpu.Has(cpu.AVX2) || len(labels) < group {
		return 0
	}
	return group * runAVX2((*[group]int32)(labels), len(labels)/group)
}

// labelledInVectors is ScanByLabel for some of the first rows, and returns their number.
// It leaves those whose vector would reach beyond values.
func labelledInVectors(lo, hi, values []float64, labels []int32, columns int) int {
	const lanes = 4
	rows, count := len(labels)-lanes, len(lo)/columns
	if !cpu.Has(cpu.AVX2) || columns > lanes || rows < 4*count || rows <= 0 {
		return 0
	}
	inf := math.Inf(1)
	boxes := slices.Repeat([][2][lanes]float64{{{inf, inf, inf, inf}, {-inf, -inf, -inf, -inf}}}, count)
	widenAVX2(&boxes[0], &labels[0], rows, &values[0], columns)
	for label := range boxes {
		widenBy(lo[label*columns:], hi[label*columns:], boxes[label][0][:columns], boxes[label][1][:])
	}
	return rows
}
