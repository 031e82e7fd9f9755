package scenario

import (
	"fmt"
	"math"
	"slices"
	"strings"
	"testing"

	"github.com/mcvalidate/mcvalidate/compare"
	"github.com/mcvalidate/mcvalidate/internal/lang"
	"github.com/mcvalidate/mcvalidate/internal/results"
	"github.com/mcvalidate/mcvalidate/sim"
)

// head takes ten lines, so the first check is on line 11.
const head = `title: Pump
model: periodic-pm
parameters:
  lifetime: gamma(shape=3, scale=3)
  ratio: 0.6
  max_failures: 10
  pm_time: 0.01
  repair_time: 0.35
  period: 1.6
checks:
`

func input(text, table string) results.Input {
	return results.Input{Name: "s.yaml", Text: text, Tables: []results.TableFile{{Name: "t.csv", Content: []byte(table)}}}
}

func parse(t *testing.T, text, table string) *Scenario {
	t.Helper()
	s, err := Parse(input(text, table))
	if err != nil {
		t.Fatalf("%v\nin\n%s", err, text)
	}
	return s
}

func oneCheck(keys string) string { return head + "  - {quantity: availability, " + keys + "}\n" }

// varied writes a check's points as "1 2; 1 3".
func varied(c Check) string {
	var points []string
	for _, p := range c.Points {
		var values []string
		for _, name := range c.Varied {
			values = append(values, p.Parameters.Text(name))
		}
		points = append(points, strings.Join(values, " "))
	}
	return strings.Join(points, "; ")
}

func TestSweeps(t *testing.T) {
	for sweep, want := range map[string]string{
		"period: {from: 0.1, to: 0.5, step: 0.1}":                          "0.1; 0.2; 0.3; 0.4; 0.5",
		"period: {from: 1, to: 2.2, step: 0.5}":                            "1; 1.5; 2",
		"period: {from: 3, to: 1, step: -1}":                               "3; 2; 1",
		"period: {from: 1, to: 2, step: 1/3}":                              "1; 1.33333333333333; 1.66666666666667; 2",
		"period: {from: 0.1, to: 0.7, points: 4}":                          "0.1; 0.3; 0.5; 0.7",
		"period: {from: 0.1, to: 100, points: 4, log: true}":               "0.1; 1; 10; 100",
		"period: {from: 0,5, to: 1,5, step: 0,5}":                          "0.5; 1; 1.5",
		"period: [1,2,3]":                                                  "1; 2; 3",
		"period: 4":                                                        "4",
		"period: [1, 2], lifetime.shape: [2, 4]":                           "1 2; 1 4; 2 2; 2 4",
		"Clock: [Instant, calendar]":                                       "instant; calendar",
		"repair_time: [1, gamma(shape=2, scale=1), 'exponential(mean=2)']": "1; gamma(shape=2, scale=1); exponential(mean=2)",
		"lifetime.shape: [5], lifetime: [weibull(shape=2,scale=1)]":        "5 weibull(shape=5, scale=1)",
		"lifetime.mu: {from: -0.3, to: 0, step: 0.1}, lifetime: [lognormal(sigma=1)]": "-0.3 lognormal(mu=-0.3, sigma=1); " +
			"-0.2 lognormal(mu=-0.2, sigma=1); -0.1 lognormal(mu=-0.1, sigma=1); 0 lognormal(mu=0, sigma=1)",
	} {
		if got := varied(parse(t, oneCheck("value: 1, sweep: {"+sweep+"}"), "").Checks[0]); got != want {
			t.Errorf("%s gives %s, want %s", sweep, got, want)
		}
	}
}

func TestClaims(t *testing.T) {
	for keys, want := range map[string]Point{
		"printed: 0.40": {Value: 0.4, Rounding: 0.005}, "printed: 0.4": {Value: 0.4, Rounding: 0.05},
		"printed: 99.1 %": {Value: 0.991, Rounding: 0.0005}, "printed: 0,40": {Value: 0.4, Rounding: 0.005},
		"printed: 1.20e-3": {Value: 0.0012, Rounding: 5e-6}, "value: 3/4": {Value: 0.75}, "value: −1": {Value: -1},
		"optimum: period, value: none":        {Value: math.Inf(1)},
		"optimum: lifetime.scale, printed: 2": {Value: 2, Rounding: 0.5},
	} {
		got := parse(t, oneCheck(keys), "").Checks[0].Points[0]
		if got.Value != want.Value || math.Abs(got.Rounding-want.Rounding) > 1e-18 {
			t.Errorf("%s gives %v ± %v, want %v ± %v", keys, got.Value, got.Rounding, want.Value, want.Rounding)
		}
	}
}

func TestDefaults(t *testing.T) {
	s := parse(t, "tolerance: [5 %, 1e-4]\nmax_replications: 1e6\nmethod: plain\n"+oneCheck("name: a")+
		"  - {quantity: failures, tolerance: 0.1, max_replications: 10, method: auto, "+
		"expect: any, against: exact, value: 1}", "")
	first, second := s.Checks[0], s.Checks[1]
	if first.Tolerance != (compare.Tolerance{Relative: 0.05, Absolute: 1e-4}) ||
		first.MaxReplications != 1e6 || first.Method != sim.Plain ||
		first.Formula != "exact" || first.Expect != results.ExpectAgrees ||
		first.Against != "" || first.Line != 14 {
		t.Errorf("the first check is %+v", first)
	}
	if second.Tolerance != (compare.Tolerance{Absolute: 0.1}) ||
		second.MaxReplications != 10 || second.Method != sim.Auto ||
		second.Name != "failures" || second.Expect != results.ExpectAny || second.Against != results.ExactFormula {
		t.Errorf("the second check is %+v", second)
	}
}

func TestAnOptimumNeedsNoValue(t *testing.T) {
	c := parse(t, strings.Replace(oneCheck("optimum: period"), "  period: 1.6\n", "", 1), "").Checks[0]
	if c.Optimum != "period" || c.Points[0].Parameters.Has("period") {
		t.Errorf("got %+v", c)
	}
}

func TestAnchorsAndMergeKeys(t *testing.T) {
	s := parse(t, head+`
  - &first {name: a, quantity: availability, value: 0.5, sweep: &periods {period: [1, 2]}}
  - &second {<<: *first, name: b, value: 0.6}
  - name: c
    <<: [*second, *first]
  - {quantity: failures, sweep: {<<: *periods, ratio: [1]}}`, "")
	third := s.Checks[2]
	if third.Name != "c" || third.Points[0].Value != 0.6 || varied(third) != "1; 2" || varied(s.Checks[3]) != "1 1; 2 1" {
		t.Errorf("got %+v", s.Checks)
	}
}

// value computes a check's expression at its first point.
func value(t *testing.T, c Check) float64 {
	t.Helper()
	program := lang.NewProgram(c.Points[0].Parameters.Scope(), lang.NewBudget(t.Context()))
	x, err := program.Evaluate(c.Expression, lang.ClaimContext)
	if err != nil {
		t.Fatal(err)
	}
	return x.Value
}

func TestWhatPeopleTypeMeansTheSame(t *testing.T) {
	clean := head + "  - quantity: availability\n    expression: 1 - pm_time/period\n    tolerance: 1%\n"
	want := parse(t, clean, "").Checks[0]
	for _, change := range [][2]string{
		{"0.6", "0,6"}, {"0.6", "60%"}, {"0.6", "“0.6”"}, {"0.6", "!!float 0.6"},
		{"1%", "1 %"}, {"1%", "±1%"}, {"1 - ", "1 − "},
		{"  ", "\t"}, {"\n  ", "\n\t"}, {clean, "```yaml\n" + clean + "```"},
		{"\n", "\r\n"}, {"\n", "\r"}, {"\n", " \t\n\t\n"}, {": ", ":\t"},
		{" ", "\u00a0"}, {"title", "\ufefftitle"}, {"  - ", "  – "},
		{"title", "%YAML 1.2\n---\ntitle"}, {"1%\n", "1%\n...\n"}, {"1%\n", "1%\n---\n"},
		{"model: periodic-pm", "Model: Periodic PM"},
		{"gamma(shape=3, scale=3)", "Gamma( scale = 3; shape = 3 )"}, {"expression: ", "expression: >\n      "},
		{"    tolerance", "    parameters: {lifetime: gamma(shape=3, scale=3), ratio: 0,6}\n    tolerance"},
		{"  lifetime: gamma(shape=3, scale=3)", "  lifetime.shape: 3\n  lifetime: gamma(scale=3)"},
	} {
		got := parse(t, strings.ReplaceAll(clean, change[0], change[1]), "").Checks[0]
		if got.Points[0].Parameters.String() != want.Points[0].Parameters.String() || value(t, got) != value(t, want) ||
			got.Tolerance != want.Tolerance {
			t.Errorf("%q for %q gives %+v", change[1], change[0], got)
		}
	}
}

func TestTables(t *testing.T) {
	for _, table := range []string{
		"period,clock,printed\n1.5,instant,0.90\n2,calendar,0.8\n",
		"From MATLAB\n\nPeriod (h);Clock;Printed;Note\n1,5;instant;0,90;first\n2;calendar;0,8;\n",
		",period,clock,printed\n0,3/2,instant,90%\n1,2,calendar,8e-1\n",
	} {
		c := parse(t, oneCheck("table: t.csv, sweep: {ratio: [0.5, 1]}"), table).Checks[0]
		var claims []float64
		for _, p := range c.Points {
			claims = append(claims, p.Value, p.Rounding)
		}
		if varied(c) != "1.5 instant 0.5; 1.5 instant 1; 2 calendar 0.5; 2 calendar 1" ||
			!slices.Equal(claims, []float64{0.9, 0.005, 0.9, 0.005, 0.8, 0.05, 0.8, 0.05}) {
			t.Errorf("%q gives %s with %v", table, varied(c), claims)
		}
	}
	c := parse(t, oneCheck("table: t.csv"), "period,value\n1,0.5\n2,NaN\n").Checks[0]
	if c.Points[0].Rounding != 0 || !math.IsNaN(c.Points[1].Value) {
		t.Errorf("got %+v", c.Points)
	}
}

// outline writes a scenario without the addresses of its expressions.
func outline(s *Scenario) string {
	checks := slices.Clone(s.Checks)
	for i := range checks {
		checks[i].Expression = nil
	}
	return fmt.Sprint(s.Input, s.Parameters, checks)
}

func TestOnlyWhatIsUsedOfATableIsKept(t *testing.T) {
	for _, c := range []struct{ table, want string }{
		{"Title\n\nNote;Period (h);Printed\nprivate;1,500;0,900\n# a comment\n;2,5;90 %\n",
			"period,printed\n1.5,0.900\n2.5,90%\n"},
		{"id,period,value\n7,\"1,234.5\",50%\n8,3/2,NaN\n9,1.234,1e-30\n",
			"period,value\n1234.5,0.5\n3/2,NaN\n1.234,1e-30\n"},
		{"lifetime\tvalue\ngamma(shape=2, mean=1)\t1/3\n",
			"lifetime,value\n\"gamma(shape=2, mean=1)\",1/3\n"},
		{"printed;note\n0,5;a\n1,250;b\n", "printed\n0.5\n1.250\n"},
	} {
		table, want := c.table, c.want
		s := parse(t, oneCheck("table: t.csv"), table)
		if got := string(s.Input.Tables[0].Content); got != want {
			t.Errorf("of %q it keeps %q, want %q", table, got, want)
		}
		if again := parse(t, oneCheck("table: t.csv"), want); outline(again) != outline(s) {
			t.Errorf("%q loads as %v, and its extract as %v", table, s, again)
		}
	}
}

func FuzzParse(f *testing.F) {
	f.Add(starter, "")
	f.Add(oneCheck("table: t.csv, sweep: {ratio: {from: 0.5, to: 1, points: 3, log: true}}"), "period,value\n1,0.5\n")
	f.Add(head+"  - &a {quantity: failures, expression: 'sum(i, 1, 3, i)', "+
		"parameters: {lifetime: gamma(shape=1, mean=2)}}\n  - <<: *a\n", "")
	f.Fuzz(func(t *testing.T, text, table string) {
		s, err := Parse(input(text, table))
		if err != nil {
			placed := strings.HasPrefix(err.Error(), "s.yaml:") || strings.HasPrefix(err.Error(), "t.csv:")
			if strings.ContainsAny(err.Error(), "\x1b\r") || !placed {
				t.Errorf("the error is not plain text that starts with a file: %q", err)
			}
			return
		}
		again, err := Parse(s.Input)
		if err != nil || len(s.Checks) == 0 || len(s.Checks[0].Points) == 0 || outline(again) != outline(s) {
			t.Errorf("it does not load again as it was: %v", err)
		}
	})
}
