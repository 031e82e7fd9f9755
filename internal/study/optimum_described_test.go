package study_test

import (
	"fmt"
	"math"
	"strings"
	"testing"

	"github.com/mcvalidate/mcvalidate/compare"
)

// A part wears and then fails, each after a mean of 10. With no PM it costs failure_cost / 20.
const wearingPart = `
parameters: {T: 5, failure_cost: %v}
model:
  state: {worn: false}
  events:
    wear: {when: not worn, rate: 0.1, then: worn = true}
    fail: {when: worn, rate: 0.1, then: worn = false}
    pm: {%s, then: worn = false}
  quantities:
    cost: {per: {fail: failure_cost, pm: 1}, better: lower}
checks:
  - {quantity: cost, optimum: T, value: none, between: [0, 100], tolerance: 5%%}
`

// PM can save about 1% of the cost of cheap failures, and most of that of dear ones.
func TestNoPMOnADescribedSystemIsJudgedByItsLoss(t *testing.T) {
	if testing.Short() {
		t.Skip("slow: simulates grids of a described system")
	}
	for _, c := range []struct {
		timing      string
		failureCost float64
		want        compare.Verdict
	}{
		{"rate: 1 / T", 5, compare.Agrees},
		{"rate: 1 / T", 100, compare.Differs},
		{"after: exponential(mean=T)", 5, compare.Agrees},
		{"after: exponential(mean=T)", 100, compare.Differs},
		{"after: T", 100, compare.Differs},
	} {
		r, err := runText(t.Context(), fmt.Sprintf(wearingPart, c.failureCost, c.timing))
		if err != nil {
			t.Fatal(err)
		}
		p := r.Scenarios[0].Checks[0].Points[0]
		const simulated = 0.02 // the precision of a grid's level
		if p.Verdict != c.want || !(math.Abs(float64(p.Optimum.ValueAtClaimed)*20/c.failureCost-1) <= simulated) {
			t.Errorf("%+v: %s, at a cost of %v. %s", c, p.Verdict, p.Optimum.ValueAtClaimed, p.Reason)
		}
	}
}

func TestASearchKeepsToWhatADescribedParameterCanBe(t *testing.T) {
	const coin = `
parameters: {p: 0.3, x: -2}
model:
  state: {up: true}
  events: {toss: {rate: 1, then: up = chance(p)}}
  quantities:
    heads: {average: up, better: higher}
    cost: {average: 1 + (x + 1)^2 * up, better: lower}
checks:
  - `
	_, err := runText(t.Context(), coin+"{quantity: heads, optimum: p, value: 1}")
	if err == nil || !strings.Contains(err.Error(), "between") {
		t.Errorf("a search that runs into a chance above 1 gives: %v", err)
	}
	for check, want := range map[string]float64{
		"{quantity: heads, optimum: p, value: 1, between: [0, 1], tolerance: 0.001, against: exact}": 1,
		"{quantity: cost, optimum: x, value: -1, against: exact}":                                    -1,
	} {
		r, err := runText(t.Context(), coin+check)
		if err != nil {
			t.Fatal(err)
		}
		p := r.Scenarios[0].Checks[0].Points[0]
		if p.Verdict != compare.Agrees || math.Abs(float64(p.Optimum.ExactArgument)-want) > 1e-4 {
			t.Errorf("%s: %s, with the best at %v", check, p.Verdict, p.Optimum.ExactArgument)
		}
	}
}
