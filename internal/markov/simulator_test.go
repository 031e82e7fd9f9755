package markov_test

import (
	"fmt"
	"math"
	"strings"
	"testing"

	"pgregory.net/rapid"

	"github.com/mcvalidate/mcvalidate/compare"
	"github.com/mcvalidate/mcvalidate/internal/markov"
	"github.com/mcvalidate/mcvalidate/sim"
)

// drawSystem draws a small chain on two counters from 0 to 2 and a flag. Its immediate events always come to
// an end, and the event "reset" gives it one closed class, in which the until holds.
func drawSystem(t *rapid.T) (state, events, quantity string) {
	pick := func(label string, choices ...string) string { return rapid.SampledFrom(choices).Draw(t, label) }
	condition := func() string { return pick("condition", "true", "a < 2", "b > 0", "a != b", "a + b < 3") }
	statement := func() string {
		return pick("statement",
			"a = min(a + 1, 2)", "b = min(b + 1, 2)", "a = max(a - 1, 0)",
			"b = 2 - b", "a = b", "restart reset",
			"busy = true", "busy = chance(0.5)", "b = chance(0.3) + chance(0.6)",
			"{if: chance(0.2 + a / 4), then: a = 0, else: b = 1}",
			"{for: j in 1..b, then: {if: chance(0.4), then: b -= 1}}")
	}
	amount := func() string { return pick("amount", "1", "a", "a + 2 * b - 1.5", "a == b", "(b + 1) / (a + 1)") }

	state = pick("state",
		"a: 0, b: 0, busy: false", "a: 1 * chance(0.5), b: 2 - a, busy: true", "a: 1, b: 1, busy: chance(0.3)")
	lines := []string{
		"reset: {rate: 0.5, then: [a = 2, b = 0]}",
		fmt.Sprintf("rush: {when: busy and %s, then: [%s, busy = %s]}",
			condition(), statement(), pick("again", "false", "chance(0.5)")),
		"calm: {for: i in 1..2, when: busy and a >= i - 1, then: [b = i, busy = false]}",
	}
	for k := range rapid.IntRange(1, 3).Draw(t, "events") {
		timing := pick("timing", "rate: 1", "rate: i + a", "rate: b / 2",
			"after: exponential(mean=i)", "after: exponential(mean=2), speed: a + b")
		lines = append(lines, fmt.Sprintf("e%d: {for: i in 1..2, when: %s, %s, then: [%s, %s]}",
			k, condition(), timing, statement(), statement()))
	}
	lines = rapid.Permutation(lines).Draw(t, "order")

	per := pick("per", "", "", ", per: {e0: i + a}", ", per: {rush: 1, calm: -i}", ", per: {reset: 1 + chance(0.5) * b}")
	until := "until: " + pick("until", "a == 2 and not busy", "a == 2", "reset")
	quantity = pick("kind",
		"average: %s", "average: %s, over: reset", "average: %s, at: 2", "total: %s, at: 3", "final: %s, at: 0.7",
		"total: %s, "+until, "final: %s, "+until, "total: %s, at: 1.5, "+until, "final: %s, at: 1.5, "+until,
		"total: %s, at: 4, over: reset")
	return state, strings.Join(lines, "\n"), fmt.Sprintf(quantity, amount()) + per
}

// The solver and the simulator share the description, and no rule of time.
func TestSolverAgreesWithSimulator(t *testing.T) {
	// With rapid's 100 systems, a run raises a false alarm once in 100,000.
	options := compare.Options{Seed: 1, Workers: 1, Confidence: 1 - 1e-7, MaxReplications: 20_000}
	systems, sharp := 0, 0
	rapid.Check(t, func(r *rapid.T) {
		state, events, quantity := drawSystem(r)
		in := describe(t, state, events, quantity)
		exact := must(markov.Solve(t.Context(), in, markov.Options{}))
		got := must(compare.Measure(t.Context(), must(sim.Described(t.Context(), in, "random", sim.Plain)), options, 0))
		if got.Doubt == "" && !(got.Low <= exact.Value+exact.Bound && exact.Value-exact.Bound <= got.High) {
			r.Errorf("state: %s\n%s\nq: %s\nthe solver gave %+v, and the simulator %+v", state, events, quantity, exact, got)
		}
		systems++
		if got.Doubt == "" && got.High-got.Low < 0.2*max(math.Abs(exact.Value), 1) {
			sharp++
		}
	})
	if 4*sharp < 3*systems {
		t.Errorf("only %d of %d simulations could have shown an error of a tenth", sharp, systems)
	}
}
