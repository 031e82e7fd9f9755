package main

import (
	"cmp"
	"context"
	"fmt"
	"io"
	"math"
	"os/exec"
	"path/filepath"
	"slices"
	"strings"
	"time"
)

// This file times whole verdicts on ordinary systems. Its unit is the time of C's 4e7 cycles of k-out-of-m.

// A stopwatch times commands in that unit.
type stopwatch struct {
	program, out string
	unit         float64
}

func newStopwatch(c *baseline, rounds int) (stopwatch, error) {
	program, buildErr := c.program()
	best, err := fastest(rounds, []func() (timing, error){func() (timing, error) { return c.run("k-out-of-m", 4e7) }})
	if err := cmp.Or(buildErr, err); err != nil {
		return stopwatch{}, err
	}
	return stopwatch{program, filepath.Join(filepath.Dir(program), "out"), best[0].Seconds}, nil
}

// units returns +Inf for a command that takes longer than a limit, or ends inconclusive.
func (s stopwatch) units(limit float64, arguments ...string) (float64, error) {
	const inconclusive = 3
	ctx, cancel := context.WithTimeout(context.Background(), time.Duration(limit*s.unit*float64(time.Second)))
	defer cancel()
	command := exec.CommandContext(ctx, s.program, arguments...)
	_, t, err := processorTime(command)
	if ctx.Err() != nil || command.ProcessState.ExitCode() == inconclusive {
		return math.Inf(1), nil
	}
	return t.Seconds / s.unit, err
}

func (s stopwatch) verdict(limit float64, file, method string) (float64, error) {
	return s.units(limit, "run", file, "--method", method, "--out", s.out)
}

func benchEveryday(out io.Writer, c *baseline, rounds int) error {
	const longest = 15
	files, globErr := filepath.Glob(filepath.Join("tools", "bench", "everyday", "*.yaml"))
	watch, err := newStopwatch(c, rounds)
	if err := cmp.Or(globErr, err); err != nil {
		return err
	}
	fmt.Fprintf(out, "a verdict, in units of %.2f s\tauto\tplain, if sooner\n", watch.unit)
	var all []float64
	for _, file := range files {
		auto, err := watch.verdict(longest, file, "auto")
		if err != nil {
			return err
		}
		plain, err := watch.verdict(min(auto, longest), file, "plain")
		if err != nil {
			return err
		}
		all = append(all, auto)
		fmt.Fprintf(out, "%s\t%.2f\t%s\n", strings.TrimSuffix(filepath.Base(file), ".yaml"), auto, ifFinite(plain))
	}
	slices.Sort(all)
	fmt.Fprintf(out, "median\t%.2f\t\n", all[len(all)/2])
	return nil
}

func ifFinite(units float64) string {
	if math.IsInf(units, 1) {
		return ""
	}
	return fmt.Sprintf("%.2f", units)
}

// benchPump times the README's system.
func benchPump(out io.Writer, c *baseline, rounds int) error {
	const longest = 20
	watch, err := newStopwatch(c, rounds)
	if err != nil {
		return err
	}
	sweep, sweepErr := watch.verdict(longest, describedFile("pump"), "auto")
	search, err := watch.units(longest, "optimize", "--scenario", describedFile("pump"), "cost_rate", "--over", "T")
	fmt.Fprintf(out, "the README's pump\tunits\na sweep of 1,000 points\t%.2f\noptimize by simulation\t%.2f\n",
		sweep, search)
	return cmp.Or(sweepErr, err)
}
