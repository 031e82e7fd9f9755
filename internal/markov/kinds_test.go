package markov_test

import (
	"errors"
	"fmt"
	"math"
	"strings"
	"testing"

	"pgregory.net/rapid"

	"github.com/mcvalidate/mcvalidate/internal/markov"
)

// This file is about the systems that are Markov chains but for one thing.

// withFlow lets describe write a flow after the state.
func withFlow(state, flow string) string { return state + "}\n  flow: {" + flow }

func covers(got markov.Result, want, slack float64) bool {
	return got.Value == want || math.Abs(got.Value-want) <= got.Bound+slack*math.Abs(want)
}

func TestEachKindAgainstClosedForms(t *testing.T) {
	const hidden = "fail: {rate: 0.5, then: down = true}\n"
	e := math.Exp
	for _, c := range []struct {
		name, state, events, quantity string
		want                          float64
	}{
		{"a test at the horizon counts", "down: false", hidden + "test: {after: 0.1, then: down = false}",
			"final: down, at: 0.7", 0},
		{"ten steps tie with one, in their order", "n: 0", "slow: {after: 1, then: n *= 2}\nfast: {after: 0.1, then: n += 1}",
			"final: n^2, at: 1", 19 * 19},
		{"a restart on the calendar", "n: 0", "a: {after: 3, then: n += 1}\nb: {after: 5, then: restart a}",
			"per: {a: 1}", 0.2},
		{"a start that waits for the time", "down: false", hidden + "test: {when: now >= 3, after: 2, then: down = false}",
			"average: down", e(-1)},
		{"a delay of 0 lasts no time", "down: false", hidden + "mend: {when: down, after: 0, then: down = false}",
			"final: down, until: down, at: 3", 0},
		{"a constant speed", "n: 0", "step: {after: 3, speed: 2, then: n = 1}", "total: 1, until: n == 1", 1.5},
		{"a trillion periods", "down: false", "fail: {rate: 1e-9, then: down = true}\ntest: {after: 1e-3}",
			"final: down, per: {test: 0}, at: 1e9", -math.Expm1(-1)},
		{"a stiff repair between tests", "n: 0", "fail: {when: n == 0, rate: 1e-9, then: n = 1}\n" +
			"mend: {when: n == 1, rate: 1e6, then: n = 0}\ntest: {after: 1e4, then: n = 0}", "average: n", 1e-15 * (1 - 1e-10)},
		{"tests that a failure stops", "down: false", hidden + "test: {when: not down, after: 1}", "per: {test: 1}, at: 1e9",
			1 / math.Expm1(0.5)},
		{"a law that reads the state at its start", "n: 1", "grow: {when: n == 1, rate: 1, then: n = 2}\n" +
			"ring: {when: n < 3, after: 'uniform(low=0, high=2 * n)', then: n = 3}", "per: {ring: 1}, at: 0.5", 0.25},
		{"a replacement at an age", "n: 0", "go: {after: 'min(weibull(shape=2, scale=1), 1)', then: n = 1}",
			"total: 1, until: n == 1", math.Sqrt(math.Pi) / 2 * math.Erf(1)},
		{"an atom at the horizon counts", "n: 0", "go: {after: 'min(exponential(mean=1), 1)', then: n = 1}",
			"final: n, at: 1", 1},
		{"a pole past a shift", "n: 0", "go: {after: 'weibull(shape=0.5, scale=1, location=2)', then: n = 1}",
			"final: n, at: 3", -math.Expm1(-1)},
		{"a heavy tail", "n: 0", "go: {after: 'lognormal(mu=0, sigma=3)', then: n = 2}\n" +
			"flip: {when: n < 2, rate: 100, then: n = 1 - n}", "total: 1, until: n == 2", e(4.5)},
		{"a short stay after a narrow law", "n: 0",
			"go: {after: 'if(n == 0, normal(mean=100, sd=0.01), 0.1)', then: n = 1 - n}", "total: n, at: 350", 0.3},
		{"a hazard with a pole", "down: false",
			"fail: {rate: 'weibull(shape=0.3, scale=1e40).hazard(now)', then: down = true}",
			"final: down, at: 1", -math.Expm1(-1e-12)},
		{"a narrow peak in a rate", "down: false", "fail: {rate: 'exp(-((now - 700) / 0.001)^2)', then: down = true}",
			"final: down, at: 1000", -math.Expm1(-0.001 * math.Sqrt(math.Pi))},
		{"a window in an amount", "n: 0", "call: {rate: 2}", "per: {call: 'mod(now, 10) < 0.001'}, at: 995", 0.2},
		{"a discount", "n: 0", "call: {rate: 2}", "per: {call: exp(-now)}, at: 3", -2 * math.Expm1(-3)},
		{"a final value that flows", "down: false", hidden, "final: exp(-now), until: down, at: 2", (1 + 2*e(-3)) / 3},
		{"a rate that turns at an age", withFlow("down: false, age: 0", "age: 2"),
			"fail: {when: age > 1, rate: 1, then: down = true}", "total: 1, until: down", 1.5},
		{"a total that flows", withFlow("up: true, idle: 0", "idle: not up"), unit, "final: idle, at: 2",
			0.4 + 0.04*math.Expm1(-10)},
		{"a total of draws", "bill: 1", "call: {rate: 2, then: 'bill = bill + 3 * gamma(shape=2, scale=2) - 1'}",
			"final: bill / 2, at: 5", 55.5},
		{"the time as a total", "down: false", hidden, "final: now, until: down", 2},
		{"an endless loss", "up: true", unit, "per: {fail: -1}, until: up > 1", math.Inf(-1)},
		{"an endless calendar", "n: 0", "test: {after: 1}", "per: {test: 1}, until: n > 0", math.Inf(1)},
		{"a vote among a thousand", "'down[1000]': chance(1e-9)", "never: {after: inf}",
			"final: 'sum(i, 1, 1000, down[i]) >= 2', at: 1", 499500e-18 * (1 - 998*2e-9/3)},
		{"calendars of two lengths", "'down[12]': false", "fail: {for: i in 1..12, rate: 1e-12, then: 'down[i] = true'}\n" +
			"test: {for: i in 1..12, after: '2 + mod(i, 2)', then: 'down[i] = false'}",
			"average: 'sum(i, 1, 6, down[2 * i] and down[2 * i - 1]) > 0'", 6e-24 * (1.5 + 1.0/12)},
	} {
		t.Run(c.name, func(t *testing.T) {
			got, err := markov.Solve(t.Context(), describe(t, c.state, c.events, c.quantity), markov.Options{})
			if err != nil || !covers(got, c.want, 1e-11) || got.Bound > 1e-6*math.Abs(c.want)+1e-20 || got.Warnings != nil {
				t.Errorf("got %+v, %v; want %v", got, err, c.want)
			}
		})
	}
}

func logUniform(t *rapid.T, label string, low, high float64) float64 {
	return low * math.Pow(high/low, float64(rapid.IntRange(0, 1000).Draw(t, label))/1000)
}

// A Gamma delay of a whole shape is a row of exponential phases, which the solvers of plain chains take.
func TestOneClockAgreesWithItsPhases(t *testing.T) {
	rapid.Check(t, func(r *rapid.T) {
		units, phases := rapid.IntRange(1, 3).Draw(r, "units"), rapid.IntRange(2, 5).Draw(r, "phases")
		pace, upset := logUniform(r, "pace", 0.1, 100), rapid.SampledFrom([]float64{0, 0.3}).Draw(r, "upset")
		fail := fmt.Sprintf("fail: {when: n < %d, rate: %v, then: n += 1}\n", units, logUniform(r, "rate", 1e-5, 1))
		horizon := fmt.Sprint(logUniform(r, "at", 1, 1e4))
		quantity := strings.NewReplacer("DOWN", fmt.Sprint("n == ", units), "HORIZON", horizon).
			Replace(rapid.SampledFrom([]string{"average: DOWN", "total: 1, until: DOWN", "final: DOWN, at: HORIZON",
				"total: DOWN, at: HORIZON", "final: DOWN, until: DOWN, at: HORIZON"}).Draw(r, "quantity"))
		got := must(markov.Solve(t.Context(), describe(t, "n: 0", fail+fmt.Sprintf(
			"mend: {when: n > 0, after: 'gamma(shape=%d, rate=%v)', then: n -= 1}\nupset: {rate: %v, then: restart mend}",
			phases, pace, upset), quantity), markov.Options{}))
		want := must(markov.Solve(t.Context(), describe(t, "n: 0, phase: 0", fail+fmt.Sprintf(
			"step: {when: n > 0, rate: %v, then: [phase += 1, {if: phase == %d, then: [phase = 0, n -= 1]}]}\n"+
				"upset: {rate: %v, then: phase = 0}", pace, phases, upset), quantity), markov.Options{}))
		if !covers(got, want.Value, want.Bound/want.Value) || got.Bound > 1e-6*want.Value {
			r.Errorf("%s: got %+v, and by phases %+v", quantity, got, want)
		}
	})
}

// A unit that ages between renewals has the survival of its cumulative hazard.
func TestCalendarsAndHazardsAgainstCumulativeHazards(t *testing.T) {
	rapid.Check(t, func(r *rapid.T) {
		shape := rapid.SampledFrom([]float64{0.5, 1, 1, 1.7, 4}).Draw(r, "shape")
		period, turns := logUniform(r, "period", 1e-2, 1e4), logUniform(r, "turns", 0.1, 1e7)
		scale := period / math.Pow(logUniform(r, "hazard", 1e-15, 1)/max(turns, 1), 1/shape)
		whole, rest := math.Floor(turns), period*turns-period*math.Floor(turns)
		want := -math.Expm1(-whole*math.Pow(period/scale, shape) - math.Pow(max(rest, 0)/scale, shape))
		events := fmt.Sprintf("fail: {rate: 'weibull(shape=%v, scale=%v).hazard(age)', then: down = true}\n"+
			"renew: {after: %v, then: age = 0}", shape, scale, period)
		in := describe(t, withFlow("down: false, age: 0", "age: 1"), events, fmt.Sprint("final: down, at: ", period*turns))
		got := must(markov.Solve(t.Context(), in, markov.Options{}))
		if !covers(got, want, 1e-12) || got.Bound > 1e-6*want {
			r.Errorf("%s: got %+v, want %v", events, got, want)
		}
	})
}

// A gate is a formula with its value where the basic events are the bits of a number.
type gate struct {
	text  string
	holds func(events int) bool
}

func drawGate(t *rapid.T, events, depth int) gate {
	if depth == 0 {
		i := rapid.IntRange(0, events-1).Draw(t, "event")
		return gate{fmt.Sprintf("e[%d]", i+1), func(all int) bool { return all>>i&1 == 1 }}
	}
	a, b, c := drawGate(t, events, depth-1), drawGate(t, events, depth-1), drawGate(t, events, depth-1)
	return rapid.SampledFrom([]gate{
		{"(" + a.text + " or " + b.text + ")", func(e int) bool { return a.holds(e) || b.holds(e) }},
		{"(" + a.text + " and " + b.text + ")", func(e int) bool { return a.holds(e) && b.holds(e) }},
		{"(" + a.text + " and not " + b.text + ")", func(e int) bool { return a.holds(e) && !b.holds(e) }},
		{"(" + a.text + " + " + b.text + " + " + c.text + " >= 2)", func(e int) bool {
			return a.holds(e) && (b.holds(e) || c.holds(e)) || b.holds(e) && c.holds(e)
		}},
	}).Draw(t, "gate")
}

func TestFaultTreesAgainstEveryCombination(t *testing.T) {
	const events = 10
	rapid.Check(t, func(r *rapid.T) {
		top, rate, want := drawGate(r, events, 3), logUniform(r, "rate", 1e-7, 0.3), 0.0
		for all := range 1 << events {
			chance := 1.0
			for i := range events {
				chance *= []float64{math.Exp(-float64(i+1) * rate), -math.Expm1(-float64(i+1) * rate)}[all>>i&1]
			}
			if top.holds(all) {
				want += chance
			}
		}
		in := describe(t, "'e[10]': false", fmt.Sprintf("fail: {for: i in 1..10, rate: i * %v, then: 'e[i] = true'}", rate),
			"final: '"+top.text+"', at: 1")
		if got := must(markov.Solve(t.Context(), in, markov.Options{})); !covers(got, want, 1e-13) || got.Bound > 1e-8*want {
			r.Errorf("%s: got %+v, want %v", top.text, got, want)
		}
	})
}

func TestLimitsNameTheirCause(t *testing.T) {
	for _, c := range []struct{ state, events, quantity, want string }{
		{"'e[60]': chance(0.5)", "never: {after: inf}", "final: 'sum(i, 1, 60, sqrt(i) * e[i])^2', at: 1",
			"decision diagram"},
		{"n: 0", "come: {when: n < 3000, rate: 1e6, then: n += 1}\ngo: {after: 1, then: 'n = max(n - 1, 0)'}\n" +
			"leave: {rate: n * 1e3, then: n -= 1}", "average: n", "operations for an exact value"},
		{"n: 0", "fail: {rate: 1, then: n = 1}\nmend: {when: n == 1, after: 1e-3, then: n = 0}",
			"final: n, at: 1e9", "exact value"},
	} {
		t.Run(c.want, func(t *testing.T) {
			_, err := markov.Solve(t.Context(), describe(t, c.state, c.events, c.quantity), markov.Options{Seconds: 0.2})
			if !errors.As(err, new(markov.Obstacle)) || !strings.Contains(err.Error(), c.want) {
				t.Errorf("got %v", err)
			}
		})
	}
}
