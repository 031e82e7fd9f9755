package main

import (
	"cmp"
	"fmt"
	"io"
	"math"
	"path/filepath"
	"slices"

	"gonum.org/v1/gonum/stat"

	"github.com/mcvalidate/mcvalidate/sim"
)

// This file measures speed as a user waits for it: whole commands, asked for an interval of some width.

const (
	confidence = "99.9%"
	z          = 3.2905 // the normal quantile at that confidence
	// budget ends a slow workload within about half a minute, at whatever width it has by then.
	budget = 1 << 26
)

// A way is one column of the table.
type way struct {
	described bool
	method    sim.Method
	// wait is the seconds that C needs for the width that is asked for. Plain simulation gains nothing
	// from a longer one, so it is spared minutes.
	wait float64
}

var ways = []way{{false, sim.Auto, 60}, {true, sim.Auto, 60}, {true, sim.Plain, 1}, {false, sim.Plain, 1}}

func (w way) String() string {
	if w.described {
		return "described, " + string(w.method)
	}
	return "built in, " + string(w.method)
}

func describedFile(name string) string {
	return filepath.Join("tools", "bench", "baseline", "described", name+".yaml")
}

// ask runs the command for the half-width that C reaches in the way's time.
func (w workload) ask(program string, how way, inC timing) (timing, error) {
	arguments := append([]string{w.model, w.quantity}, w.pairs...)
	if how.described {
		arguments = []string{"--scenario", describedFile(w.name), w.quantity}
	}
	precision := z * inC.StdError * math.Sqrt(inC.Seconds/how.wait) / w.value
	t, err := timeEstimate(simulateCommand(program, append(arguments, "--method", string(how.method),
		"--precision", fmt.Sprint(precision), "--confidence", confidence, "--max-replications", fmt.Sprint(budget))...))
	if err != nil {
		return t, err
	}
	return t, w.check(t)
}

// speedUp is C's time for the width that came back, over the time that it took.
func speedUp(inC, t timing) float64 {
	widths := z * inC.StdError / ((t.High - t.Low) / 2)
	return inC.Seconds * widths * widths / t.Seconds
}

func benchWorkloads(out io.Writer, c *baseline, rounds int) error {
	workloads, readErr := readWorkloads()
	program, err := c.program()
	if err := cmp.Or(readErr, err); err != nil {
		return err
	}
	fmt.Fprint(out, "speed over C, one core\tC seconds")
	for _, how := range ways {
		fmt.Fprintf(out, "\t%v", how)
	}
	columns := make([][]float64, len(ways))
	for _, w := range workloads {
		first, err := c.run(w.name, w.replications)
		if err != nil {
			return err
		}
		runs := []func() (timing, error){func() (timing, error) { return c.run(w.name, w.replications) }}
		for _, how := range ways {
			runs = append(runs, func() (timing, error) { return w.ask(program, how, first) })
		}
		best, err := fastest(rounds, runs)
		if err != nil {
			return err
		}
		fmt.Fprintf(out, "\n%s\t%.2f", w.name, best[0].Seconds)
		for i, t := range best[1:] {
			columns[i] = append(columns[i], speedUp(best[0], t))
			fmt.Fprintf(out, "\t%s in %.2f s", times(speedUp(best[0], t)), t.Seconds)
		}
	}
	fmt.Fprint(out, "\ngeometric mean\t")
	for _, column := range columns {
		fmt.Fprintf(out, "\t%s", times(stat.GeometricMean(column, nil)))
	}
	fmt.Fprint(out, "\nleast\t")
	for _, column := range columns {
		fmt.Fprintf(out, "\t%s", times(slices.Min(column)))
	}
	fmt.Fprintln(out)
	return nil
}

func times(ratio float64) string {
	if ratio < 10 {
		return fmt.Sprintf("%.2f×", ratio)
	}
	return fmt.Sprintf("%.0f×", ratio)
}

// A fleet is a described system with two numbers of machines.
type fleet struct {
	name, quantity   string
	sizes            [2]int
	machineHistories int
}

// bench shows what an event costs as the system grows. A run of one history takes out the start.
func (f fleet) bench(out io.Writer, c *baseline, rounds int) error {
	program, err := c.program()
	if err != nil {
		return err
	}
	var runs []func() (timing, error)
	for _, machines := range f.sizes {
		for _, histories := range []int{1, f.machineHistories / machines} {
			runs = append(runs, func() (timing, error) {
				return timeEstimate(simulateCommand(program, "--scenario", describedFile(f.name), f.quantity,
					fmt.Sprint("machines=", machines), "--method", "plain", "--replications", fmt.Sprint(histories)))
			})
		}
	}
	best, err := fastest(rounds, runs)
	if err != nil {
		return err
	}
	fmt.Fprintf(out, "a described %s\tseconds to start\tns for an event\tover the smallest\n", f.name)
	var costs []float64
	for i, machines := range f.sizes {
		one, many := best[2*i], best[2*i+1]
		costs = append(costs, 1e9*(many.Seconds-one.Seconds)/(many.Events-one.Events))
		fmt.Fprintf(out, "%d machines\t%.3f\t%.0f\t%s\n", machines, one.Seconds, costs[i], times(costs[i]/costs[0]))
	}
	return nil
}
