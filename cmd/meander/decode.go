package main

import (
	"fmt"
	"math/big"

	"github.com/spf13/cobra"

	"github.com/meander/meander/hilbert"
)

func newDecodeCommand() *cobra.Command {
	flags := curveFlags{first: hilbert.DecodeArithmetic, last: hilbert.DecodeBitsSkipping}
	cmd := &cobra.Command{
		Use:   "decode --level M --dim N [KEY]",
		Short: "Print the grid point at a position on the Hilbert curve",
		Long: `Print the point X_n … X_1 that has a key on the Hilbert curve of level M.

A key is a decimal integer from 0 to 2^(N·M)-1, of any size. Without an
argument, keys are read from standard input, one a line.`,
		Example: `  meander decode --level 3 --dim 2 55
  seq 0 7 | meander decode --level 1 --dim 3`,
		Args: cobra.MaximumNArgs(1),
		RunE: func(cmd *cobra.Command, args []string) error {
			curve, err := flags.curve()
			if err != nil {
				return err
			}
			point := newIntegers(curve.Dim())
			return convertRows(cmd, args, func(key []*big.Int) ([]*big.Int, error) {
				if len(key) != 1 {
					return nil, fmt.Errorf("want one key, but there are %d numbers", len(key))
				}
				return point, curve.DecodeBig(point, key[0], hilbert.Algorithm(flags.algorithm))
			})
		},
	}
	flags.addTo(cmd)
	cmd.Flags().Var(decimalFlag{&flags.dim}, "dim", "the number of coordinates, `N` ≥ 2 (required)")
	cobra.CheckErr(cmd.MarkFlagRequired("dim"))
	return cmd
}
