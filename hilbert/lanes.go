package hilbert

import "slices"

// laneTables hold the machine for the AVX-512 kernels, which give each point one
// byte of a register, and look up one level a step with byte shuffles.
//
// A state is a byte: the number of its order of axes, above the dim bits of its
// reversed axes. Reversal is an exclusive or, so state ^ corner indexes both
// tables, and they need 48 entries in 3-D rather than 192. A step is
//
//	index := state ^ corner
//	digit := digits[index]
//	state ^= turns[index]
//
// States 0 and 1 of the machine become 0 and 1<<dim.
type laneTables struct {
	digits, turns [64]byte
}

func newLaneTables(states []orientation, transitions [][]transition) (t laneTables) {
	var orders [][maxTableDim]int
	codes := make([]byte, len(states))
	for state, o := range states {
		if !slices.Contains(orders, o.axes) {
			orders = append(orders, o.axes)
		}
		codes[state] = byte(slices.Index(orders, o.axes)<<o.dim) | byte(o.reverse)
	}
	for state, row := range transitions {
		for corner, step := range row {
			index := codes[state] ^ byte(corner)
			t.digits[index] = byte(step.digit)
			t.turns[index] = codes[state] ^ codes[step.next]
		}
	}
	return t
}
