package portrait

import (
	"fmt"
	"math"
	"reflect"
	"slices"
	"strings"
	"testing"

	"github.com/mcvalidate/mcvalidate/internal/catalog"
	"github.com/mcvalidate/mcvalidate/internal/results"
	"github.com/mcvalidate/mcvalidate/internal/scenario"
	"github.com/mcvalidate/mcvalidate/sim"
)

func must[T any](value T, err error) T {
	if err != nil {
		panic(err)
	}
	return value
}

// describe takes the keys of a model, with one quantity.
func describe(keys ...string) (catalog.Parameters, catalog.Quantity) {
	p := must(scenario.ParseParameters("test.yaml", "model:\n  "+strings.Join(keys, "\n  ")+"\n"))
	return p, p.Model.Quantities[0]
}

func telling(t *testing.T, keys ...string) *results.Portrait {
	t.Helper()
	p, q := describe(keys...)
	return Telling(t.Context(), p, q, 1)
}

func spell(h results.History) string {
	text := fmt.Sprintf("%g to %g", h.From, h.To)
	for _, row := range h.Events {
		text += fmt.Sprint("\n", row.Name, " ", row.Times)
	}
	for _, track := range h.Tracks {
		text += "\n" + track.Name
		for i, time := range track.Times {
			text += fmt.Sprintf(" %g:%g", time, track.Values[i])
		}
	}
	return text
}

func TestAHistoryThatCanBeFollowedOnPaper(t *testing.T) {
	h := telling(t, "state: {other: [idle], mode: [up, down], age: 0}", "flow: {age: 2 * (mode == up)}",
		"events: {fail: {when: age >= 6 and mode == up, then: mode = down}, "+
			"repair: {when: mode == down, after: 1, then: [mode = up, age = 0]}}",
		"quantities: {q: {total: 1, at: 6}}").History
	const want = `0 to 6
fail [3]
repair [4]
other 0:0
mode 0:0 3:1 4:0
age 0:0 3:6 4:6 4:0 6:4`
	if got := spell(h); got != want || !h.Ends || h.Number != 1 {
		t.Errorf("history %d, which ends: %v, is\n%s", h.Number, h.Ends, got)
	}
}

func TestTheStretchShowsARareEvent(t *testing.T) {
	for _, quantity := range []string{"{per: {rare: 1}}", "{per: {rare: 1}, at: 10}"} {
		h := telling(t, "events: {test: {after: 1}, rare: {rate: 0.004}}", "quantities: {q: "+quantity+"}").History
		if len(h.Events[1].Times) == 0 || len(h.Events[0].Times) > 30 || h.From == 0 && h.Number == 1 {
			t.Errorf("for %s, history %d is\n%s", quantity, h.Number, spell(h))
		}
	}
}

func TestAPortraitIsSmallWhateverTheSystem(t *testing.T) {
	var variables, events []string
	for i := range 40 {
		variables = append(variables, fmt.Sprintf("x%d[9]: 0", i))
		events = append(events, fmt.Sprintf("e%d: {rate: 1, then: x%[1]d[1] += 1}", i))
	}
	for name, keys := range map[string][]string{
		"many variables and events": {
			"state: {" + strings.Join(variables, ", ") + "}",
			"events: {" + strings.Join(events, ", ") + "}",
		},
		"a long array": {
			"state: {up[20000]: true}",
			"events: {fail: {for: i in 1..20000, after: 1, then: up[i] = not up[i]}}",
		},
		"an instant with no end": {"state: {n: 0}", "events: {start: {after: 1, then: n = 1}, " +
			"a: {when: n == 1, then: n = 2}, b: {when: n == 2, then: n = 1}}"},
		"a mistake in the run": {"state: {n: 0, x[3]: 0}", "events: {step: {rate: 1, then: [n += 1, x[n] = inf]}}"},
	} {
		p := telling(t, append(keys, "quantities: {q: {average: 1}}")...)
		if p == nil {
			t.Errorf("%s has no portrait", name)
			continue
		}
		size := len(must(results.Encode(p)))
		if size > 30_000 || len(p.History.Tracks) > results.MaxTracks || p.History.To == 0 {
			t.Errorf("%s takes %d bytes for %d tracks up to time %g", name, size, len(p.History.Tracks), p.History.To)
		}
	}
}

func TestALongArrayIsCounted(t *testing.T) {
	h := telling(t, "state: {up[10]: true, age[10]: 0}",
		"events: {fail: {for: i in 1..10, when: up[i], after: i, then: up[i] = false}}",
		"quantities: {q: {total: 1, at: 2}}").History
	got := spell(h)
	if !strings.Contains(got, "\nup: true 0:10 1:9 2:8\nage[1]") || !slices.Equal(h.Omitted, []string{"age"}) {
		t.Errorf("it omits %v of\n%s", h.Omitted, got)
	}
}

func TestTheChainOfImperfectCoverage(t *testing.T) {
	got := telling(t, "state: {working: 2, repairs: 0}",
		"events: {fail: {rate: working, then: [{if: chance(0.75), then: working -= 1, else: working = 0}]}, "+
			"repair: {when: working < 2, rate: 5, then: [working += 1, repairs += 1]}, idle: {rate: 1, then: working += 0}}",
		"quantities: {q: {total: 1, until: working == 0}}").Chain
	want := results.Chain{
		States: []results.State{
			{Values: "working = 2", First: true},
			{Values: "working = 1"},
			{Values: "working = 0", Last: true},
		},
		Transitions: []results.Transition{
			{From: 0, To: 2, Event: "fail", Rate: 0.5}, {From: 0, To: 1, Event: "fail", Rate: 1.5},
			{From: 1, To: 2, Event: "fail", Rate: 1}, {From: 1, To: 0, Event: "repair", Rate: 5},
		},
	}
	if !reflect.DeepEqual(got, want) {
		t.Errorf("the chain is %+v", got)
	}
}

func traceOf(t *testing.T, p catalog.Parameters, q catalog.Quantity) []sim.Step {
	t.Helper()
	steps, _, _, err := sim.Trace(t.Context(), must(must(p.Case(q)).Experiment(t.Context(), sim.Plain)), 5)
	if err != nil {
		t.Fatal(err)
	}
	return steps
}

// wantMarked checks that the first events that are drawn are those of the trace.
func wantMarked(t *testing.T, name string, h results.History, steps []sim.Step) {
	t.Helper()
	var times []float64
	for _, row := range h.Events {
		times = append(times, row.Times...)
	}
	slices.Sort(times)
	for i, step := range steps[:min(len(steps), 20)] {
		if i >= len(times) || math.Abs(times[i]-step.Time) > 1e-5*step.Time {
			t.Errorf("%s: %v is not drawn in\n%s", name, step, spell(h))
			return
		}
	}
}

func TestTheFirstHistoryIsTheTracedOne(t *testing.T) {
	p, q := describe("state: {n: 0}", "events: {come: {rate: 1, then: n += chance(0.5)}, "+
		"go: {when: n > 0, after: gamma(shape=2, scale=0.3), then: n -= 1}}", "quantities: {q: {average: n}}")
	wantMarked(t, "a queue", must(First(t.Context(), p, q, 5)).History, traceOf(t, p, q)[1:])
}

func TestEveryStepOfABuiltInTraceIsUnderstood(t *testing.T) {
	remarks := []string{"a crew starts", "the warm-up ends", "a second batch", "no draws are long enough"}
	wantTracks := map[string]string{
		"quasi-renewal": "failures so far", "k-out-of-m": "units failed", "virtual-age": "virtual age",
		"periodic-pm": "system", "imperfect-pm": "system", "minimal-repair": "system", "age-replacement": "system",
	}
	for _, m := range catalog.Models {
		p := must(m.Defaults().WithPairs(m.Example...))
		for i, q := range m.Quantities {
			steps := slices.DeleteFunc(traceOf(t, p, q), func(s sim.Step) bool {
				return slices.ContainsFunc(remarks, func(remark string) bool { return strings.HasPrefix(s.Event, remark) })
			})
			h := must(First(t.Context(), p, q, 5)).History
			wantMarked(t, fmt.Sprint(m.Name, " ", q.Name), h, steps)
			wanted := func(track results.Track) bool { return track.Name == wantTracks[m.Name] }
			if i == 0 && !slices.ContainsFunc(h.Tracks, wanted) {
				t.Errorf("%s lacks the track %q:\n%s", m.Name, wantTracks[m.Name], spell(h))
			}
		}
	}
}

func TestBuiltInHistoriesThatCanBeFollowedOnPaper(t *testing.T) {
	for command, want := range map[string]string{
		// The PM cuts the second repair short, and the next cycle follows.
		"periodic-pm lifetime=4 ratio=0.5 period=10 pm_time=1 repair_time=2": "system 0:0 4:1 6:0 8:1 9:2 10:0 14:1 16:0",
		"age-replacement lifetime=3 age=5 pm_time=1 repair_time=2":           "system 0:0 3:1 5:0 8:1 10:0",
		"virtual-age lifetime=power_law(alpha=1e-9,beta=2) time=10 cm_effect=abao pm=planned period=4 " +
			"pm_effect=ara1 pm_efficiency=0.5": "virtual age 0:0 4:4 4:2 8:6 8:4 10:6",
	} {
		arguments := strings.Fields(command)
		m := must(catalog.FindModel(arguments[0]))
		p := must(m.Defaults().WithPairs(arguments[1:]...))
		if got := spell(must(First(t.Context(), p, m.Quantities[0], 1)).History); !strings.Contains(got, want) {
			t.Errorf("%s lacks %s:\n%s", command, want, got)
		}
	}
}
