package model_test

import (
	"errors"
	"math"
	"slices"
	"strings"
	"testing"

	"gonum.org/v1/gonum/stat/distuv"

	"github.com/mcvalidate/mcvalidate/internal/maths/numeric"
	"github.com/mcvalidate/mcvalidate/model"
	"github.com/mcvalidate/mcvalidate/sim"
)

// laws pairs each law with a CDF written without it.
var laws = []struct {
	model.Law
	cdf func(float64) float64
}{
	{model.Exponential{Rate: 0.4}, distuv.Exponential{Rate: 0.4}.CDF},
	{model.Gamma{Shape: 3, Scale: 3}, distuv.Gamma{Alpha: 3, Beta: 1.0 / 3}.CDF},
	{model.Gamma{Shape: 0.5, Scale: 4}, distuv.Gamma{Alpha: 0.5, Beta: 0.25}.CDF},
	{model.Gamma{Shape: 0.05, Scale: 1e9}, distuv.Gamma{Alpha: 0.05, Beta: 1e-9}.CDF},
	{model.Gamma{Shape: 500, Scale: 1e-9}, distuv.Gamma{Alpha: 500, Beta: 1e9}.CDF},
	{model.Weibull{Shape: 2, Scale: 10}, distuv.Weibull{K: 2, Lambda: 10}.CDF},
	{model.Weibull{Shape: 0.3, Scale: 5}, distuv.Weibull{K: 0.3, Lambda: 5}.CDF},
	{model.Weibull{Shape: 500, Scale: 1}, distuv.Weibull{K: 500, Lambda: 1}.CDF},
	{model.PowerLaw{Alpha: 0.001, Beta: 3}, distuv.Weibull{K: 3, Lambda: 10}.CDF},
	{model.PowerLaw{Alpha: 0.5, Beta: 0.5}, distuv.Weibull{K: 0.5, Lambda: 4}.CDF},
	{model.Lognormal{Mu: 2, Sigma: 0.5}, distuv.LogNormal{Mu: 2, Sigma: 0.5}.CDF},
	{model.Lognormal{Mu: -3, Sigma: 2}, distuv.LogNormal{Mu: -3, Sigma: 2}.CDF},
	{model.Normal{Mu: 100, Sigma: 2}, distuv.Normal{Mu: 100, Sigma: 2}.CDF},
	{model.Normal{Mu: 1, Sigma: 2}, func(t float64) float64 {
		uncut := distuv.Normal{Mu: 1, Sigma: 2}
		return (uncut.CDF(t) - uncut.CDF(0)) / uncut.Survival(0)
	}},
	{model.LinearHazard{Alpha: 0.3, Beta: 0.2}, func(t float64) float64 { return 1 - math.Exp(-0.3*t-0.2*t*t) }},
	{model.LinearHazard{Alpha: 0.3}, distuv.Exponential{Rate: 0.3}.CDF},
	{model.LinearHazard{Beta: 0.25}, distuv.Weibull{K: 2, Lambda: 2}.CDF},
	{model.Bathtub{Alpha1: 0.2, Beta1: 0.5, Alpha2: 0.001, Beta2: 3}, func(t float64) float64 {
		return 1 - distuv.Weibull{K: 0.5, Lambda: 25}.Survival(t)*distuv.Weibull{K: 3, Lambda: 10}.Survival(t)
	}},
	{model.Uniform{High: 2}, distuv.Uniform{Max: 2}.CDF},
	{model.Uniform{Low: 3, High: 4}, distuv.Uniform{Min: 3, Max: 4}.CDF},
	{model.Uniform{Low: -3, High: 1}, distuv.Uniform{Min: -3, Max: 1}.CDF},
	{model.Triangular{Low: 1, Mode: 2, High: 5}, distuv.NewTriangle(1, 5, 2, nil).CDF},
	{model.Triangular{High: 3}, distuv.NewTriangle(0, 3, 0, nil).CDF},
	{model.Triangular{Low: -2, Mode: 3, High: 3}, distuv.NewTriangle(-2, 3, 3, nil).CDF},
	{model.ShiftedWeibull{Shape: 2, Scale: 10, Location: 4}, func(t float64) float64 {
		return distuv.Weibull{K: 2, Lambda: 10}.CDF(t - 4)
	}},
	{model.ShiftedWeibull{Shape: 0.7, Scale: 1, Location: 2}, func(t float64) float64 {
		return distuv.Weibull{K: 0.7, Lambda: 1}.CDF(t - 2)
	}},
}

func near(t *testing.T, what string, got, want, tolerance float64) {
	t.Helper()
	if !(math.Abs(got-want) <= tolerance) {
		t.Errorf("%s = %.15g, want %.15g ± %.2g", what, got, want, tolerance)
	}
}

func TestConformance(t *testing.T) {
	for _, law := range laws {
		t.Run(law.String(), func(t *testing.T) {
			if err := law.Validate(); err != nil {
				t.Fatal(err)
			}
			checkHazard(t, law.Law, law.cdf)
			checkMoments(t, law.Law)
			checkVariates(t, law.Law)
		})
	}
}

// ends returns where a law starts, and breaks up to its end that include any corner.
func ends(law model.Law) (start float64, breaks []float64) {
	start = law.InverseCumulativeHazard(0)
	if triangle, ok := law.(model.Triangular); ok {
		breaks = append(breaks, triangle.Mode)
	}
	for h := 1e-15; h < 300; h *= 2 {
		breaks = append(breaks, law.InverseCumulativeHazard(h))
	}
	slices.Sort(breaks)
	return start, append([]float64{start}, breaks...)
}

func checkHazard(t *testing.T, law model.Law, cdf func(float64) float64) {
	start, breaks := ends(law)
	near(t, "Λ at the start", law.CumulativeHazard(start), 0, 0)
	// Near a start other than 0, and near an end, a time has too few digits for the far tails.
	hazards := []float64{0.01, 0.1, 0.7, 3}
	if start == 0 {
		hazards = append(hazards, 1e-13, 1e-6)
	}
	if math.IsInf(law.InverseCumulativeHazard(math.Inf(1)), 1) {
		hazards = append(hazards, 30, 700, 1e4)
	}
	for _, h := range hazards {
		at, later := law.InverseCumulativeHazard(h), law.InverseCumulativeHazard(2*h)
		near(t, "Λ(Λ⁻¹(h))", law.CumulativeHazard(at), h, 1e-11*h)
		near(t, "the CDF", model.CDF(law, at), cdf(at), 1e-11)
		logs := []float64{math.Log(at - start)}
		for _, x := range breaks {
			if x > at && x < later {
				logs = append(logs, math.Log(x-start))
			}
		}
		rise, _ := numeric.Integrate(func(u float64) float64 { return law.Hazard(start+math.Exp(u)) * math.Exp(u) },
			append(logs, math.Log(later-start))...)
		near(t, "the integrated hazard", rise, h, 1e-9*h)
	}
	if math.IsNaN(law.Hazard(0)) || math.IsNaN(law.Hazard(math.Inf(1))) {
		t.Error("the hazard has no limit at 0 or at infinity")
	}
}

func checkMoments(t *testing.T, law model.Law) {
	start, breaks := ends(law)
	mean, _ := numeric.Integrate(func(x float64) float64 { return model.Survival(law, x) }, breaks...)
	square, _ := numeric.Integrate(func(x float64) float64 { return 2 * (x - start) * model.Survival(law, x) }, breaks...)
	near(t, "the mean", law.Mean(), start+mean, 1e-11*mean)
	near(t, "the second moment", law.Variance()+mean*mean, square, 1e-11*square)
}

// checkVariates counts draws beyond points from the middle to far in both tails.
func checkVariates(t *testing.T, law model.Law) {
	const draws, falseAlarm = 1_000_000, 1e-8
	shares := []float64{2e-5, 1e-3, 0.1, 0.3, 0.5, 0.7, 0.9, 1 - 1e-3, 1 - 2e-5}
	points, below := make([]float64, len(shares)), make([]float64, len(shares))
	for i, share := range shares {
		points[i] = law.InverseCumulativeHazard(-math.Log1p(-share))
	}
	experiment := sim.Experiment{Setup: func(s *sim.Stream) sim.Replication {
		source := s.Source(law)
		return func() (float64, float64) {
			for range draws {
				x := source.Next()
				for i := len(points) - 1; i >= 0 && x <= points[i]; i-- {
					below[i]++
				}
			}
			return 0, 1
		}
	}}
	if _, _, _, err := sim.Trace(t.Context(), experiment, 1); err != nil {
		t.Fatal(err)
	}
	for i, share := range shares {
		exponent := math.Log(2 / falseAlarm) // Bernstein's inequality
		near(t, "the draws below a quantile", below[i], draws*share, math.Sqrt(2*exponent*draws*share*(1-share))+2*exponent/3)
	}
}

func TestErrorsNameTheValueAndTheRule(t *testing.T) {
	gamma := model.Gamma{Shape: 3, Scale: 3}
	for want, err := range map[string]error{
		"ratio is -0.6; it must be above 0": model.QuasiRenewal{
			Lifetime: gamma, Ratio: -0.6,
		}.Validate(model.Failures),
		"lifetime.shape is 0; it must be above 0": model.QuasiRenewal{
			Lifetime: model.Gamma{Scale: 1},
		}.Validate(model.Failures),
		"time is NaN; it must be 0 or more": model.QuasiRenewal{
			Lifetime: gamma, Ratio: 1, Time: math.NaN(),
		}.Validate(model.Failures),
		"needed is 4; it must be from 1 to units, which is 3": model.KOutOfM{Units: 3, Needed: 4}.Validate(model.MTTF),
		"pm_time is missing; it must be a number or a law": model.AgeReplacement{
			Lifetime: gamma, Age: 1,
		}.Validate(model.CostRate),
	} {
		if broken, ok := errors.AsType[*model.ParameterError](err); !ok || broken.Error() != want {
			t.Errorf("got %v, want %s", err, want)
		}
	}
}

func TestSystemsRefuseWhatALawWithEndsCannotServe(t *testing.T) {
	life, none := model.Uniform{Low: 1, High: 3}, model.Constant(0)
	worn := func(law model.Law, effect model.Effect, q model.Quantity) error {
		return model.VirtualAge{Lifetime: law, Time: 5, CM: model.Maintenance{Effect: effect, Efficiency: 0.5}}.Validate(q)
	}
	steep := model.ShiftedWeibull{Shape: 0.2, Scale: 1, Location: 1}
	for want, err := range map[string]error{
		"lifetime.low is -1; it must be 0 or more": model.QuasiRenewal{
			Lifetime: model.Uniform{Low: -1, High: 3}, Ratio: 1,
		}.Validate(model.Failures),
		"period is 3; it must be below lifetime.high": model.MinimalRepair{
			Lifetime: life, Period: 3, PMTime: none, RepairTime: none,
		}.Validate(model.Failures),
		"the virtual age can reach it":          worn(life, model.ARA1, model.Failures),
		"the intensity is infinite at that age": worn(life, model.AGAN, model.CMIntensityRatio),
		"lifetime.shape is 0.2":                 worn(steep, model.ABAO, model.Failures),
	} {
		if err == nil || !strings.Contains(err.Error(), want) {
			t.Errorf("got %v, want %s", err, want)
		}
	}
	err := errors.Join(worn(life, model.ARAInf, model.Failures), worn(life, model.ABAO, model.FirstSurvival))
	if err != nil {
		t.Error(err)
	}
}

func TestANormalLawWarnsOnlyWhenTheCutMatters(t *testing.T) {
	for sd, want := range map[float64]int{20: 0, 40: 1} {
		if got := (model.QuasiRenewal{Lifetime: model.Normal{Mu: 100, Sigma: sd}}).Warnings(); len(got) != want {
			t.Errorf("sd %v: %q", sd, got)
		}
	}
}
