package conformance_test

import (
	"bytes"
	"encoding/csv"
	"os"
	"path"
	"strconv"
	"testing"

	"github.com/mcvalidate/mcvalidate/internal/lang"
	"github.com/mcvalidate/mcvalidate/internal/scenario"
	"github.com/mcvalidate/mcvalidate/sim"
)

type checkName struct{ scenario, check string }

// A reference holds a claim's value and the true one. Both come from closed
// forms, linear algebra or integral equations, and neither from this program.
type reference struct{ claim, truth float64 }

func classicReferences() map[checkName]reference {
	all := map[checkName]reference{}
	for _, row := range must(csv.NewReader(bytes.NewReader(must(os.ReadFile("testdata/classics.csv")))).ReadAll())[1:] {
		all[checkName{row[0], row[1]}] = reference{must(strconv.ParseFloat(row[2], 64)), must(strconv.ParseFloat(row[3], 64))}
	}
	return all
}

// This is about the numbers. The verdicts take larger samples, and .ci/run demands them.
func TestTheClassicsHaveTheirTrueValues(t *testing.T) {
	skipIfShort(t, "it measures two dozen systems")
	references := classicReferences()
	for _, s := range must(scenario.Load([]string{"classics"})) {
		t.Run(path.Base(s.Input.Name), func(t *testing.T) {
			t.Parallel()
			measured := map[float64]bool{}
			for _, check := range s.Checks {
				want, at := references[checkName{path.Base(s.Input.Name), check.Name}], check.Points[0].Parameters
				program := lang.NewProgram(at.ScopeSeeking(check.Optimum), lang.NewBudget(t.Context()))
				claim := must(program.Evaluate(check.Expression, lang.ClaimContext)).Value
				if !near(claim, want.claim, 1e-7) {
					t.Errorf("%s: the claim is %.10g, not %.10g", check.Name, claim, want.claim)
				}
				if check.Optimum != "" {
					at = must(at.WithNumber(check.Optimum, claim))
				}
				if !measured[want.truth] {
					measured[want.truth] = true
					holdsTruth(t, check.Name, must(must(at.Case(check.Quantity)).Experiment(t.Context(), sim.Auto)), want.truth, 0.04)
				}
			}
		})
	}
}
