package system_test

import (
	"fmt"
	"slices"
	"strings"
	"testing"

	"github.com/mcvalidate/mcvalidate/internal/scenario"
	"github.com/mcvalidate/mcvalidate/internal/system"
)

// analyze takes a model that lacks only its quantities, and one of those.
func analyze(t *testing.T, model, quantity string) *system.Analysis {
	t.Helper()
	at, err := scenario.ParseParameters("test.yaml", model+"\n  quantities: {q: {"+quantity+"}}")
	if err != nil {
		t.Fatal(err)
	}
	bound, err := system.Bind(t.Context(), at.Model.Description, at.Scope())
	if err != nil {
		t.Fatal(err)
	}
	return system.Analyze(bound.Instance(0))
}

const workshop = `
model:
  state: {down: 0, wear: 0, bill: 0}
  events:
    fail: {when: down < 2, rate: 1, then: [down += 1, "wear = uniform(low=0, high=3)"]}
    mend: {when: down > 0, after: 1, then: [down -= 1, {if: wear > 2, then: bill += 10}]}
    flood: {when: down == 3, rate: 1, then: down = 0}`

func TestTheWaysOfASystem(t *testing.T) {
	var got []string
	for _, way := range analyze(t, workshop, "final: bill, at: 10").Ways {
		text := way.String()
		for i, holds := range []bool{!way.Possible, !way.Steers, way.Continuous} {
			if holds {
				text += []string{", impossible", ", only earns", ", continuous"}[i]
			}
		}
		got = append(got, text)
	}
	want := []string{
		"the event fail",
		"the event mend",
		"the event flood, impossible",
		"down < 2 being false",
		"down < 2 being true",
		"down > 0 being false",
		"down > 0 being true",
		"wear > 2 being false, only earns, continuous",
		"wear > 2 being true, only earns, continuous",
		"down == 3 being false",
		"down == 3 being true, impossible",
	}
	if !slices.Equal(got, want) {
		t.Errorf("got\n%s\nwant\n%s", strings.Join(got, "\n"), strings.Join(want, "\n"))
	}
}

func TestTheSureRangesOfASystem(t *testing.T) {
	a := analyze(t, workshop, "final: bill, at: 10")
	var got []string
	for _, v := range a.Variables {
		got = append(got, fmt.Sprintf("%s %v..%v", v.Name, a.Sure.Of(v).Low, a.Sure.Of(v).High))
	}
	if want := []string{"down 0..2", "wear 0..3", "bill 0..+Inf"}; !slices.Equal(got, want) {
		t.Errorf("got %q, want %q", got, want)
	}
}

// spell writes each instance as the names of its events.
func spell(p system.Part) string {
	var names []string
	if p.Join == system.Alone {
		for _, event := range p.Instance.Events {
			names = append(names, event.Name.Text)
		}
		return strings.Join(names, " ")
	}
	for _, operand := range p.Operands {
		names = append(names, spell(operand))
	}
	joins := map[system.Join]string{system.Sum: "sum", system.Product: "product", system.Opposite: "not"}
	return joins[p.Join] + "(" + strings.Join(names, ", ") + ")"
}

func TestAQuantityIsTakenApartOnlyWhereItsPartsAreIndependent(t *testing.T) {
	// p and r fail for good, s and u are mended, and v fails sooner once p has.
	const plant = `
model:
  state: {p: false, r: false, s: false, u: false, v: false}
  events:
    P: {rate: 1, then: p = true}
    R: {rate: 1, then: r = true}
    S: {rate: 1, then: s = not s}
    U: {rate: 1, then: u = not u}
    V: {rate: 1 + p, then: v = true}`
	for quantity, want := range map[string]string{
		"final: p and r, at: 1":                 "product(P, R)",
		"final: p or r, at: 1":                  "not(product(not(P), not(R)))",
		"final: p and v, at: 1":                 "P V",
		"final: p and r and v, at: 1":           "product(R, P V)",
		"final: s and u, at: 1":                 "product(S, U)",
		"final: s or u, until: s or u, at: 1":   "not(product(not(S), not(U)))",
		"final: s and u, until: s and u, at: 1": "S U", // both must be down at the same time
		"final: s, until: u, at: 1":             "S U",
		"average: s and u":                      "product(S, U)",
		"total: s + 2 * u, at: 1":               "sum(S, U)",
		"per: {S: 1, U: 5}":                     "sum(S, U)",
		"per: {S: u}":                           "S U",
		"average: s, over: U":                   "S U",
		"total: 1, until: p or r":               "P R",
	} {
		if got := spell(analyze(t, plant, quantity).Parts()); got != want {
			t.Errorf("%s: got %s, want %s", quantity, got, want)
		}
	}
}
