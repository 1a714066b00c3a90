package hilbert

import (
	"math/big"
	"math/bits"
)

// A level of the curve splits its cube into 2^n quadrants. Quadrant r lies at
// the corner gray(r), and holds a copy of the curve that the quadrant's gene has
// turned: some axes are reversed, then x_n is exchanged with one other axis.
// Corners and masks have one bit an axis: the top one for x_n, bit 0 for x_1.

// gene is the gene of a quadrant in at most 64 dimensions.
type gene struct {
	reverse  uint64 // the axes to reverse
	exchange int    // the index of the coordinate to exchange with point[0]
}

// geneOf gives the gene of quadrant r in closed form. Quadrants 2i+1 and 2i+2
// share one: it reverses gray(2i), and exchanges x_n with x_{d+1}, where d is
// the number of trailing ones of 2i+1, modulo n.
func geneOf(r uint64, dim int) gene {
	if r == 0 {
		return gene{exchange: dim - 1}
	}
	even := (r - 1) &^ 1
	return gene{gray(even), exchangedWith(bits.TrailingZeros64(^(even + 1)), dim)}
}

// exchangedWith returns the index of x_{d+1}, for d = ones mod dim, ones ≤ dim.
func exchangedWith(ones, dim int) int {
	if ones == dim {
		return dim - 1
	}
	return dim - 1 - ones
}

// gray is the paper's b_n: the corner at which quadrant r lies.
func gray(r uint64) uint64 { return r ^ r>>1 }

// quadrant is the paper's f_n, the inverse of gray: each bit of the result is
// the parity of the corner's bits from the top down to that one.
func quadrant(corner uint64, dim int) uint64 {
	for shift := 1; shift < dim; shift *= 2 {
		corner ^= corner >> shift
	}
	return corner
}

// bigGene is the gene of a quadrant in any dimension.
type bigGene struct {
	mask, scratch big.Int
	dim, exchange int
}

var one = big.NewInt(1)

// set makes g the gene of quadrant r, by the formula of geneOf.
func (g *bigGene) set(r *big.Int) {
	if r.Sign() == 0 {
		g.mask.SetUint64(0)
		g.exchange = g.dim - 1
		return
	}
	even := g.scratch.Sub(r, one)
	even.SetBit(even, 0, 0)
	bigGray(&g.mask, even)
	ones := 1
	for even.Bit(ones) == 1 {
		ones++
	}
	g.exchange = exchangedWith(ones, g.dim)
}

// reverses reports whether the gene reverses point[axis].
func (g *bigGene) reverses(axis int) bool { return g.mask.Bit(g.dim-1-axis) == 1 }

// bigGray sets corner to b_n(r). The two must be distinct.
func bigGray(corner, r *big.Int) { corner.Xor(corner.Rsh(r, 1), r) }

// bigQuadrant turns a corner into its quadrant, f_n(corner), in place.
func bigQuadrant(corner, scratch *big.Int, dim int) {
	for shift := 1; shift < dim; shift *= 2 {
		corner.Xor(corner, scratch.Rsh(corner, uint(shift)))
	}
}
