// Command bench measures mcvalidate against a hand-written C loop. The two take
// turns in one run, and every figure is a ratio between them or a wall time.
// It needs a C compiler.
package main

import (
	"flag"
	"fmt"
	"io"
	"os"
	"slices"
	"text/tabwriter"
)

// A section measures one thing, and prints a table of it.
type section struct {
	name string
	run  func(out io.Writer, c *baseline, rounds int) error
}

var sections = []section{
	{"workloads", benchWorkloads},
	{"everyday", benchEveryday},
	{"pump", benchPump},
	{"fleet", fleet{"fleet", "share_working", [2]int{10, 10_000}, 100_000}.bench},
	{"shop", fleet{"shop", "repairs", [2]int{12, 1200}, 2_400_000}.bench},
	{"workers", benchWorkers},
	{"rare", benchRareEvents},
	{"fit", benchFit},
	{"chains", benchChains},
}

func main() {
	rounds := flag.Int("rounds", 5, "turns for each program; the fastest counts")
	flag.Parse()
	if err := run(*rounds, flag.Args()); err != nil {
		fmt.Fprintln(os.Stderr, "bench:", err)
		os.Exit(1)
	}
}

// run measures the named sections, or all.
func run(rounds int, names []string) error {
	c, err := compileBaseline()
	if err != nil {
		return err
	}
	defer c.remove()
	for _, s := range sections {
		if len(names) > 0 && !slices.Contains(names, s.name) {
			continue
		}
		table := tabwriter.NewWriter(os.Stdout, 0, 0, 2, ' ', 0)
		if err := s.run(table, c, rounds); err != nil {
			return err
		}
		fmt.Fprintln(table)
		if err := table.Flush(); err != nil {
			return err
		}
	}
	return nil
}
