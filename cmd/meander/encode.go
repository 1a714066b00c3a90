package main

import (
	"fmt"
	"math/big"

	"github.com/spf13/cobra"

	"github.com/meander/meander/hilbert"
)

func newEncodeCommand() *cobra.Command {
	flags := curveFlags{dim: 2, first: hilbert.EncodeArithmetic, last: hilbert.EncodeBitsSkipping}
	cmd := &cobra.Command{
		Use:   "encode --level M [X_n … X_1]",
		Short: "Print the position of a grid point on the Hilbert curve",
		Long: `Print the key of a point: its position on the Hilbert curve of level M.

A point is two or more decimal integers from 0 to 2^M-1, of any size. Without
arguments, points are read from standard input, one a line, their coordinates
separated by blanks, commas or semicolons.`,
		Example: `  meander encode --level 3 5 2
  meander encode --level 256 --algorithm 1 1 1 1
  printf '0 0\n0 1\n1 1\n' | meander encode --level 1`,
		RunE: func(cmd *cobra.Command, args []string) error {
			if _, err := flags.curve(); err != nil {
				return err
			}
			return convertRows(cmd, args, newRowEncoder(flags))
		},
	}
	flags.addTo(cmd)
	return cmd
}

// newRowEncoder returns a conversion from points to keys. The first point sets
// the dimension, as keys of different curves cannot be compared.
func newRowEncoder(flags curveFlags) rowConversion {
	var curve hilbert.Curve
	return func(point []*big.Int) (key []*big.Int, err error) {
		switch {
		case curve.Dim() != 0 && len(point) != curve.Dim():
			return nil, fmt.Errorf("the first point has %d coordinates, but this one has %d", curve.Dim(), len(point))
		case len(point) == 1:
			return nil, fmt.Errorf("a point needs at least 2 coordinates, but there is only %v", point[0])
		}
		if curve, err = hilbert.New(len(point), flags.level); err != nil {
			return nil, err
		}
		key = newIntegers(1)
		return key, curve.EncodeBig(key[0], point, hilbert.Algorithm(flags.algorithm))
	}
}
