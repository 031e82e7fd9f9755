package model_test

import (
	"errors"
	"math"
	"testing"

	"gonum.org/v1/gonum/stat/distuv"

	"github.com/mcvalidate/mcvalidate/internal/numeric"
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

func checkHazard(t *testing.T, law model.Law, cdf func(float64) float64) {
	near(t, "Λ(0)", law.CumulativeHazard(0), 0, 0)
	for _, h := range []float64{1e-13, 1e-6, 0.01, 0.7, 3, 30, 700, 1e4} {
		at, later := law.InverseCumulativeHazard(h), law.InverseCumulativeHazard(2*h)
		near(t, "Λ(Λ⁻¹(h))", law.CumulativeHazard(at), h, 1e-11*h)
		near(t, "the CDF", model.CDF(law, at), cdf(at), 1e-11)
		rise, _ := numeric.Integrate(func(u float64) float64 { return law.Hazard(math.Exp(u)) * math.Exp(u) }, math.Log(at), math.Log(later))
		near(t, "the integrated hazard", rise, h, 1e-9*h)
	}
	if math.IsNaN(law.Hazard(0)) || math.IsNaN(law.Hazard(math.Inf(1))) {
		t.Error("the hazard has no limit at 0 or at infinity")
	}
}

func checkMoments(t *testing.T, law model.Law) {
	breaks := []float64{0}
	for h := 1e-15; h < 300; h *= 2 {
		breaks = append(breaks, law.InverseCumulativeHazard(h))
	}
	mean, _ := numeric.Integrate(func(x float64) float64 { return model.Survival(law, x) }, breaks...)
	square, _ := numeric.Integrate(func(x float64) float64 { return 2 * x * model.Survival(law, x) }, breaks...)
	near(t, "the mean", law.Mean(), mean, 1e-11*mean)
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
		"ratio is -0.6; it must be above 0":                   model.QuasiRenewal{Lifetime: gamma, Ratio: -0.6}.Validate(model.Failures),
		"lifetime.shape is 0; it must be above 0":             model.QuasiRenewal{Lifetime: model.Gamma{Scale: 1}}.Validate(model.Failures),
		"time is NaN; it must be 0 or more":                   model.QuasiRenewal{Lifetime: gamma, Ratio: 1, Time: math.NaN()}.Validate(model.Failures),
		"needed is 4; it must be from 1 to units, which is 3": model.KOutOfM{Units: 3, Needed: 4}.Validate(model.MTTF),
		"pm_time is missing; it must be a number or a law":    model.AgeReplacement{Lifetime: gamma, Age: 1}.Validate(model.CostRate),
	} {
		if broken, ok := errors.AsType[*model.ParameterError](err); !ok || broken.Error() != want {
			t.Errorf("got %v, want %s", err, want)
		}
	}
}

func TestANormalLawWarnsOnlyWhenTheCutMatters(t *testing.T) {
	for sd, want := range map[float64]int{20: 0, 40: 1} {
		if got := (model.QuasiRenewal{Lifetime: model.Normal{Mu: 100, Sigma: sd}}).Warnings(); len(got) != want {
			t.Errorf("sd %v: %q", sd, got)
		}
	}
}
