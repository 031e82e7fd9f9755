// Package conformance_test holds described systems to docs/systems.md, from the
// text of a scenario to its verdict. Most cases are scenarios under testdata,
// whose comments work their values out on paper.
package conformance_test

import (
	"math"
	"testing"

	"github.com/mcvalidate/mcvalidate/compare"
	"github.com/mcvalidate/mcvalidate/internal/results"
	"github.com/mcvalidate/mcvalidate/internal/scenario"
	"github.com/mcvalidate/mcvalidate/internal/study"
	"github.com/mcvalidate/mcvalidate/sim"
)

// confidence is that of each run or interval. With under 1,000 of them, a sound
// simulator fails this package once in 1,000 changes to its random numbers.
const confidence = 1 - 1e-6

func must[T any](value T, err error) T {
	if err != nil {
		panic(err)
	}
	return value
}

// judge runs one scenario, and returns its checks.
func judge(t *testing.T, s *scenario.Scenario, budget int64) []results.Check {
	t.Helper()
	settings := results.Settings{Seed: 1, Confidence: confidence, MaxReplications: budget}
	found, err := study.Run(t.Context(), []*scenario.Scenario{s}, settings, 1)
	if err != nil {
		t.Fatal(err)
	}
	return found.Scenarios[0].Checks
}

// holdsTruth demands an interval that holds the truth, and whose half-width is at most a share of it.
func holdsTruth(t *testing.T, name string, e sim.Experiment, truth, precision float64) {
	t.Helper()
	found := must(compare.Measure(t.Context(), e, compare.Options{Seed: 1, Workers: 1, Confidence: confidence}, precision))
	if !(found.Low <= truth && truth <= found.High && found.Reaches(precision)) {
		t.Errorf("%s: the interval is %g to %g, and the truth %g. %s", name, found.Low, found.High, truth, found.Doubt)
	}
}

func near(got, want, share float64) bool { return math.Abs(got-want) <= share*math.Abs(want) }

func skipIfShort(t *testing.T, reason string) {
	t.Helper()
	if testing.Short() {
		t.Skip(reason)
	}
}
