package main

import (
	"fmt"
	"io"
	"path/filepath"

	"github.com/spf13/cobra"
	"github.com/spf13/pflag"

	"github.com/meander/meander/mpi"
	"github.com/meander/meander/partition"
)

// partitionFlags are the flags of the partition command.
type partitionFlags struct {
	sharedFlags
	out, previous, cuts string
	method, frame       choice
	refine, curve       bool
}

func newPartitionCommand() *cobra.Command {
	var f partitionFlags
	cmd := &cobra.Command{
		Use:   "partition MESH --parts K",
		Short: "Divide a mesh into parts of equal load",
		Long: `Divide the cells of a mesh, or a list of points, into parts of equal load.

The part file has a line for each cell, in the mesh's order, with its part from 0.
All outputs are the same on any number of ranks, in process or under mpirun.`,
		Example: `  meander partition gear.msh.zst --parts 48 --png gear.png
  mpirun -np 4 meander partition gear.msh.zst --parts 48 --refine --vtu gear.vtu
  meander partition points.csv --sizes 1,2,5 --weights cost --out points.part
  meander partition wing.su2 --parts 64 --weights new.txt --previous old.part --out new.part`,
		Args: takes("MESH"),
		RunE: func(cmd *cobra.Command, args []string) error {
			if err := f.check(cmd.Flags(), args[0]); err != nil {
				return err
			}
			return onRanks(cmd, f.ranks, func(j *job) error { return f.run(cmd, j, args[0]) })
		},
	}
	f.addInputFlags(cmd, "make `K` parts")
	flags := cmd.Flags()
	f.method.names = []string{partition.Sort: "sort", partition.Select: "select"}
	f.method.index = int(partition.Select) // a single call gains the most from touching little memory
	flags.Var(&f.method, "method", "how the cuts are found; the parts are the same")
	f.frame.names = []string{partition.Aligned: "aligned", partition.Inertial: "inertial"}
	flags.Var(&f.frame, "frame", "lay the curve along the coordinate axes, or the principal ones")
	flags.StringVar(&f.previous, "previous", "", "start from the part `FILE`, and move as little as possible")
	flags.BoolVar(&f.refine, "refine", false, "then move cells between parts so that fewer faces are cut")
	flags.Float64Var(&f.options.Tolerance, "tolerance", partition.DefaultTolerance, "let --previous and --refine leave an imbalance of `T`")
	flags.Float64Var(&f.options.MoveCost, "move-cost", 0, "make --refine pay `C` cut faces for each cell that leaves its --previous part")
	flags.StringVar(&f.out, "out", "", "write the parts to `FILE` (default MESH.part.K in the current directory)")
	flags.StringVar(&f.cuts, "cuts", "", "save the cuts of the curve to `FILE`, for look-ups")
	f.addOutputFlags(cmd)
	flags.BoolVar(&f.curve, "curve", false, "draw the curve through the cells in --png and --svg")
	return cmd
}

// check finds wrong calls, and completes the options.
func (f *partitionFlags) check(flags *pflag.FlagSet, meshPath string) error {
	if err := f.sharedFlags.check(flags); err != nil {
		return err
	}
	opt := &f.options
	switch {
	case opt.Parts == 0:
		return usagef("partition needs --parts")
	case !finite(opt.Tolerance) || opt.Tolerance < 1:
		return usagef("--tolerance is %g, but must be at least 1: 1.03 allows 3%% above the mean", opt.Tolerance)
	case !finite(opt.MoveCost) || opt.MoveCost < 0:
		return usagef("--move-cost is %g, but must be finite and not negative", opt.MoveCost)
	case flags.Changed("move-cost") && (!f.refine || f.previous == ""):
		return usagef("--move-cost needs --refine and --previous")
	case f.cuts != "" && f.refine:
		return usagef("--cuts cannot go with --refine: refined parts are not ranges of the curve")
	case f.curve && !f.draws():
		return usagef("--curve needs --png or --svg")
	}
	opt.Method, opt.Frame = partition.Method(f.method.index), partition.Frame(f.frame.index)
	opt.Positions = f.curve || f.vtu != "" || f.split != ""
	if f.out == "" {
		f.out = fmt.Sprintf("%s.part.%d", filepath.Base(meshPath), opt.Parts)
	}
	return nil
}

func (f *partitionFlags) run(cmd *cobra.Command, j *job, meshPath string) error {
	var cuts *partition.Cuts
	outputs := append(f.outputs(j, f.curve), wanted(
		fileOutput("--out", f.out, j.writeParts),
		fileOutput("--cuts", f.cuts, j.fromFirst(func(w io.Writer) error { return writeCuts(w, cuts) })),
	)...)
	if err := f.load(j, outputs, meshPath, f.previous); err != nil {
		return err
	}
	result, err := f.divide(j)
	if err != nil {
		return err
	}
	j.parts, j.positions, cuts = result.Parts, result.Positions, result.Cuts
	return f.conclude(cmd, j, outputs, func(r *report) {
		r.Unavoidable = result.Unavoidable
		if f.previous != "" {
			r.Moved = &movement{result.Moved.Points, load(result.Moved.Weight), load(result.Moved.Floor)}
		}
	})
}

// divide partitions or repartitions, and then refines.
func (f *partitionFlags) divide(j *job) (result partition.Result, err error) {
	if f.refine && !j.mesh.HasNeighbors() {
		return result, fmt.Errorf("%s: --refine needs cells with neighbours, and these are bare points", j.path)
	}
	var previous []int32
	if f.previous != "" {
		if previous, err = j.readParts(f.previous, maxParts, "the most parts"); err != nil {
			return result, err
		}
	}
	j.clock.start("partition")
	points := j.mesh.Points()
	points.Weights = j.weights
	if f.previous != "" {
		result, err = partition.Repartition(j.comm, points, previous, f.options)
	} else {
		result, err = partition.Partition(j.comm, points, f.options)
	}
	if err != nil {
		return result, j.aboutMesh(err)
	}
	if err := j.findNeighbors(); err != nil || !f.refine {
		return result, err
	}
	j.clock.start("refine")
	graph := j.adjacency.Graph
	graph.Home = previous
	refined, err := partition.Refine(j.comm, graph, result.Parts, f.options)
	if err == nil && f.previous != "" {
		refined.Moved, err = j.movedBetween(previous, refined.Parts)
	}
	refined.Positions, refined.Moved.Floor = result.Positions, result.Moved.Floor
	return refined, j.aboutMesh(err)
}

// movedBetween weighs the cells that move as if they were a part, since the
// library's sums are the same on any number of ranks.
func (j *job) movedBetween(before, after []int32) (partition.Movement, error) {
	moves, count := make([]int32, len(before)), []int64{0}
	for cell := range before {
		if before[cell] != after[cell] {
			moves[cell] = 1
			count[0]++
		}
	}
	if err := mpi.AllReduce(j.comm, count, mpi.Sum); err != nil {
		return partition.Movement{}, err
	}
	q, err := partition.Evaluate(j.comm, partition.Graph{Weights: j.weights}, moves, partition.Options{Parts: 2})
	if err != nil {
		return partition.Movement{}, err
	}
	return partition.Movement{Points: count[0], Weight: q.Loads[1]}, nil
}

func writeCuts(w io.Writer, cuts *partition.Cuts) error {
	data, err := cuts.MarshalBinary()
	if err != nil {
		return fmt.Errorf("--cuts: %w", err)
	}
	_, err = w.Write(data)
	return err
}
