package main

import (
	"errors"
	"fmt"
	"math"
	"path/filepath"
	"slices"
	"strings"

	"gonum.org/v1/gonum/stat"

	"github.com/meander/meander/mpi"
	"github.com/meander/meander/partition"
)

// row is one mesh in one number of parts.
type row struct {
	metis metisRun
	// ratios are the methods' cuts over METIS's, and last our time over its time.
	ratios []float64
	// ours and theirs are the qualities of our refined parts and of METIS's.
	ours, theirs partition.Quality
}

func (b bench) table(paths []string) error {
	fmt.Println("Faces cut by METIS, and by the others as a multiple of that. The time is that of partitioning")
	fmt.Printf("and refining on one rank over METIS's, each the best of %d.\n\n", b.runs)
	fmt.Println("| mesh | cells | parts | METIS | Zoltan HSFC | Zoltan RCB | Zoltan RIB | curve | inertial | refined | time |")
	fmt.Println("|---" + strings.Repeat("|--:", 10) + "|")
	var rows []row
	for _, path := range paths {
		s, err := load(mpi.Self(), path)
		if err != nil {
			return err
		}
		if err := s.writeGraph(b.graphPath()); err != nil {
			return err
		}
		name, _, _ := strings.Cut(filepath.Base(path), ".")
		for _, count := range b.parts {
			r, err := b.measure(s, path, count)
			if err != nil {
				return fmt.Errorf("%s in %d parts: %w", name, count, err)
			}
			printRatios(fmt.Sprintf("%s | %d | %d | %.0f", name, s.cells, count, r.metis.cut), r.ratios)
			rows = append(rows, r)
		}
	}
	printRatios("**geometric mean** | | |", summarize(rows, func(x []float64) float64 { return stat.GeometricMean(x, nil) }))
	printRatios("**worst** | | |", summarize(rows, slices.Max))
	printWholeness(rows)
	return nil
}

func (b bench) graphPath() string { return filepath.Join(b.work, "dual.graph") }

func (b bench) measure(s subject, path string, count int) (r row, err error) {
	metisSeconds := math.Inf(1)
	for range b.runs {
		if r.metis, err = runMETIS(b.graphPath(), count); err != nil {
			return r, err
		}
		metisSeconds = min(metisSeconds, max(r.metis.seconds, 0.001)) // it prints milliseconds
	}
	if r.theirs, err = s.evaluate(r.metis.parts, count); err != nil {
		return r, err
	}
	timed, err := b.timeOurs(path, count, 1)
	if err != nil {
		return r, err
	}
	for _, method := range []func() ([]int32, error){
		func() ([]int32, error) { return b.zoltan(s, "HSFC", count) },
		func() ([]int32, error) { return b.zoltan(s, "RCB", count) },
		func() ([]int32, error) { return b.zoltan(s, "RIB", count) },
		func() ([]int32, error) { return s.curve(count, partition.Aligned) },
		func() ([]int32, error) { return s.curve(count, partition.Inertial) },
		func() ([]int32, error) { return s.refined(count) }, // last, so it stays in r.ours
	} {
		parts, err := method()
		if err != nil {
			return r, err
		}
		if r.ours, err = s.evaluate(parts, count); err != nil {
			return r, err
		}
		r.ratios = append(r.ratios, r.ours.EdgeCut/r.metis.cut)
	}
	r.ratios = append(r.ratios, timed.seconds/metisSeconds)
	return r, nil
}

func summarize(rows []row, reduce func([]float64) float64) (summary []float64) {
	for column := range rows[0].ratios {
		var ratios []float64
		for _, r := range rows {
			ratios = append(ratios, r.ratios[column])
		}
		summary = append(summary, reduce(ratios))
	}
	return summary
}

func printRatios(heading string, ratios []float64) {
	fmt.Print("| ", heading, " |")
	for _, ratio := range ratios {
		fmt.Printf(" %.2f |", ratio)
	}
	fmt.Println()
}

func printWholeness(rows []row) {
	var all, ours, theirs int
	var imbalance float64
	for _, r := range rows {
		all += len(r.ours.Loads)
		ours += r.ours.DisconnectedParts
		theirs += r.theirs.DisconnectedParts
		imbalance = max(imbalance, r.ours.Imbalance)
	}
	fmt.Printf("\nOf %d refined parts, %d (%.1f%%) are in one piece; of METIS's, %d. The worst imbalance is %.3f.\n",
		all, all-ours, 100*float64(all-ours)/float64(all), all-theirs, imbalance)
}

func (b bench) speedup(path string) error {
	fmt.Printf("Partitioning and refining, from the cells as they are read; the best of %d.\n\n", b.runs)
	fmt.Println("| cells | parts | faces cut | one rank on core 0, s | on core 1, s | two ranks, s | speed-up over the faster |")
	fmt.Println(strings.Repeat("|--:", 7) + "|")
	for _, count := range b.parts {
		// Two ranks go at the pace of the slower core, so the table shows both.
		first, err0 := b.timeOurs(path, count, 1, "taskset", "-c", "0")
		second, err1 := b.timeOurs(path, count, 1, "taskset", "-c", "1")
		two, err2 := b.timeOurs(path, count, 2)
		if err := errors.Join(err0, err1, err2); err != nil {
			return err
		}
		if first.cut != two.cut {
			return fmt.Errorf("one rank cut %g faces, and two ranks %g", first.cut, two.cut)
		}
		fmt.Printf("| %d | %d | %.0f | %.3f | %.3f | %.3f | %.2f |\n", two.cells, count, two.cut,
			first.seconds, second.seconds, two.seconds, min(first.seconds, second.seconds)/two.seconds)
	}
	return nil
}
