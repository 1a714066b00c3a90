//go:build amd64 && !purego

package bincount

import "github.com/meander/meander/internal/kernel/cpu"

// group is the number of points that a kernel takes a step.
const group = 16

// addQuickly adds some of the first points, and returns their number.
func (c *Counter) addQuickly(indices []int32, weights []int64, one uint64, stream uintptr) int {
	if len(indices) < group {
		return 0
	}
	return addGroups(&c.packed[0], (*[group]int32)(indices), (*[group]int64)(weights), len(indices)/group, c.fineBits, one, stream)
}

// relabelQuickly relabels some of the first points, and returns their number and
// that of the negative labels.
func relabelQuickly(labels, indices []int32, fineBits int, table []int32, first int, room []int32) (done, found int) {
	groups := len(indices) / group
	if groups == 0 || !cpu.Has(cpu.AVX2) {
		return 0, 0
	}
	found = relabelAVX2((*[group]int32)(labels), (*[group]int32)(indices), groups, fineBits, &table[0], &room[0], int32(first))
	return groups * group, found
}
