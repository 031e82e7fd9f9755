package main

import (
	"context"
	"errors"
	"fmt"
	"io"
	"math"
	"slices"
	"strings"

	"github.com/mcvalidate/mcvalidate/analytic"
	"github.com/mcvalidate/mcvalidate/compare"
	"github.com/mcvalidate/mcvalidate/internal/catalog"
	"github.com/mcvalidate/mcvalidate/internal/scenario"
	"github.com/mcvalidate/mcvalidate/sim"
	"github.com/mcvalidate/mcvalidate/tools/calibrate/solvable"
)

// This file holds the exact solver and the simulator against each other, on generated systems.

const sharpPrecision, leastSharpShare = 0.05, 0.7

// A meeting is what both made of one system.
type meeting struct {
	solvable.System
	exact     analytic.Result
	simulated compare.Estimate
	// unsolved and unplayed say why one of them gave no value.
	unsolved, unplayed error
}

func (m meeting) isSharp() bool {
	return m.unsolved == nil && m.unplayed == nil && m.simulated.Reaches(sharpPrecision)
}

func (m meeting) disagrees() bool {
	const rounding = 1e-9 // of a simulation with no spread
	room := m.exact.ErrorBound + rounding*math.Abs(m.exact.Value)
	return m.unsolved == nil && m.unplayed == nil && m.simulated.Doubt == "" &&
		(m.simulated.Low > m.exact.Value+room || m.simulated.High < m.exact.Value-room)
}

func caseOf(text string) (catalog.Case, error) {
	parameters, err := scenario.ParseParameters("calibrate.yaml", text)
	if err != nil {
		return nil, err
	}
	return parameters.Case(parameters.Model.Quantities[0])
}

func meet(ctx context.Context, number, among int, events int64) (m meeting, err error) {
	m.System = solvable.Generate(number)
	subject, err := caseOf(m.Text)
	if err != nil {
		return m, fmt.Errorf("system %d: %w\n%s", number, err, m.Text)
	}
	m.exact, m.unsolved = subject.Evaluate(ctx, new(catalog.Workspace), analytic.Exact)
	e, err := prepare(ctx, strings.Replace(m.Text, solvable.MayNeverHold, solvable.Ends, 1), "q", sim.Auto)
	if m.unplayed = err; err == nil {
		options := compare.Options{Seed: uint64(number), Workers: 1, Among: among, MaxEvents: events}
		m.simulated, m.unplayed = compare.Measure(ctx, e, options, sharpPrecision)
	}
	return m, ctx.Err()
}

// solved fails by itself, and so returns no rates.
func (s composedStudy) solved(ctx context.Context, out io.Writer, systems int) ([]rate, error) {
	meetings := make([]meeting, systems)
	_, err := countSeeds(ctx, systems, func(i uint64) (_ bool, err error) {
		const share = 4 // of a composed system's budget, which keeps each to a few seconds
		meetings[i], err = meet(ctx, s.first+int(i), systems, s.events/share)
		return false, err
	})
	if err != nil {
		return nil, err
	}
	count := func(kind string, is func(meeting) bool) int {
		return len(slices.DeleteFunc(slices.Clone(meetings), func(m meeting) bool {
			return !is(m) || kind != "all" && m.Kind != kind
		}))
	}
	every, isSolved := func(meeting) bool { return true }, func(m meeting) bool { return m.unsolved == nil }
	fmt.Fprintln(out, "\n| Kind | Systems | Rare | Solved | Simulated to ±5% | Disagreements |\n|---|--:|--:|--:|--:|--:|")
	for _, kind := range append(slices.Clone(solvable.Kinds), "all") {
		fmt.Fprintf(out, "| %s | %d | %d | %d | %d | %d |\n", kind, count(kind, every),
			count(kind, func(m meeting) bool { return m.Rare }), count(kind, isSolved),
			count(kind, meeting.isSharp), count(kind, meeting.disagrees))
	}
	for i, m := range meetings {
		switch number := s.first + i; {
		case m.disagrees():
			err = errors.Join(err, fmt.Errorf("system %d is %g ± %.2g by the solver, and %g to %g by %s:\n%s", number,
				m.exact.Value, m.exact.ErrorBound, m.simulated.Low, m.simulated.High, m.simulated.Technique, m.Text))
		case m.unsolved != nil:
			fmt.Fprintf(out, "\nSystem %d is not solved: %v\n", number, m.unsolved)
		case len(m.exact.Warnings) > 0:
			fmt.Fprintf(out, "\nSystem %d: %s\n", number, strings.Join(m.exact.Warnings, "; "))
		}
	}
	if sharp := count("all", meeting.isSharp); float64(sharp) < leastSharpShare*float64(systems) {
		err = errors.Join(err, fmt.Errorf("only %d of %d systems were solved, and simulated to ±5%%", sharp, systems))
	}
	return nil, err
}
