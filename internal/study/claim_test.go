package study_test

import (
	"context"
	"errors"
	"math"
	"strings"
	"testing"

	"github.com/mcvalidate/mcvalidate/compare"
	"github.com/mcvalidate/mcvalidate/internal/lang"
	"github.com/mcvalidate/mcvalidate/internal/results"
	"github.com/mcvalidate/mcvalidate/internal/scenario"
	"github.com/mcvalidate/mcvalidate/internal/study"
)

// replacement takes nine lines, so the first check is on line 10.
const replacement = `model: age-replacement
parameters:
  lifetime: weibull(shape=2.5, scale=1000)
  pm_time: 4
  repair_time: 24
define:
  up(T): integral(t, 0, T, lifetime.survival(t))
  down(T): repair_time * lifetime.cdf(T) + pm_time * lifetime.survival(T)
checks:
`

func runText(ctx context.Context, text string) (*results.Results, error) {
	sc, err := scenario.Parse(results.Input{Name: "s.yaml", Text: text})
	if err != nil {
		return nil, err
	}
	return study.Run(ctx, []*scenario.Scenario{sc}, results.Settings{Seed: 1, Confidence: 0.999}, 0)
}

func runCheck(ctx context.Context, keys string) (*results.Results, error) {
	return runText(ctx, replacement+"  - {quantity: availability, against: exact, "+keys+"}\n")
}

func firstPoint(t *testing.T, keys string) results.Point {
	t.Helper()
	r, err := runCheck(t.Context(), keys)
	if err != nil {
		t.Fatalf("%s: %v", keys, err)
	}
	return r.Scenarios[0].Checks[0].Points[0]
}

func TestAnExpressionBringsItsErrorBound(t *testing.T) {
	const formula = "parameters: {age: 450}, expression: up(age) / (up(age) + down(age))"
	p := firstPoint(t, formula)
	gap := math.Abs(float64(p.Claim - p.Estimate))
	if p.Verdict != compare.Agrees || p.ErrorBound <= 0 || gap > float64(p.ErrorBound+p.High-p.Low) {
		t.Errorf("got %+v", p)
	}
	// The added term is 0, but only to within a bound that is wider than the tolerance.
	blurred := firstPoint(t, formula+" + 1e12 * (up(age) - up(age + 0))")
	if blurred.Verdict != compare.Inconclusive || !strings.Contains(blurred.Reason, "error bound") {
		t.Errorf("got %+v", blurred)
	}
}

func TestAClaimMayAskForSumsOfDraws(t *testing.T) {
	p := firstPoint(t, "parameters: {age: 1}, "+
		"expression: exponential(rate=2).renewal(3) + gamma(shape=2, rate=1).sum_cdf(0, 1)")
	if math.Abs(float64(p.Claim)-7) > float64(p.ErrorBound)+1e-14 {
		t.Errorf("got %+v", p)
	}
}

func TestAnOptimumMayReadTheOtherArgumentsOfItsLaw(t *testing.T) {
	p := firstPoint(t, "optimum: lifetime.scale, parameters: {age: 9, lifetime: gamma(shape=3)}, "+
		"expression: 2 * lifetime.shape")
	if p.Optimum.ClaimedArgument != 6 {
		t.Errorf("got %+v", p.Optimum)
	}
}

func TestWhatCannotBeComputedNamesItsLineAndPoint(t *testing.T) {
	for keys, want := range map[string]string{
		"expression: sum(i, 1, 1e9, i)":     "1000000",
		"expression: sum(i, 1, inf, 1 / i)": "converge",
		"expression: repair_time.shape, sweep: {repair_time: [gamma(shape=1, scale=1), 5]}": `5 has no shape ` +
			`(in the check "availability" at repair_time`,
	} {
		_, err := runCheck(t.Context(), "parameters: {age: 450}, "+keys)
		if err == nil || !strings.HasPrefix(err.Error(), "s.yaml:10: ") || !strings.Contains(err.Error(), want) {
			t.Errorf("%s: got %v, want %s", keys, err, want)
		}
	}
}

func TestASpentBudgetNamesItsLineOnce(t *testing.T) {
	if testing.Short() {
		t.Skip("slow: spends a whole budget")
	}
	_, err := runCheck(t.Context(), "parameters: {age: 450}, expression: sum(i, 1, 1e6, sum(j, 1, 1e6, sin(i + j)))")
	if !errors.Is(err, lang.ErrTooManySteps) || strings.Count(err.Error(), "s.yaml:10") != 1 {
		t.Errorf("got %v", err)
	}
}

func TestAnInterruptEndsALongExpression(t *testing.T) {
	ctx, interrupt := context.WithCancel(t.Context())
	interrupt()
	_, err := runCheck(ctx, "parameters: {age: 450}, expression: sum(i, 1, 1e6, sum(j, 1, 1e6, i + j))")
	if !errors.Is(err, context.Canceled) {
		t.Errorf("got %v", err)
	}
}
