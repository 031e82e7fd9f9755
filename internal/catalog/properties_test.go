package catalog_test

import (
	"context"
	"errors"
	"fmt"
	"math"
	"slices"
	"strings"
	"testing"

	"pgregory.net/rapid"

	"github.com/mcvalidate/mcvalidate/analytic"
	"github.com/mcvalidate/mcvalidate/compare"
	"github.com/mcvalidate/mcvalidate/internal/catalog"
	"github.com/mcvalidate/mcvalidate/model"
	"github.com/mcvalidate/mcvalidate/sim"
)

// falseAlarm is the chance that one simulated interval misses the truth. There are a few thousand.
const falseAlarm = 1e-7

func caseOf(p catalog.Parameters, q model.Quantity) (catalog.Case, error) {
	return p.Case(must(p.Model.Quantity(string(q))))
}

func evaluate(p catalog.Parameters, q model.Quantity, f analytic.Formula) (analytic.Result, error) {
	c, err := caseOf(p, q)
	if err != nil {
		return analytic.Result{}, err
	}
	return c.Evaluate(context.Background(), new(catalog.Workspace), f)
}

// simulate plays about the given number of events.
func simulate(p catalog.Parameters, q model.Quantity, method sim.Method, events float64) (compare.Estimate, error) {
	e := must(must(caseOf(p, q)).Experiment(context.Background(), method))
	options := compare.Options{Workers: 1, Confidence: 1 - falseAlarm, MaxReplications: 1}
	first, err := compare.Measure(context.Background(), e, options, 0)
	if err != nil {
		return first, err
	}
	options.MaxReplications = int64(events/max(float64(first.Events), 8)) + 1
	return compare.Measure(context.Background(), e, options, 0)
}

// redrawIfRefused has rapid draw another case in place of one that is clearly refused. So that case
// does not count as passed, and rapid fails a property that seldom applies.
func redrawIfRefused(t *rapid.T, err error) {
	if err == nil {
		return
	}
	_, brokenRule := errors.AsType[*model.ParameterError](err)
	for _, reason := range []string{"the limit", "range of floating-point", "undefined"} {
		brokenRule = brokenRule || strings.Contains(err.Error(), reason)
	}
	if !brokenRule && !errors.Is(err, analytic.ErrNoFormula) {
		t.Fatalf("an unclear refusal: %v", err)
	}
	t.Skip(err)
}

// trusted is simulate for a property, which does not apply where the interval is in doubt.
func trusted(t *rapid.T, p catalog.Parameters, q model.Quantity, method sim.Method) compare.Estimate {
	found, err := simulate(p, q, method, 3e5)
	redrawIfRefused(t, err)
	if found.Doubt != "" {
		t.Skip(found.Doubt)
	}
	return found
}

func forEachModel(t *testing.T, property func(*rapid.T, draft, catalog.Quantity)) {
	for _, m := range catalog.Models {
		for _, edges := range []bool{false, true} {
			t.Run(fmt.Sprint(m.Name, "/edges=", edges), func(t *testing.T) {
				t.Parallel()
				rapid.Check(t, func(t *rapid.T) {
					d, q := drawSystem(t, m, edges)
					property(t, d, q)
				})
			})
		}
	}
}

func TestTheTimeUnitChangesNothing(t *testing.T) {
	forEachModel(t, func(t *rapid.T, d draft, q catalog.Quantity) {
		hidesAUnit := func(f analytic.Formula) bool { return f == analytic.SemiEmpirical } // in Braglia's eq. 19
		unit := rapid.SampledFrom([]float64{1e-9, 60, 1e9}).Draw(t, "unit")
		f := rapid.SampledFrom(slices.DeleteFunc(q.FormulaNames(), hidesAUnit)).Draw(t, "formula")
		want, err := evaluate(d.in(1), q.Name, f)
		redrawIfRefused(t, err)
		got, err := evaluate(d.in(unit), q.Name, f)
		redrawIfRefused(t, err)
		factor := math.Pow(unit, timePower(q.Name))
		// Restating the parameters rounds them, and a steep law magnifies that.
		const restating = 1e-9
		allowed := got.ErrorBound/factor + want.ErrorBound + restating*math.Abs(want.Value) + 1e-290
		if math.Abs(got.Value/factor-want.Value) > allowed {
			t.Fatalf("%s: %v in one unit, %v in %v of them", f, want, got, unit)
		}
	})
}

func TestExactFormulasLieInRangeAndInsideTheSimulatedInterval(t *testing.T) {
	forEachModel(t, func(t *rapid.T, d draft, q catalog.Quantity) {
		p := d.in(rapid.SampledFrom([]float64{1, 1e-9, 1e9}).Draw(t, "unit"))
		exact, err := evaluate(p, q.Name, analytic.Exact)
		redrawIfRefused(t, err)
		if r := must(p.Case(q)).Range(); exact.Value < r.Low-exact.ErrorBound || exact.Value > r.High+exact.ErrorBound {
			t.Fatalf("%v is outside %v", exact, r)
		}
		found := trusted(t, p, q.Name, rapid.SampledFrom([]sim.Method{sim.Auto, sim.Plain}).Draw(t, "method"))
		slack := exact.ErrorBound + 1e-14*math.Abs(exact.Value)
		if !(exact.Value >= found.Low-slack && exact.Value <= found.High+slack) {
			t.Fatalf("exact %v, simulated %+v", exact, found)
		}
	})
}

func TestAutoAgreesWithPlain(t *testing.T) {
	for _, m := range catalog.Models {
		t.Run(m.Name, func(t *testing.T) {
			t.Parallel()
			rapid.Check(t, func(t *rapid.T) {
				d, q := drawSystem(t, m, false)
				auto, plain := trusted(t, d.in(1), q.Name, sim.Auto), trusted(t, d.in(1), q.Name, sim.Plain)
				if auto.Low > plain.High || plain.Low > auto.High {
					t.Fatalf("auto %+v, plain %+v", auto, plain)
				}
			})
		})
	}
}

func TestProbabilitiesSumToOne(t *testing.T) {
	for name, q := range map[string]model.Quantity{
		"quasi-renewal":  model.CountProbability,
		"minimal-repair": model.CountProbability,
		"k-out-of-m":     model.StateProbability,
	} {
		t.Run(name, rapid.MakeCheck(func(t *rapid.T) {
			const counts = 400
			d, _ := drawSystem(t, must(catalog.FindModel(name)), false)
			var workspace catalog.Workspace
			var sum analytic.Result
			for n := 0; n < counts && sum.Value < 1-1e-13; n++ {
				c, err := caseOf(d.in(1, fmt.Sprint("n=", n)), q)
				if err != nil { // beyond the last state
					break
				}
				r, err := c.Evaluate(t.Context(), &workspace, analytic.Exact)
				redrawIfRefused(t, err)
				sum.Value, sum.ErrorBound = sum.Value+r.Value, sum.ErrorBound+r.ErrorBound
				if name == "quasi-renewal" && n == 12 { // the rest may be an explosion
					rest := must(evaluate(d.in(1, "n=13"), model.FailureTimeCDF, analytic.Exact))
					sum.Value, sum.ErrorBound = sum.Value+rest.Value, sum.ErrorBound+rest.ErrorBound
					break
				}
			}
			if math.Abs(sum.Value-1) > sum.ErrorBound+2e-13 || sum.ErrorBound > 1e-8 {
				t.Fatalf("the sum is %v", sum)
			}
		}))
	}
}

// Each pair is one system, stated in two ways.
func TestSpecialCasesMeet(t *testing.T) {
	const (
		wear  = " lifetime=weibull(shape=2.5,scale=3) "
		times = " pm_time=0.2 repair_time=0.5 "
		costs = " pm_cost=1 repair_cost=4 "
	)
	for name, c := range map[string]struct {
		a, b  string
		slack float64
	}{
		"p = 1": {a: "imperfect-pm availability pm_success=1 period=4 ratio=0.7" + wear + times,
			b: "periodic-pm availability period=4.2 ratio=0.7" + wear + times},
		"ratio = 1 is as good as new": {a: "quasi-renewal failures ratio=1 time=11" + wear,
			b: "virtual-age failures cm_effect=agan time=11" + wear},
		"ratio → 1": {a: "quasi-renewal failures ratio=0.999999999 max_failures=99 time=20 lifetime=gamma(shape=0.7,scale=2)",
			b: "quasi-renewal failures ratio=1 time=20 lifetime=gamma(shape=0.7,scale=2)", slack: 1e-6},
		"τ → 0 joins the clocks": {a: "minimal-repair failures repair_time=1e-9 period=5" + wear,
			b: "minimal-repair failures clock=service repair_time=1 period=5" + wear, slack: 1e-7},
		"τ → 0 in periodic-pm": {a: "periodic-pm failures ratio=1.2 repair_time=1e-9 period=5" + wear,
			b: "periodic-pm failures ratio=1.2 clock=instant period=5" + wear, slack: 1e-8},
		"without memory, any repair is minimal": {
			a: "minimal-repair availability period=4 lifetime=exponential(rate=0.8)" + times,
			b: "imperfect-pm availability ratio=1 pm_success=1 period=4 lifetime=weibull(shape=1,scale=1.25)" + times},
		"planned renewal": {
			a: "virtual-age cost_rate cm_effect=abao pm=planned pm_effect=agan period=2 time=10" + wear + costs,
			b: "minimal-repair cost_rate period=2" + wear + costs},
		"ARA1 at ρ → 1": {a: "virtual-age failures cm_effect=ara1 cm_efficiency=0.999999999 time=11" + wear,
			b: "quasi-renewal failures ratio=1 time=11" + wear, slack: 1e-7},
		"independent risks add up": {
			a: "virtual-age failures time=9 cm_effect=brown_proschan cm_efficiency=0.3 pm=independent " +
				"pm_effect=brown_proschan pm_efficiency=0.3 " +
				"lifetime=power_law(alpha=0.03,beta=2) pm_lifetime=power_law(alpha=0.01,beta=2)",
			b: "virtual-age failures time=9 cm_effect=brown_proschan cm_efficiency=0.3 pm=proportional pm_share=0.25 " +
				"pm_effect=brown_proschan pm_efficiency=0.3 lifetime=power_law(alpha=0.04,beta=2)"},
		"one unit, never replaced": {a: "k-out-of-m availability units=1 needed=1 crews=1 failure_rate=0.25 repair_time=0.5",
			b: "age-replacement availability age=1e9 lifetime=exponential(rate=0.25)" + times},
		"a shared load with no repair is Erlang": {
			a: "k-out-of-m reliability units=4 needed=2 crews=1 load_exponent=1 failure_rate=0.5 repair_rate=1e-14 time=2",
			b: "virtual-age survival cm_effect=abao time=2 lifetime=gamma(shape=3,rate=1)"},
		"a long time is the steady state": {
			a: "k-out-of-m point_availability units=9 needed=4 crews=2 failure_rate=0.2 repair_rate=1 time=1e9",
			b: "k-out-of-m availability units=9 needed=4 crews=2 failure_rate=0.2 repair_rate=1"},
	} {
		var values [2]analytic.Result
		for i, command := range []string{c.a, c.b} {
			words := strings.SplitN(command, " ", 3)
			values[i] = must(evaluate(parameters(words[0], words[2]), model.Quantity(words[1]), analytic.Exact))
		}
		bound := values[0].ErrorBound + values[1].ErrorBound
		if math.Abs(values[0].Value-values[1].Value) > bound+c.slack || bound > 1e-6 {
			t.Errorf("%s: %v against %v", name, values[0], values[1])
		}
	}
}

// Rounding must not decide a tie, and a system that is slow to forget its start must not mislead.
func TestHardCasesAreRightOrDoubted(t *testing.T) {
	if testing.Short() {
		t.Skip("slow: simulates the hard cases at length")
	}
	for _, c := range []struct {
		command string
		want    float64
	}{
		{"quasi-renewal failures lifetime=0.1 ratio=1 time=2", 20},
		{"quasi-renewal failures lifetime=0.1 ratio=1 time=0.3", 3},
		{"periodic-pm availability lifetime=0.1 ratio=1 period=2 pm_time=0.1 repair_time=0.05 clock=instant", 0.45},
		{"virtual-age failures lifetime=weibull(shape=0.05,scale=1) time=0.9 " +
			"cm_effect=agan pm=planned pm_effect=agan period=0.3", 4.651},
		{"k-out-of-m unavailability units=20 needed=2 crews=20 failure_rate=50 repair_time=1", 0.8231},
		{"k-out-of-m state_probability units=12 needed=1 crews=12 failure_rate=1000 repair_time=1 n=10", 6.5e-5},
		{"k-out-of-m unavailability units=60 needed=1 crews=60 load_exponent=2 failure_rate=720 repair_time=1", 0.886},
	} {
		command, want := c.command, c.want
		words := strings.SplitN(command, " ", 3)
		p, q := parameters(words[0], words[2]), model.Quantity(words[1])
		exact, found := must(evaluate(p, q, analytic.Exact)), must(simulate(p, q, sim.Auto, 3e6))
		outside := exact.Value < found.Low-1e-12 || exact.Value > found.High+1e-12
		if math.Abs(exact.Value/want-1) > 0.005 || found.Doubt == "" && outside {
			t.Errorf("%s: exact %v, simulated %+v", command, exact, found)
		}
	}
}

// Each entry's example must serve every quantity and formula, and its
// simulator must pin the exact value to 3%, so that agreeing means something.
func TestEveryEntryWorksWithEveryLaw(t *testing.T) {
	laws := []string{
		"", "exponential(mean=5)", "gamma(shape=0.7,scale=8)", "weibull(shape=2,scale=5)", "power_law(alpha=0.05,beta=1.6)",
		"lognormal(mu=1.4,sigma=0.7)", "normal(mean=5,sd=2.5)", "linear_hazard(alpha=0.1,beta=0.02)",
		"bathtub(alpha1=0.1,beta1=0.6,alpha2=0.008,beta2=3)", "lognormal(mean=5,sd=3)", "uniform(low=0.5,high=60)",
		"triangular(low=0,mode=1.2,high=60)", "weibull(shape=0.8,scale=4,location=0.7)",
	}
	if testing.Short() {
		laws = laws[:1] // the example's own
	}
	for _, m := range catalog.Models {
		t.Run(m.Name, func(t *testing.T) {
			t.Parallel()
			example := must(m.Defaults().WithPairs(m.Example...))
			for i, q := range m.Quantities {
				for _, f := range q.FormulaNames() {
					must(evaluate(example, q.Name, f))
				}
				for j, law := range laws {
					if j > 0 && i > 0 && j%len(m.Quantities) != i { // all laws for the first quantity, a share for the others
						continue
					}
					p := example
					if law != "" && p.Has("lifetime") {
						p = must(p.With("lifetime", law))
					}
					agreeClosely(t, p, q)
				}
			}
		})
	}
}

func agreeClosely(t *testing.T, p catalog.Parameters, q catalog.Quantity) {
	exact := must(evaluate(p, q.Name, analytic.Exact))
	claim := compare.Claim{Value: exact.Value, ErrorBound: exact.ErrorBound, Range: must(p.Case(q)).Range(),
		Tolerance: compare.Tolerance{Relative: 0.03, Absolute: 1e-4}}
	e := must(must(p.Case(q)).Experiment(t.Context(), sim.Plain))
	r := must(compare.Check(t.Context(), e, compare.Options{Confidence: 1 - falseAlarm}, claim))[0]
	outside := exact.Value < r.Estimate.Low-exact.ErrorBound || exact.Value > r.Estimate.High+exact.ErrorBound
	if r.Verdict != compare.Agrees || outside {
		t.Errorf("%s at %v: %v", q.Name, p, r)
	}
}
