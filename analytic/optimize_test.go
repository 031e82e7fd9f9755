package analytic_test

import (
	"math"
	"regexp"
	"strconv"
	"strings"
	"testing"

	"github.com/mcvalidate/mcvalidate/analytic"
	"github.com/mcvalidate/mcvalidate/model"
)

func pose(modelName, quantity, formula, pairs, over string) analytic.Problem {
	p := parameters(modelName, pairs)
	s := must(p.Search(must(p.Model.Quantity(quantity)), over))
	return analytic.Problem{
		System:   func(x float64) (model.System, error) { return systemOf(must(p.WithNumber(over, x)), s.Quantity.Name) },
		Quantity: s.Quantity.Name, Formula: analytic.Formula(formula), Maximize: s.Maximize(),
		From: s.From, To: s.To, Typical: s.Typical, OverPeriod: s.OverPeriod,
	}
}

func valueAt(p analytic.Problem, x float64) analytic.Result {
	return must(analytic.Evaluate(must(p.System(x)), p.Quantity, p.Formula))
}

var timed = regexp.MustCompile(`(scale|_time|alpha|beta)=([\d.]+)`)

// inUnit restates a reference system in a unit of time that is so many times shorter.
func inUnit(pairs string, factor float64) string {
	return timed.ReplaceAllStringFunc(pairs, func(pair string) string {
		name, value, _ := strings.Cut(pair, "=")
		power := map[string]float64{"scale": 1, "_time": 1, "alpha": -1, "beta": -2}[name]
		return name + "=" + strconv.FormatFloat(number(value)*math.Pow(factor, power), 'g', -1, 64)
	})
}

func TestReferenceOptimaInAnyUnit(t *testing.T) {
	for i, row := range readRows("testdata/optima.csv") {
		t.Run(strconv.Itoa(i+2), func(t *testing.T) {
			if testing.Short() && i%3 != 2 {
				t.Skip("slow: every third optimum stands for the rest")
			}
			t.Parallel()
			factors := []float64{1, []float64{3.156e7, 1 / 3.156e7}[i%2]}
			if row[2] == string(analytic.SemiEmpirical) {
				factors = factors[:1]
			}
			for _, factor := range factors {
				got := must(analytic.Optimize(t.Context(), pose(row[0], row[1], row[2], inUnit(row[3], factor), row[4])))
				misplaced := math.Abs(got.Argument/factor/number(row[5])-1) > 1e-4
				if got.Status != analytic.Interior || misplaced || math.Abs(got.Value-number(row[6])) > 1e-8 {
					t.Errorf("%v in unit %g: %+v", row, factor, got)
				}
				if warned := strings.Contains(strings.Join(got.Warnings, ""), "time unit"); warned != (len(factors) == 1) {
					t.Errorf("%v: %q", row, got.Warnings)
				}
			}
		})
	}
}

func TestEveryKindOfAnswer(t *testing.T) {
	const (
		times = " pm_time=0.1 repair_time=0.35 "
		samet = "periodic-pm availability period lifetime=gamma(shape=3,scale=3) ratio=0.6 " +
			"max_failures=10 clock=instant pm_time=0.01 repair_time=0.35"
		wear = "virtual-age cost_rate period pm=planned pm_effect=agan cm_effect=abao time=100 " +
			"pm_cost=1 repair_cost=4 lifetime="
	)
	inf := math.Inf(1)
	for _, c := range []struct {
		command  string
		from, to float64
		status   analytic.Status
		argument float64
		warning  string
	}{
		{samet, 0, 400, analytic.Interior, 1.61789, "false branch"},
		{samet, 0, 0, analytic.Interior, 1.61789, "false branch"},
		{samet, 0, 1, analytic.Boundary, 1, ""},
		{samet, 3, 400, analytic.Boundary, 3, "false branch"},
		{samet, 1.6, 1.7, analytic.Interior, 1.61789, ""},
		{"periodic-pm availability period lifetime=exponential(mean=9) ratio=1" + times, 0, 0, analytic.None, inf, ""},
		{"imperfect-pm availability period lifetime=exponential(mean=9) ratio=1 pm_success=0.7 " +
			"clock=instant max_failures=20" + times,
			0, 0, analytic.None, inf, "false branch"},
		{"minimal-repair availability period lifetime=weibull(shape=0.7,scale=5)" + times, 0, 0, analytic.None, inf, ""},
		{"minimal-repair availability period lifetime=weibull(shape=0.7,scale=5)" + times,
			0, 50, analytic.Boundary, 50, ""},
		{"minimal-repair availability period lifetime=linear_hazard(alpha=1,beta=1e-8) clock=service" + times,
			0, 0, analytic.Interior, math.Sqrt(0.1 / 0.35e-8), ""},
		{"minimal-repair cost_rate period lifetime=weibull(shape=2,scale=1) pm_cost=1e-10 repair_cost=1",
			0, 0, analytic.Interior, 1e-5, ""},
		{"age-replacement availability age lifetime=gamma(shape=2,scale=1) pm_time=0.1 repair_time=0.2",
			0, 0, analytic.None, inf, ""},
		{"age-replacement availability age lifetime=gamma(shape=2,scale=1) pm_time=0.1 repair_time=0.201",
			0, 0, analytic.Interior, 201, ""},
		{"age-replacement availability age lifetime=exponential(mean=1)" + times, 0, 0, analytic.None, inf, ""},
		{"age-replacement availability age lifetime=lognormal(mu=0,sigma=1)" + times, 0, 0, analytic.None, inf, ""},
		{"imperfect-pm availability pm_success lifetime=gamma(shape=3,scale=3) ratio=0.6 period=3" + times,
			0, 1, analytic.Boundary, 1, ""},
		{"k-out-of-m availability repair_rate units=3 needed=2 crews=1 failure_rate=1", 0, 0, analytic.None, inf, ""},
		{"periodic-pm availability period lifetime=gamma(shape=3,scale=3) ratio=0.6 max_failures=10 " +
			"clock=instant pm_time=2 repair_time=0.35",
			0, 0, analytic.None, inf, "false branch"},
		{"virtual-age cost_rate period pm=planned pm_effect=agan cm_effect=abao time=1e9 " +
			"pm_cost=1 repair_cost=5 lifetime=weibull(shape=3,scale=10)",
			1, 20, analytic.Interior, math.Cbrt(100), ""},
		// Nineteen PMs part the horizon evenly, and a twentieth at its very end would be wasted.
		{wear + "weibull(shape=2,scale=10)", 0, 0, analytic.Interior, 5.0001, ""},
		{wear + "weibull(shape=0.8,scale=10)", 0, 0, analytic.None, inf, ""},
	} {
		words := strings.SplitN(c.command, " ", 4)
		problem := pose(words[0], words[1], "exact", words[3], words[2])
		problem.From, problem.To = c.from, c.to
		got, err := analytic.Optimize(t.Context(), problem)
		warned := strings.Contains(strings.Join(got.Warnings, ""), "false branch")
		misplaced := got.Argument != c.argument && !(math.Abs(got.Argument/c.argument-1) < 1e-4)
		if err != nil || got.Status != c.status || misplaced || warned != (c.warning != "") {
			t.Errorf("%s in [%v, %v]: %+v, %v", c.command, c.from, c.to, got, err)
		}
	}
}

func TestTheBestOfSeveralDipsAndItsNearRange(t *testing.T) {
	values := "lifetime=linear_hazard(alpha=0.3,beta=1.5) repair_time=3 pm_time=4"
	problem := pose("minimal-repair", "unavailability", "whole_repairs", values, "period")
	problem.To, problem.Slack = 25, 0.01
	best := must(analytic.Optimize(t.Context(), problem))
	at := func(x float64) float64 { return valueAt(problem, x).Value }
	dips := 0
	for x := 0.1; x < 24.9; x += 0.02 {
		if at(x) < best.Value-1e-12 {
			t.Fatalf("%v beats %+v", x, best)
		}
		if at(x) < min(at(x-0.02), at(x+0.02)) {
			dips++
		}
	}
	if dips < 3 || math.Abs(at(best.NearFrom)/best.Value-1.01) > 1e-4 || best.WithoutPM != 1 {
		t.Errorf("%d dips, %+v", dips, best)
	}
}

func TestARippleDoesNotEndTheScan(t *testing.T) {
	values := "lifetime=gamma(shape=500,scale=0.02) ratio=0.99 pm_time=5 repair_time=1"
	problem := pose("periodic-pm", "availability", "exact", values, "period")
	best, far := must(analytic.Optimize(t.Context(), problem)), valueAt(problem, 250)
	if best.Value < far.Value || best.Argument < 150 {
		t.Errorf("%+v, but period 250 gives %v", best, far.Value)
	}
}
