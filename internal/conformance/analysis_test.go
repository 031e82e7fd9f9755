package conformance_test

import (
	"fmt"
	"strings"
	"testing"

	"pgregory.net/rapid"

	"github.com/mcvalidate/mcvalidate/internal/gsmp"
	"github.com/mcvalidate/mcvalidate/internal/system"
)

// drawBranchingText draws a system with all kinds of statement, whose guards bound some of its variables.
func drawBranchingText(t *rapid.T) string {
	pick := func(label string, from ...string) string { return rapid.SampledFrom(from).Draw(t, label) }
	steady := []string{"true", "n < 3", "n > 0", "n != 2", "n == m", "n + m <= 3", "m - n > 1", "not a[1]", "y < 0.5",
		"a[1] + a[2] == 2", "n > 1 and m < 2", "n >= 4 or a[2]", "n * m > 0", "y > n"}
	test := func() string {
		return pick("test", append(steady, "age > 1", "now < 2", "age <= 0.5 or n == 1")...)
	}
	act := func() string {
		return "'" + pick("act", "n += 1", "n -= 1", "n = 0", "m = n", "m = 3 - m", "m = min(m + 2, 5)", "n = mod(n + 1, 3)",
			"y *= -0.5", "y += uniform(low=-1, high=1)", "y = max(y, age)", "y = now", "age = 0", "age -= 1", "m = chance(0.5)",
			"a[1] = not a[1]", "a[1 + mod(n, 2)] = m > 0", "y = weights[1 + mod(m, 3)]", "n = if(a[2], n + 1, m)") + "'"
	}
	statement := func() string {
		switch pick("statement", "act", "act", "if", "for") {
		case "if":
			return fmt.Sprintf("{if: %q, then: [%s, %s], else: %s}", test(), act(), act(), act())
		case "for":
			return fmt.Sprintf("{for: 'j in 1..min(m, 3)', then: [%s, {if: %q, then: %s}]}", act(), test(), act())
		}
		return act()
	}
	var events []string
	for i := range rapid.IntRange(1, 4).Draw(t, "events") {
		timing := pick("timing", "after: 1", "after: 0.3 + abs(n)", "after: 'if(n == 0, 1, inf)'", "rate: 2",
			"rate: 'min(max(n, 0), 3)'", "after: 5, speed: 1 + 3 * (m > 0)", "after: 'uniform(low=0.2, high=6)'")
		events = append(events, fmt.Sprintf("e%d: {when: %q, %s, then: [%s, %s]}",
			i, test(), timing, statement(), statement()))
	}
	return fmt.Sprintf(`
parameters: {weights: [2, -1, 0.25]}
model:
  state: {n: 0, m: %s, y: 0, "a[2]": false, age: 0}
  flow: {age: %s}
  events: {%s}
  quantities: {q: {final: "n + m + y + age + a[1] + (%s)", at: 4%s}}`,
		pick("first", "0", "1", "chance(0.5)"), pick("flow", "1", "-1", "n"), strings.Join(events, ", "),
		test(), pick("until", "", "", ", until: n >= 2", ", until: m > n"))
}

func TestNoHistoryLeavesWhatTheAnalysisAllows(t *testing.T) {
	const histories = 20
	rapid.Check(t, func(t *rapid.T) {
		text := drawBranchingText(t)
		t.Log(text)
		a, playing := system.Analyze(instanceOf(caseOf(text, "q"))), false
		holds := func(slot int, x float64) {
			const rounding = 1e-9 // of what flows
			v := a.Variable(slot)
			sure := a.Sure.Of(v)
			if !sure.Holds(x) && !(v.Flows && sure.Low-rounding <= x && x <= sure.High+rounding) {
				t.Fatalf("%s is %v, outside %+v", v.Name, x, sure)
			}
		}
		takes := func(way int) {
			if playing && !a.Ways[way].Possible { // compiling evaluates some terms, in no state of the system
				t.Fatalf("%v is marked impossible, and has happened", a.Ways[way])
			}
		}
		h := gsmp.NewProbed(a.Instance, fairStream(), &tables, gsmp.Probe{
			Watch:  a.Watcher(takes),
			Fired:  func(clock int) { takes(a.WayOf(clock)) },
			Stored: func(slot int, _, value float64) { holds(slot, value) },
		})
		for range histories {
			playing = false
			h.Start()
			playing = true
			h.Finish()
			for _, v := range a.Variables {
				for member := range v.Size {
					holds(v.Slot+member, h.Get(v.Slot+member))
				}
			}
		}
	})
}
