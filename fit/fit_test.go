package fit

import (
	"context"
	"errors"
	"math"
	"reflect"
	"slices"
	"strings"
	"testing"

	"github.com/mcvalidate/mcvalidate/internal/maths/laws"
	"github.com/mcvalidate/mcvalidate/model"
	"github.com/mcvalidate/mcvalidate/sim"
)

var pump = model.VirtualAge{Lifetime: model.PowerLaw{Alpha: 0.001, Beta: 2.5}, Time: 40,
	CM: model.Maintenance{Effect: model.ARA1, Efficiency: 0.6}}

func failuresAt(end float64, times ...float64) []model.Record {
	record := model.Record{System: "A", End: end}
	for _, t := range times {
		record.Events = append(record.Events, model.Event{Time: t})
	}
	return []model.Record{record}
}

func rescaled(records []model.Record, factor float64) []model.Record {
	records = slices.Clone(records)
	for i := range records {
		r := &records[i]
		r.End, r.Events = r.End*factor, slices.Clone(r.Events)
		for j := range r.Events {
			r.Events[j].Time *= factor
		}
	}
	return records
}

func TestTheUnitOfTimeDoesNotMatter(t *testing.T) {
	records := simulate(t, pump, 8, sim.Plan{End: 40}, 1)
	specs := []Spec{QuasiRenewal{}, VirtualAge{CM: model.BrownProschan}}
	for _, family := range laws.Names() {
		// These records cannot identify all parameters of the two that are left out.
		if fittable(family) && family != "exponential" && family != "bathtub" {
			specs = append(specs, VirtualAge{Lifetime: family, CM: model.ARA1})
		}
	}
	for _, spec := range specs {
		base := mustProfile(t, mustEstimate(t, spec, records))
		for _, factor := range []float64{1e-9, 1e9} {
			f := mustProfile(t, mustEstimate(t, spec, rescaled(records, factor)))
			a, b := base.Parameters[len(base.Parameters)-1], f.Parameters[len(base.Parameters)-1]
			shift := f.LogLikelihood - base.LogLikelihood + float64(f.problem.events)*math.Log(factor)
			if !(max(math.Abs(shift), math.Abs(a.Value-b.Value), math.Abs(a.Low-b.Low), math.Abs(a.High-b.High)) < 1e-4) {
				t.Errorf("%+v times %v: %+v became %+v, and the log-likelihood is off by %v", spec, factor, a, b, shift)
			}
		}
	}
}

func TestEveryFamilyReachesTheLikelihoodOfItsTruth(t *testing.T) {
	for _, text := range []string{"exponential(mean=9)", "gamma(shape=3, rate=0.3)", "weibull(shape=0.6, scale=5)",
		"weibull(shape=30, scale=9)", "lognormal(mu=2, sigma=0.4)",
		"normal(mean=10, sd=3)", "linear_hazard(alpha=0.02, beta=0.005)",
		"bathtub(alpha1=0.2, beta1=0.5, alpha2=0.0001, beta2=3.5)"} {
		law, _ := laws.Parse(text)
		truth, m := Fixed{"cm_efficiency": 0.6}, pump
		for i, name := range law.Form.Arguments {
			truth["lifetime."+name] = law.Values[i]
		}
		m.Lifetime = law.Form.Build(law.Values)
		records := simulate(t, m, 30, sim.Plan{End: 25}, 1)
		free := mustEstimate(t, VirtualAge{Lifetime: law.Family.Name, CM: model.ARA1}, records)
		held := mustEstimate(t, VirtualAge{Lifetime: law.Family.Name, CM: model.ARA1, Fixed: truth}, records)
		// Twice the gain is χ² with at most 5 degrees of freedom, which passes 36 once in a million.
		if gain := free.LogLikelihood - held.LogLikelihood; !(gain >= 0 && 2*gain < 36) {
			t.Errorf("%s: %v gains %v on the truth", text, free.System, gain)
		}
	}
}

func TestASampleLeadsToTheMaximumOfAllTheData(t *testing.T) {
	for systems, failures := range map[int]int{1: 20_000, 4000: 5} {
		records := simulate(t, pump, systems, sim.Plan{End: math.Inf(1), Failures: failures}, 1)
		f := mustEstimate(t, VirtualAge{CM: model.ARA1}, records)
		grid, width := f.problem.scan(t.Context())
		want := f.problem.summits(t.Context(), gridPeaks(grid, width))[0].height
		if got := f.terrain.peaks[0].height; !(math.Abs(got-want) < 1e-4) {
			t.Errorf("%d systems: got %v, and %v from a scan of everything", systems, got, want)
		}
	}
}

func TestWhatTheRecordsCannotTellIsSaid(t *testing.T) {
	records := simulate(t, pump, 5, sim.Plan{End: 40}, 1)
	for name, spec := range map[string]VirtualAge{
		"cm_efficiency": {Lifetime: "exponential", CM: model.ARAInf},
		"pm_efficiency": {CM: model.ARA1, PM: model.ARA1},
	} {
		p := mustProfile(t, mustEstimate(t, spec, records)).parameter(name)
		if p.Low != 0 || p.High != 1 || !strings.Contains(p.Note, "cannot identify") {
			t.Errorf("got %+v", p)
		}
	}
	regular := mustProfile(t, mustEstimate(t, VirtualAge{Lifetime: "weibull", CM: model.AGAN}, failuresAt(30, 10, 20, 30)))
	if p := regular.parameter("lifetime.shape"); !math.IsInf(p.High, 1) || !strings.Contains(p.Note, "no estimate") {
		t.Errorf("got %+v", p)
	}
}

func TestTies(t *testing.T) {
	plain, tied := failuresAt(50, 7, 16, 22, 31, 35, 44), failuresAt(50, 0, 7, 16, 16, 22, 31, 35, 44)
	plain[0].Events = slices.Insert(plain[0].Events, 3, model.Event{Time: 22, Preventive: true})
	tied[0].Events = slices.Insert(tied[0].Events, 4, model.Event{Time: 22, Preventive: true})
	for _, policy := range []model.Policy{model.Planned, model.Proportional, model.LangsethLindqvist} {
		spec := VirtualAge{CM: model.AGAN, PM: model.AGAN, Policy: policy, Fixed: Fixed{"lifetime.beta": 0.5}}
		a, b := mustEstimate(t, spec, plain), mustEstimate(t, spec, tied)
		said := strings.Join(b.Warnings, "\n")
		if !(a.LogLikelihood-b.LogLikelihood == 0) || strings.Count(said, `first in system "A"`) != 3 {
			t.Errorf("%s: %v and %v, with %q", policy, a.LogLikelihood, b.LogLikelihood, said)
		}
	}
}

func TestFaultsAreNamed(t *testing.T) {
	good, ara1 := failuresAt(50, 7, 16, 22, 31), VirtualAge{CM: model.ARA1}
	for want, c := range map[string]struct {
		spec    Spec
		records []model.Record
		burnIn  float64
	}{
		"no failure after time 0":      {ara1, failuresAt(5), 0},
		"no failure after the burn-in": {ara1, good, 31},
		"burn-in is -1":                {ara1, good, -1},
		"must be in order":             {ara1, failuresAt(9, 5, 3), 0},
		"has the time NaN":             {ara1, failuresAt(9, math.NaN()), 0},
		"ends at 4":                    {ara1, failuresAt(4, 5), 0},
		"cm_effect is missing":         {VirtualAge{}, good, 0},
		"cm_efficiency is 2":           {VirtualAge{CM: model.ARA1, Fixed: Fixed{"cm_efficiency": 2}}, good, 0},
		"ratio is -1":                  {QuasiRenewal{Fixed: Fixed{"ratio": -1}}, good, 0},
		"has no such number":           {VirtualAge{CM: model.AGAN, Fixed: Fixed{"cm_efficiency": 1}}, good, 0},
		`did you mean "weibull"`:       {QuasiRenewal{Lifetime: "weibul"}, good, 0},
		"hold no PM":                   {VirtualAge{CM: model.AGAN, PM: model.AGAN, Policy: model.Independent}, good, 0},
		"cannot happen": {
			VirtualAge{CM: model.AGAN, PM: model.AGAN, Policy: model.Proportional, Fixed: Fixed{"pm_share": 1}}, good, 0,
		},
		"has no maximum": {VirtualAge{CM: model.AGAN}, failuresAt(2000, 1000, 2000), 0},
		"limit of 10000": {
			VirtualAge{CM: model.BrownProschan}, simulate(t, pump, 1, sim.Plan{End: math.Inf(1), Failures: 10_001}, 1), 0,
		},
	} {
		_, err := Estimate(t.Context(), c.spec, c.records, Options{BurnIn: c.burnIn})
		if err == nil || !strings.Contains(err.Error(), want) {
			t.Errorf("got %v, want %s", err, want)
		}
	}
	stopped, stop := context.WithCancel(t.Context())
	stop()
	if _, _, err := Rank(stopped, VirtualAge{}, good, Options{}); !errors.Is(err, context.Canceled) {
		t.Errorf("an interrupted ranking gives %v", err)
	}
}

func TestWorkersChangeNothing(t *testing.T) {
	records := simulate(t, pump, 60, sim.Plan{End: 60}, 1)
	var outcomes []any
	for _, workers := range []int{1, 5} {
		fits, _, err := Rank(t.Context(), VirtualAge{}, records, Options{Workers: workers})
		if err != nil || len(fits) != 5 || fits[0].System.(model.VirtualAge).CM.Effect != model.ARA1 {
			t.Fatalf("got %v, %v", fits, err)
		}
		goodness, err := fits[0].Test(t.Context(), 19, 1)
		if err != nil {
			t.Fatal(err)
		}
		outcomes = append(outcomes, []any{mustProfile(t, fits[0]).Parameters, goodness})
	}
	if !reflect.DeepEqual(outcomes[0], outcomes[1]) {
		t.Errorf("got %v", outcomes)
	}
}

func TestCurves(t *testing.T) {
	spec := VirtualAge{CM: model.ARA1, Fixed: Fixed{"cm_efficiency": 0.5}}
	f := mustProfile(t, mustEstimate(t, spec, failuresAt(50, 10, 24, 30, 41)))
	c, err := f.Curves(t.Context())
	if err != nil {
		t.Fatal(err)
	}
	near := func(a, b float64) bool { return math.Abs(a-b) < 1e-6 }
	if want := []float64{0, 10, 5, 19, 12, 18, 15, 26, 20.5, 29.5}; !slices.EqualFunc(c.Age.Y, want, near) {
		t.Errorf("the ages are %v, want %v", c.Age.Y, want)
	}
	// At the maximum the expected count is the observed one. Before the first failure it is Λ.
	law := f.System.(model.VirtualAge).Lifetime
	last := len(c.Expected.Y) - 1
	if c.Observed.Y[last] != 4 || !near(c.Expected.Y[last], 4) ||
		!near(c.Expected.Y[30], law.CumulativeHazard(c.Expected.X[30])) {
		t.Errorf("observed %v, expected %v", c.Observed, c.Expected)
	}
	beta := c.Profiles["lifetime.beta"]
	if len(c.Profiles) != 2 || !slices.IsSorted(beta.X) || slices.Max(beta.Y) != 0 || beta.Y[0] > -halfChiSquare95 {
		t.Errorf("the profiles are %v", c.Profiles)
	}
}

func BenchmarkEstimate(b *testing.B) {
	for name, records := range map[string][]model.Record{
		"fleet":  simulate(b, pump, 2000, sim.Plan{End: 100}, 1),
		"single": simulate(b, pump, 1, sim.Plan{End: math.Inf(1), Failures: 100_000}, 1),
	} {
		b.Run(name, func(b *testing.B) {
			for b.Loop() {
				mustEstimate(b, VirtualAge{CM: model.ARA1}, records)
			}
		})
		b.Run(name+" with intervals", func(b *testing.B) {
			for b.Loop() {
				mustProfile(b, mustEstimate(b, VirtualAge{CM: model.ARA1}, records))
			}
		})
	}
}
