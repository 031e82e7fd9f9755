package fit

import (
	"math"
	"slices"
	"strings"
	"testing"

	"gonum.org/v1/gonum/floats"
	"gonum.org/v1/gonum/stat/distuv"

	"github.com/mcvalidate/mcvalidate/model"
	"github.com/mcvalidate/mcvalidate/sim"
)

func TestUnwatchedTimeAndCountsOnPaper(t *testing.T) {
	// Λ(t) = t²/100 and λ(t) = t/50. The PM at 25, which nobody watched, renews the system all the same.
	events := []model.Event{{Time: 8}, {Time: 12}, {Time: 12}, {Time: 25, Preventive: true}, {Time: 34}}
	record := model.Record{Events: events, End: 40}
	fleet := Fleet{{Record: record, Unwatched: []model.Span{{From: 0, To: 5}, {From: 20, To: 30}}, Counted: true}}
	spec := VirtualAge{CM: model.ABAO, PM: model.AGAN, Fixed: Fixed{"lifetime.alpha": 0.01, "lifetime.beta": 2}}
	f, err := fleet.Estimate(t.Context(), spec, Options{})
	if err != nil {
		t.Fatal(err)
	}
	want := math.Log(8*12*12*9/math.Pow(50, 4)) - (20*20-5*5+15*15-5*5)/100.0
	if !(math.Abs(f.LogLikelihood-want) < 1e-12) {
		t.Errorf("got %v, want %v", f.LogLikelihood, want)
	}
	residuals := []Residual{{Time: 8, Value: 0.39}, {Time: 12, Value: 0.8}, {Time: 12}, {Time: 34, Value: 2.56 + 0.56},
		{Time: 40, Value: 1.44, Censored: true}}
	if !slices.EqualFunc(f.Residuals(), residuals, func(a, b Residual) bool {
		return a.Time == b.Time && a.Censored == b.Censored && math.Abs(a.Value-b.Value) < 1e-12
	}) {
		t.Errorf("got %v, want %v", f.Residuals(), residuals)
	}
	// The failures came after 3, 7, 7 and 19 of the 25 units of watched time.
	trend := f.Trend()
	laplace, chiSquare := (3+7+7+19-4*12.5)/math.Sqrt(4*25*25/12.0), 2*math.Log(math.Pow(25, 4)/(3*7*7*19))
	got := []float64{trend.Laplace.Statistic, trend.Laplace.P, trend.MilHdbk189.Statistic, trend.MilHdbk189.P}
	tests := []float64{
		laplace,
		2 * distuv.UnitNormal.CDF(laplace),
		chiSquare,
		2 * distuv.ChiSquared{K: 8}.Survival(chiSquare),
	}
	if !floats.EqualApprox(got, tests, 1e-10) || trend.Laplace.Rising || trend.MilHdbk189.Rising {
		t.Errorf("got %+v, want %v", trend, tests)
	}
}

func TestAFailureThatEndsARecordIsNoEvidenceOfATrend(t *testing.T) {
	trend := mustEstimate(t, VirtualAge{CM: model.ABAO}, failuresAt(10, 4, 6, 10)).Trend()
	if trend.Failures != 2 || !(math.Abs(trend.Laplace.Statistic) < 1e-12) {
		t.Errorf("got %+v", trend)
	}
}

func TestEffectsWithNoAnswerAreRefused(t *testing.T) {
	record := failuresAt(50, 7, 16, 22, 31, 31)[0]
	late := Fleet{{Record: record, Unwatched: []model.Span{{From: 0, To: 5}}}}
	counted := Fleet{{Record: record, Counted: true}}
	for want, c := range map[string]struct {
		spec  Spec
		fleet Fleet
	}{
		"was not watched from 0 to 5": {VirtualAge{CM: model.ARA1}, late},
		"several failures at 31":      {VirtualAge{CM: model.AGAN}, counted},
		"a quasi-renewal system":      {QuasiRenewal{}, late},
		"PMs that came at random":     {VirtualAge{CM: model.ABAO, PM: model.AGAN, Policy: model.Proportional}, late},
		"such spans must be in order": {
			VirtualAge{CM: model.ABAO}, Fleet{{Record: record, Unwatched: []model.Span{{From: 40, To: 60}}}},
		},
		"in life data only": {QuasiRenewal{Fixed: Fixed{"lifetime.location": 1}}, Fleet{{Record: record}}},
	} {
		if _, err := c.fleet.Estimate(t.Context(), c.spec, Options{}); err == nil || !strings.Contains(err.Error(), want) {
			t.Errorf("got %v, want %s", err, want)
		}
	}
	fits, warnings, err := late.Rank(t.Context(), VirtualAge{}, Options{})
	if err != nil || len(fits) != 1 || len(warnings) != 1 ||
		!strings.HasPrefix(warnings[0], "only cm_effect=abao was tried") {
		t.Errorf("got %v, %q, %v", fits, warnings, err)
	}
}

// With a late entry and a gap, the interval must cover, and the test of fit keep its level.
func TestPartlyWatchedFleetsAreCovered(t *testing.T) {
	fleets, truth := 12, model.VirtualAge{Lifetime: pump.Lifetime, Time: 40, CM: model.Maintenance{Effect: model.ABAO}}
	if *study {
		fleets = 1000
	}
	covered, rejected := 0, 0
	for seed := range uint64(fleets) {
		fleet := fleetOf(simulate(t, truth, 20, sim.Plan{End: 40}, seed))
		for i := range fleet {
			unwatched := []model.Span{{From: 0, To: float64(i + 1)}, {From: 28, To: 34}}
			fleet[i].Unwatched = unwatched
			fleet[i].Events = slices.DeleteFunc(fleet[i].Events, func(e model.Event) bool {
				return e.Time <= unwatched[0].To || between(e.Time, unwatched[1].From, unwatched[1].To)
			})
		}
		f, err := fleet.Estimate(t.Context(), VirtualAge{CM: model.ABAO}, Options{Workers: 1})
		if err != nil {
			t.Fatal(err)
		}
		if beta := mustProfile(t, f).parameter("lifetime.beta"); between(2.5, beta.Low, beta.High) {
			covered++
		}
		g, err := f.Test(t.Context(), 39, seed+1)
		if err != nil {
			t.Fatal(err)
		}
		if g.P <= 0.05 {
			rejected++
		}
	}
	t.Logf("of %d fleets, the shape is covered in %d and the model rejected in %d", fleets, covered, rejected)
	if !plausible(covered, fleets, 0.95) || !plausible(rejected, fleets, 0.05) {
		t.Error("these are not the shares of 95% and 5%")
	}
}
