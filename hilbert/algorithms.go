package hilbert

import "math/big"

// walk holds a point and a key while one of the paper's algorithms turns the
// one into the other. Levels count from v = 1, the finest, as in the paper.
type walk struct {
	Curve
	x      []*big.Int // the point, x_n first
	key    big.Int
	corner big.Int // one bit from each coordinate
	digit  big.Int // r_v, the quadrant at that corner
	gene   bigGene // the quadrant's gene
	half   big.Int // 2^(v-1), the side of a quadrant
	below  big.Int // 2^(v-1) - 1
}

func newWalk(c Curve) *walk {
	return &walk{Curve: c, x: newBigPoint(c.dim), gene: bigGene{dim: c.dim}}
}

// encodeArithmetic is algorithm 1. From the coarsest level down, it finds the
// quadrant that holds the point, appends its number to the key, and moves the
// point into that quadrant's own frame.
func (w *walk) encodeArithmetic(levels int) {
	for v := levels; v >= 1; v-- {
		half := w.halfAt(v)
		w.corner.SetUint64(0)
		for axis, x := range w.x {
			if x.Cmp(half) >= 0 {
				w.corner.SetBit(&w.corner, w.dim-1-axis, 1)
				x.Sub(x, half)
			}
		}
		w.appendDigit()
		w.reverseBySubtraction(v)
		w.exchange(w.gene.exchange)
	}
}

// encodeBits is algorithm 2: algorithm 1 with a bit test for the comparison, a
// mask for the subtraction, and a complement for the reversal.
func (w *walk) encodeBits(levels int) {
	for v := levels; v >= 1; v-- {
		w.corner.SetUint64(0)
		for axis, x := range w.x {
			if x.Bit(v-1) == 1 {
				w.corner.SetBit(&w.corner, w.dim-1-axis, 1)
				x.SetBit(x, v-1, 0)
			}
		}
		w.appendDigit()
		w.reverseByComplement(v)
		w.exchange(w.gene.exchange)
	}
}

// encodeSkipping turns algorithms 1 and 2 into 3 and 4. Above the k bits of the
// largest coordinate every digit is 0, so those levels come down to at most one
// exchange of x_n and x_1.
func (w *walk) encodeSkipping(encode func(w *walk, levels int)) {
	k := 0
	for _, x := range w.x {
		k = max(k, x.BitLen())
	}
	if w.skipExchanges(k) {
		w.exchange(w.dim - 1)
	}
	encode(w, k)
}

// decodeArithmetic is algorithm 5. From the finest level up, it moves the point
// out of its quadrant's frame, and then to the quadrant's corner.
func (w *walk) decodeArithmetic(levels int) {
	for v := 1; v <= levels; v++ {
		w.readDigit(v)
		w.exchange(w.gene.exchange)
		w.reverseBySubtraction(v)
		for axis, x := range w.x {
			if w.corner.Bit(w.dim-1-axis) == 1 {
				x.Add(x, w.halfAt(v))
			}
		}
	}
}

// decodeBits is algorithm 6: algorithm 5 with a complement for the reversal,
// and a bit set for the addition.
func (w *walk) decodeBits(levels int) {
	for v := 1; v <= levels; v++ {
		w.readDigit(v)
		w.exchange(w.gene.exchange)
		w.reverseByComplement(v)
		for axis, x := range w.x {
			if w.corner.Bit(w.dim-1-axis) == 1 {
				x.SetBit(x, v-1, 1)
			}
		}
	}
}

// decodeSkipping turns algorithms 5 and 6 into 7 and 8. It runs only the k
// digits that the key has, and makes up for the leading zeros with at most one
// exchange. (The paper prints that exchange after its "terminate"; it must run.)
func (w *walk) decodeSkipping(decode func(w *walk, levels int)) {
	k := ceilDiv(w.key.BitLen(), w.dim)
	decode(w, k)
	if w.skipExchanges(k) {
		w.exchange(w.dim - 1)
	}
}

// appendDigit appends the corner's quadrant to the key, and looks up its gene.
func (w *walk) appendDigit() {
	bigQuadrant(w.digit.Set(&w.corner), &w.corner, w.dim)
	w.key.Or(w.key.Lsh(&w.key, uint(w.dim)), &w.digit)
	w.gene.set(&w.digit)
}

// readDigit takes r_v from the key, and looks up its corner and its gene.
func (w *walk) readDigit(v int) {
	w.digit.SetUint64(0)
	for bit := range w.dim {
		if w.key.Bit((v-1)*w.dim+bit) == 1 {
			w.digit.SetBit(&w.digit, bit, 1)
		}
	}
	bigGray(&w.corner, &w.digit)
	w.gene.set(&w.digit)
}

// reverseBySubtraction replaces x by 2^(v-1) - 1 - x on the gene's axes.
func (w *walk) reverseBySubtraction(v int) {
	for axis, x := range w.x {
		if w.gene.reverses(axis) {
			x.Sub(w.belowHalfAt(v), x)
		}
	}
}

// reverseByComplement flips the low v-1 bits on the gene's axes.
func (w *walk) reverseByComplement(v int) {
	for axis, x := range w.x {
		if w.gene.reverses(axis) {
			x.Xor(w.belowHalfAt(v), x)
		}
	}
}

func (w *walk) exchange(axis int) { w.x[0], w.x[axis] = w.x[axis], w.x[0] }

func (w *walk) halfAt(v int) *big.Int { return w.half.Lsh(one, uint(v-1)) }

func (w *walk) belowHalfAt(v int) *big.Int { return w.below.Sub(w.halfAt(v), one) }

func ceilDiv(a, b int) int { return (a + b - 1) / b }
