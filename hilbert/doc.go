// Package hilbert maps the points of a grid to their positions along a Hilbert
// curve, and back, in any dimension and at any level.
//
// It implements H. Liu, T. Cui, W. Leng and L. Zhang, "Encoding and Decoding
// Algorithms for Arbitrary Dimensional Hilbert Order". A [Curve] of dimension n
// and level m visits each point of the grid [0, 2^m)^n once, in unit steps, from
// the origin to (2^m-1, 0, …, 0). A point is written as in the paper, x_n first:
// point[0] is x_n and point[n-1] is x_1. Its key is its position on the curve: m
// digits of n bits, the coarsest level in the most significant digit.
//
// # Choosing a call
//
//	coordinates   keys       calls                     limit
//	uint64        uint64     Encode, Decode            n·m ≤ 64
//	[]uint32      []uint64   EncodeBatch, DecodeBatch  n·m ≤ 64
//	[]float64     []uint64   EncodeFloats              n·m ≤ 64
//	uint64        Key        EncodeWide, DecodeWide    m ≤ 64
//	*big.Int      *big.Int   EncodeBig, DecodeBig      none
//
// All give the same keys. The last pair runs whichever [Algorithm] of the
// paper's eight is asked for; the others are forms of algorithms 4 and 8. A
// coordinate or key that is off the curve is an error, never a wrapped value.
// No call changes its input, and a Curve is safe for concurrent use.
//
// # Cost
//
// A call takes O(n·k) steps a point, where k is the bit length of the largest
// coordinate. Nothing is stored per quadrant, so memory does not grow with 2^n.
// Up to 64 dimensions, only EncodeBig and DecodeBig allocate.
//
// In 2-D and 3-D, tables take several levels a step, and EncodeBatch and
// EncodeFloats use AVX-512 or AVX2 where the CPU has them. The build tag purego
// leaves the assembly out. Keys do not depend on the CPU.
package hilbert
