package markov_test

import (
	"encoding/csv"
	"math"
	"os"
	"path/filepath"
	"slices"
	"strconv"
	"strings"
	"testing"

	"github.com/mcvalidate/mcvalidate/internal/markov"
	"github.com/mcvalidate/mcvalidate/internal/scenario"
	"github.com/mcvalidate/mcvalidate/internal/system"
	"github.com/mcvalidate/mcvalidate/model"
)

const published = "../../tools/bench/chains/"

func must[T any](value T, err error) T {
	if err != nil {
		panic(err)
	}
	return value
}

func load(t testing.TB, path, quantity string, pairs ...string) *system.Instance {
	p := must(must(scenario.LoadParameters(path, nil)).WithPairs(pairs...))
	bound := must(system.Bind(t.Context(), p.Model.Description, p.Scope()))
	return bound.Instance(slices.Index(p.Model.QuantityNames(), model.Quantity(quantity)))
}

// describe makes a system of its state, its events, one a line, and its quantity. The first event is on line 4.
func describe(t testing.TB, state, events, quantity string) *system.Instance {
	text := "model:\n  state: {" + state + "}\n  events:\n"
	for event := range strings.Lines(strings.TrimSpace(events)) {
		text += "    " + strings.TrimSpace(event) + "\n"
	}
	text += "  quantities:\n    q: {" + quantity + "}\n"
	path := filepath.Join(t.TempDir(), "s.yaml")
	if err := os.WriteFile(path, []byte(text), 0o600); err != nil {
		t.Fatal(err)
	}
	return load(t, path, "q")
}

func TestPublishedValues(t *testing.T) {
	rows := must(csv.NewReader(strings.NewReader(string(must(os.ReadFile(published + "values.csv"))))).ReadAll())
	for _, row := range rows[1:] {
		t.Run(strings.Join(row[:3], " "), func(t *testing.T) {
			states := must(strconv.Atoi(row[5]))
			if testing.Short() && states > 20_000 {
				t.Skip("slow: a large chain")
			}
			in := load(t, published+row[0], row[1], strings.Fields(row[2])...)
			want, tolerance := must(strconv.ParseFloat(row[3], 64)), must(strconv.ParseFloat(row[4], 64))
			got := must(markov.Solve(t.Context(), in, markov.Options{}))
			if !(math.Abs(got.Value-want) <= tolerance*want && got.Bound <= 1e-8*want) || got.Warnings != nil {
				t.Errorf("got %+v, want %v", got, want)
			}
			if in.LongRun() && got.States != states {
				t.Errorf("found %d states, want %d", got.States, states)
			}
		})
	}
}

func BenchmarkPublished(b *testing.B) {
	for _, task := range []string{
		"cluster below_premium N=128", "cluster ever_below_minimum N=16", "tandem customers capacity=255",
	} {
		b.Run(task, func(b *testing.B) {
			parts := strings.Fields(task)
			in := load(b, published+parts[0]+".yaml", parts[1], parts[2])
			for b.Loop() {
				must(markov.Solve(b.Context(), in, markov.Options{}))
			}
		})
	}
}

const unit = `
	fail: {when: up, rate: 1, then: up = false}
	mend: {when: not up, after: exponential(mean=0.25), then: up = true}`

func TestRulesAgainstClosedForms(t *testing.T) {
	const tick = "tick: {when: not done, rate: 2, then: done = true}\n"
	for _, c := range []struct {
		name, state, events, quantity string
		want                          float64
	}{
		{"long run", "up: true", unit, "average: up", 0.8},
		{"at a time", "up: true", unit, "final: up, at: 0.5", 0.8 + 0.2*math.Exp(-2.5)},
		{"at the start", "up: true", unit, "final: 3 * up, at: 0", 3},
		{"average up to a time", "up: true", unit, "average: up, at: 2", 0.8 - 0.02*math.Expm1(-10)},
		{"losses", "up: true", unit, "average: 2 * up - 1, per: {fail: -3}", 0.6 - 2.4},
		{"over an event", "up: true", unit, "average: not up, over: fail", 0.25},
		{"until an event", "up: true", unit, "total: 1, until: mend", 1.25},
		{"until or at", "up: true", unit, "total: 1, until: not up, at: 2", -math.Expm1(-2)},
		{"final and per", "up: true", unit, "final: up, per: {fail: 5}, until: not up, at: 1",
			math.Exp(-1) - 5*math.Expm1(-1)},
		{"until at the start", "up: true", unit, "final: 7 * up, until: up", 7},
		{"no time until the start", "up: true", unit, "total: 1, until: up", 0},
		{"random first value", "up: chance(0.3)", unit, "total: 1, until: not up", 0.3},
		{"a rate with a numerical error", "done: false", "tick: {rate: 'integral(x, 0, 1, sqrt(x))', then: done = true}",
			"total: 1, until: done", 1.5},
		{"speed", "n: 0", "step: {after: exponential(mean=2), speed: n + 1, then: n += 1}", "total: 1, until: n == 2", 3},
		{"an event that changes nothing", "up: true", unit + "\nlook: {rate: 7, then: restart mend}", "per: {look: up}", 5.6},
		{"a counter for another quantity", "up: true, n: 0", unit + "\ncount: {rate: 1, then: n += 1}", "average: up", 0.8},
		{"fractions and negative values", "x: -0.5", "flip: {rate: 'if(x < 0, 1, 3)', then: x = 1 - x}",
			"average: x^2", 0.75},
		{"chance in per", "up: true", unit, "per: {fail: 'if(chance(0.25), 4, -1) * chance(0.5)'}", 0.1},
		{"chance in a chance", "up: true", unit, "per: {fail: 'chance(0.25 + 0.5 * chance(0.5))'}", 0.4},
		{"two closed classes", "n: 0", "go: {when: n == 0, rate: 1, then: 'n = if(chance(0.25), 1, 2)'}\n" +
			"swing: {when: n >= 2, rate: n, then: n = 5 - n}\nstay: {rate: 1, then: n += 0}", "average: n", 0.25 + 0.75*2.4},
		{"immediate events in their order", "done: false, n: 0", tick +
			"late: {when: n == 1, then: n = 10 * n + 4}\n" +
			"each: {for: i in 1..2, when: done and n < 100, then: n = 10 * n + i}", "final: n, until: done", 141},
		{"a state that lasts no time", "up: true, spares: 2", "fail: {when: up, rate: 1, then: up = false}\n" +
			"swap: {when: not up and spares > 0, then: [spares -= 1, up = true]}", "total: 1, until: not up", 3},
		{"per of immediate events, at the start too", "done: false, n: 3", tick +
			"drain: {when: n > done * -1, then: n -= 1}", "per: {drain: n + 1}, at: 1", 9 - math.Expm1(-2)},
		{"until an event, and what follows at once", "done: false, n: 0", tick +
			"then: {when: done and n < 3, then: n += 1}", "final: n, until: tick", 3},
		{"a retry until it works", "done: false, ok: false", tick +
			"try: {when: done and not ok, then: ok = chance(0.125)}", "per: {try: 1}, until: ok", 8},
		{"a gambler's ruin in one instant", "n: 3", "bet: {when: n > 0 and n < 10, then: 'n += 2 * chance(0.5) - 1'}",
			"final: n == 10, per: {bet: 1}, at: 1", 21.3},
		{"many coins in a loop", "n: 0, done: false", "shock: {rate: 1, then: [done = true, " +
			"{for: j in 1..100, then: {if: chance(0.5), then: n += 1}}]}", "final: n == 100, until: done", math.Ldexp(1, -100)},
		{"many coins in a sum", "n: 60, done: false",
			"shock: {rate: 1, then: [done = true, 'n = sum(j, 1, n, chance(0.25))']}",
			"final: n^2, per: {shock: 'sum(j, 1, 80, chance(0.5))'}, until: done", 225 + 11.25 + 40},
		{"a random index", "'x[2]': 0, done: false", "hit: {rate: 1, then: ['x[1 + chance(0.75)] = 4', done = true]}",
			"final: 'x[2]', until: done", 3},
	} {
		t.Run(c.name, func(t *testing.T) {
			got, err := markov.Solve(t.Context(), describe(t, c.state, c.events, c.quantity), markov.Options{})
			size := math.Abs(c.want)
			withinBound := math.Abs(got.Value-c.want) <= got.Bound+4e-16*size && got.Bound <= 1e-8*size
			if err != nil || !withinBound || got.Warnings != nil {
				t.Errorf("got %+v, %v; want %v", got, err, c.want)
			}
		})
	}
}

func TestProbabilityNearOneKeepsItsComplement(t *testing.T) {
	in := describe(t, "'up[15]': true", "fail: {for: i in 1..15, when: 'up[i]', rate: 0.25, then: 'up[i] = false'}\n"+
		"mend: {for: i in 1..15, when: 'not up[i]', rate: 1, then: 'up[i] = true'}", "average: 'sum(i, 1, 15, up[i]) > 0'")
	got := must(markov.Solve(t.Context(), in, markov.Options{}))
	if !(math.Abs(1-got.Value-math.Pow(0.2, 15)) <= got.Bound && got.Bound < 1e-15) {
		t.Errorf("got %+v", got)
	}
}

func TestWhatStandsInTheWayIsNamed(t *testing.T) {
	const grow = "come: {rate: 1, then: n += 1}\n"
	for _, c := range []struct{ state, events, quantity, line, want string }{
		{"n: 0", "come: {after: 'weibull(shape=2, scale=1)', then: n = 1}\ngo: {when: n == 1, after: 3, then: n = 0}",
			"average: n", "4", "come and go run at the same time"},
		{"n: 0", "test: {after: 5, then: n = 0}\nfail: {rate: 1, then: n = 1}\nmend: {when: n == 1, after: 3, then: n = 0}",
			"average: n", "4", "test and mend have delays that chance starts or stops apart"},
		{"n: 0", "go: {after: exponential(mean=1) + exponential(mean=1), then: n = 1}",
			"average: n", "4", "more than one draw"},
		{"n: 0", "go: {after: 2, speed: n + 1, then: n = 1}", "average: n", "4", "a speed that follows the state"},
		{"n: 0", "a: {after: 1, then: n = 1}\nb: {after: sqrt(2), then: n = 0}", "average: n", "7", "do not repeat within"},
		{"n: 1", "wear: {rate: now, then: n = 2}", "average: n", "6", "now, which flows and never begins again"},
		{"n: 1", "wear: {rate: 1, then: n = now}", "final: n^2, at: 1", "4", "what it does reads what flows"},
		{"n: 1", "wear: {rate: 1, then: n = exponential(mean=1)}", "average: n", "4", "n depends on a draw"},
		{"up: true", unit, "per: {fail: exponential(mean=1)^2}", "7", "not linear in its draws"},
		{"up: true", unit, "average: up, until: mend", "7", "an average with until"},
		{"up: true", unit, "average: up, at: 0", "7", "over no time"},
		{"up: true", unit + "\nnever: {rate: 0}", "average: up, over: never", "8", "nothing can be divided by 0"},
		{"up: true", unit, "final: up, until: up > 1", "7", "its final value then goes on changing"},
		{"up: true", unit, "total: up - 0.5, until: up > 1", "7", "both gains and losses"},
		{"n: 0", "go: {rate: 1.5 - n, then: n += 1}", "average: n", "4", "the rate of go comes to -0.5"},
		{"n: 0", "go: {rate: n / n, then: n += 1}", "average: n", "4", "NaN"},
		{"n: 0", "go: {rate: 1e300, then: n = 1}", "average: n", "6", "the limit is 1e290"},
		{"n: 0", "go: {rate: 1 / n, then: n += 1}", "average: n", "4", "must be finite"},
		{"n: 0", "go: {rate: 1, then: n += 1 + chance(n)}", "average: n", "4", "its probability is 3"},
		{"n: 1, 'x[2]': 0", "go: {rate: 1, then: ['x[n] = 1', n += 1]}",
			"average: 'x[1]'", "4", "the state is n = 3, x = [1, 1]"},
		{"n: 0", "spin: {then: n = 1 - n}", "average: n", "4", "spin is among over a million events"},
		{"n: 0", "spin: {then: n = chance(0.5)}", "average: n", "4", "spin is among over a million events"},
		{"'x[9]': false, n: 0", grow + "flip: {for: i in 1..9, rate: 1, then: 'x[i] = not x[i]'}",
			"average: 'n + x[1]'", "7", "the variable that grows is n,"},
		{"n: 0, 'x[30]': false", "turn: {rate: 1, then: n = 3 - n}\n" +
			"flip: {for: i in 1..30, rate: 1, then: 'x[i] = not x[i]'}",
			"average: 'n + x[1]'", "7", "the variable that grows is x,"},
	} {
		t.Run(c.want, func(t *testing.T) {
			_, err := markov.SolveWithin(t.Context(), describe(t, c.state, c.events, c.quantity), 50_000, 1e9)
			if err == nil || !strings.Contains(err.Error(), "s.yaml:"+c.line+":") || !strings.Contains(err.Error(), c.want) {
				t.Errorf("got %v", err)
			}
		})
	}
}

func TestWarnings(t *testing.T) {
	instance := describe(t, "up: true", "fail: {when: up, rate: 1, then: up = false}", "average: up")
	got := must(markov.Solve(t.Context(), instance, markov.Options{}))
	wantWarnings := []string{"all that q depends on can come to a stop, in the state up = false"}
	if got.Value != 0 || !slices.Equal(got.Warnings, wantWarnings) {
		t.Errorf("a system that stops gave %+v", got)
	}
	in := load(t, published+"cluster.yaml", "repairs", "N=2")
	got = must(markov.SolveWithin(t.Context(), in, markov.MaxStates, 1e6))
	if len(got.Warnings) != 1 ||
		!strings.Contains(got.Warnings[0], "could not be reached") ||
		math.Abs(got.Value-17.36977828) > got.Bound {
		t.Errorf("too little work gave %+v", got)
	}
}
