package partition_test

import (
	"errors"
	"fmt"
	"math"
	"slices"
	"strings"
	"testing"

	"github.com/meander/meander/internal/mpitest"
	"github.com/meander/meander/mpi"
	"github.com/meander/meander/partition"
)

// faults are ways in which the last of three ranks spoils a good call.
var faults = []struct {
	spoil func(*problem)
	cause error
	text  string
}{
	{func(p *problem) { p.Weights[3] = -1 }, partition.ErrWeight, "rank 2: bad weight: point 3 weighs -1"},
	{func(p *problem) { p.Weights[3] = math.NaN() }, partition.ErrWeight, "rank 2: bad weight: point 3 weighs NaN"},
	{func(p *problem) { p.Weights[0] = math.Inf(1) }, partition.ErrWeight, "point 0 weighs +Inf"},
	{func(p *problem) { p.Coords[5] = math.Inf(-1) }, partition.ErrCoordinate, "rank 2: bad coordinate: point 2 is at -Inf on axis 1"},
	{func(p *problem) { p.Coords[0] = math.NaN() }, partition.ErrCoordinate, "point 0 is at NaN"},
	{func(p *problem) { p.Coords = p.Coords[1:] }, partition.ErrLength, "11 coordinates"},
	{func(p *problem) { p.Weights = p.Weights[1:] }, partition.ErrLength, "5 weights for 6 points"},
	{func(p *problem) { p.IDs = []int64{1} }, partition.ErrLength, "1 ids for 6 points"},
	{func(p *problem) { p.current = p.current[1:] }, partition.ErrLength, "5 parts for 6 points"},
	{func(p *problem) { p.Dim = 0 }, partition.ErrOptions, "dimension is 0"},
	{func(p *problem) { p.opt.Parts = -1 }, partition.ErrOptions, "-1 parts"},
	{func(p *problem) { p.opt.Sizes = []float64{1} }, partition.ErrOptions, "1 sizes for 2 parts"},
	{func(p *problem) { p.opt.Sizes = []float64{0, 0} }, partition.ErrOptions, "every part has size 0"},
	{func(p *problem) { p.opt.Sizes = []float64{1, -1} }, partition.ErrOptions, "part 1 has size -1"},
	{func(p *problem) { p.opt.Tolerance = 0.03 }, partition.ErrOptions, "tolerance is 0.03"},
	{func(p *problem) { p.opt.Method = 9 }, partition.ErrOptions, "no method 9"},
	{func(p *problem) { p.opt.Bounds.Min = []float64{0} }, partition.ErrOptions, "1 lower and 0 upper"},
	{func(p *problem) { p.opt.Parts = 3 }, partition.ErrMismatch, "number of parts is 2 on rank 0 and 3 on rank 2"},
	{func(p *problem) { p.Dim, p.Coords = 1, p.Coords[:6] }, partition.ErrMismatch, "dimension is 2 on rank 0 and 1 on rank 2"},
	{func(p *problem) { p.Weights = nil }, partition.ErrMismatch, "whether weights are given"},
	{func(p *problem) { p.opt.Sizes = []float64{1, 2} }, partition.ErrMismatch, "rank 0 and rank 2 differ in the part sizes"},
}

func TestErrorsAreCollective(t *testing.T) {
	mpitest.Both(t, 3, func(c *mpi.Comm) error {
		partitioner, err := partition.New(c)
		if err != nil {
			return err
		}
		for _, call := range []func(partition.Points, []int32, partition.Options) (partition.Result, error){
			partitioner.Partition, partitioner.Repartition,
		} {
			for _, fault := range faults {
				p := latticePoints(2, 3).weighing(1, 2).with(inParts(2))
				p.current = slices.Repeat([]int32{7}, 6)
				if c.Rank() == 2 {
					fault.spoil(&p)
				}
				_, err := call(p.Points, p.current, p.opt)
				if !errors.Is(err, fault.cause) || !strings.Contains(err.Error(), fault.text) || slices.Min(p.current) != 7 {
					return fmt.Errorf("want %q, got parts %v and: %w", fault.text, p.current, err)
				}
				if r, err := call(latticePoints(2, 3).Points, make([]int32, 6), inParts(2)); err != nil || r.Imbalance != 1 {
					return fmt.Errorf("after %q, got %+v and: %w", fault.text, r, err)
				}
			}
		}
		return partitioner.Close()
	})
}

func TestRanksThatCallDifferentFunctions(t *testing.T) {
	mpitest.Run(t, 2, func(c *mpi.Comm) error {
		p := latticePoints(4)
		if c.Rank() == 1 {
			p.current = make([]int32, 4)
		}
		if _, err := p.call(c, []int{0, 1, 2, 3}); !errors.Is(err, partition.ErrMismatch) {
			return fmt.Errorf("got: %w", err)
		}
		return nil
	})
}

func TestNegativeCurrentPart(t *testing.T) {
	_, err := partition.Repartition(mpi.Self(), latticePoints(2).Points, []int32{0, -1}, partition.Options{})
	if !errors.Is(err, partition.ErrPart) {
		t.Errorf("got %v", err)
	}
}

func TestClosedPartitioner(t *testing.T) {
	p, err := partition.New(mpi.Self())
	if err = errors.Join(err, p.Close(), p.Close()); err != nil {
		t.Fatal(err)
	}
	if _, err := p.Partition(partition.Points{}, nil, partition.Options{}); !errors.Is(err, partition.ErrClosed) {
		t.Errorf("got %v", err)
	}
}
