// Quality measures edge cuts and times beside METIS and Zoltan, and prints
// Markdown tables. bench/quality/run builds and runs it.
//
//	quality [flags] table MESH…    every method on every mesh
//	quality [flags] speedup MESH   one rank against two
//	quality [flags] time MESH      one timed run, which the others start
package main

import (
	"errors"
	"flag"
	"fmt"
	"os"
	"strconv"
	"strings"
)

// bench is the settings of a run.
type bench struct {
	work  string
	runs  int
	parts []int
}

func main() {
	var b bench
	flag.StringVar(&b.work, "work", ".", "the `folder` for temporary files, which holds the zoltan program")
	flag.IntVar(&b.runs, "runs", 3, "take the best time of this many")
	flag.Func("parts", "the numbers of parts, with commas between", func(list string) error {
		for field := range strings.SplitSeq(list, ",") {
			count, err := strconv.Atoi(field)
			if err != nil {
				return err
			}
			b.parts = append(b.parts, count)
		}
		return nil
	})
	flag.Parse()
	if err := b.run(flag.Args()); err != nil {
		fmt.Fprintln(os.Stderr, "quality:", err)
		os.Exit(1)
	}
}

func (b bench) run(args []string) error {
	if len(args) < 2 || len(b.parts) == 0 || b.runs < 1 {
		return errors.New("usage: quality -parts K,… table|speedup|time MESH…")
	}
	switch args[0] {
	case "table":
		return b.table(args[1:])
	case "speedup":
		return b.speedup(args[1])
	case "time":
		return timeOnce(args[1], b.parts[0])
	}
	return fmt.Errorf("%q is none of table, speedup and time", args[0])
}
