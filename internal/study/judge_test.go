package study

import (
	"context"
	"strings"
	"testing"

	"github.com/mcvalidate/mcvalidate/analytic"
	"github.com/mcvalidate/mcvalidate/compare"
	"github.com/mcvalidate/mcvalidate/internal/catalog"
	"github.com/mcvalidate/mcvalidate/internal/results"
	"github.com/mcvalidate/mcvalidate/internal/scenario"
)

// A mistaken has a solver that gives a fifth too much.
type mistaken struct {
	catalog.Case
	catalog.Solvable
}

func (m mistaken) Briefly(ctx context.Context, seconds float64) (analytic.Result, error) {
	r, err := m.Solvable.Briefly(ctx, seconds)
	r.Value *= 1.2
	return r, err
}

func TestTheWitnessObjectsToAWrongExactValue(t *testing.T) {
	sc, err := scenario.Parse(results.Input{Name: "s.yaml", Text: `
model:
  state: {up: true}
  events: {fail: {when: up, rate: 1, then: up = false}, mend: {when: not up, after: 1, then: up = true}}
  quantities: {q: {average: up}}
checks: [{quantity: q, value: 0.6}]`})
	if err != nil {
		t.Fatal(err)
	}
	s, err := New(t.Context(), []*scenario.Scenario{sc}, results.Settings{Seed: 1, Confidence: 0.999})
	if err != nil {
		t.Fatal(err)
	}
	subject, err := sc.Parameters.Case(sc.Checks[0].Quantity)
	if err != nil {
		t.Fatal(err)
	}
	solvable, _ := subject.(catalog.Solvable)
	job := task{Study: s, job: &s.Jobs[0], workers: 1}
	got, err := job.judge(t.Context(), mistaken{subject, solvable}, []compare.Claim{{Value: 0.6}})
	if err != nil || got[0].Verdict != compare.Inconclusive || !strings.Contains(got[0].Reason, "methods is wrong") {
		t.Errorf("got %v, %v", got, err)
	}
}
