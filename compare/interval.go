package compare

import (
	"cmp"
	"math"

	"gonum.org/v1/gonum/mathext"
	"gonum.org/v1/gonum/stat/distuv"

	"github.com/mcvalidate/mcvalidate/internal/maths/numeric"
	"github.com/mcvalidate/mcvalidate/sim"
)

// estimate returns the interval that misses the truth with at most the given risk.
func estimate(runner *sim.Runner, sample sim.Sample, risk float64) Estimate {
	s := runner.Summarize(sample)
	e := Estimate{
		Value: s.Value, StdError: s.StdError, Low: math.Inf(-1), High: math.Inf(1),
		Replications: sample.Replications(), Events: sample.Events(),
		Technique: s.Technique, Doubt: s.Doubt, Warnings: s.Warnings,
		Open: cmp.Or(s.OpenAbove, s.OpenBelow), RestsOn: s.RestsOn,
	}
	n := float64(e.Replications)
	switch {
	case math.IsNaN(s.Value):
	case s.Binomial:
		successes := math.Round(s.Value * n)
		e.Low, e.High = binomialBound(successes, n, risk/2), 1-binomialBound(n-successes, n, risk/2)
	case s.Rise+s.Fall+s.StdError == 0 && s.Doubt == "":
		e.Low, e.High = s.Value, s.Value
	case s.DegreesOfFreedom >= 1:
		z := studentQuantile(risk/2, s.DegreesOfFreedom)
		// A ratio is unbounded until its denominator is known to be above 0 (Fieller 1954).
		if known := 1 - z*s.LengthError; known > 0 {
			e.Low = s.Value - s.Bias - guardedWidth(z, s.StdError, s.Fall)/known
			e.High = s.Value + s.Bias + guardedWidth(z, s.StdError, s.Rise)/known
		}
	}
	if s.OpenBelow != "" {
		e.Low = math.Inf(-1)
	}
	if s.OpenAbove != "" {
		e.High = math.Inf(1)
	}
	return e
}

// guardedWidth is one side of an interval. If the truth lay δ further out
// because the sample had missed outcomes that each move the estimate by step,
// the variance would be larger by δ·step. So δ solves δ² = z²(se² + δ·step),
// as in Wilson's interval. That is z·se for a large sample, and never 0.
func guardedWidth(z, stdError, step float64) float64 {
	half := z * z * step / 2
	return half + math.Hypot(half, z*stdError)
}

// studentQuantile returns the t that is passed with the given probability.
// gonum's is wrong far in the tail when the freedom is large, and there the
// expansion round the normal quantile is exact enough.
func studentQuantile(tail, freedom float64) float64 {
	z := -mathext.NormalQuantile(tail)
	if freedom < 1000 {
		return -distuv.StudentsT{Sigma: 1, Nu: freedom}.Quantile(tail)
	}
	z2 := z * z
	return z * (1 + (z2+1)/(4*freedom) + ((5*z2+16)*z2+3)/(96*freedom*freedom))
}

// binomialBound returns the p at which so many successes or more have the given
// probability: Clopper and Pearson's exact lower limit. gonum's incomplete beta
// function stops too early for samples of this size.
func binomialBound(successes, n, tail float64) float64 {
	if successes == 0 {
		return 0
	}
	excess := func(logP float64) float64 { return logBinomialTail(successes, n, math.Exp(logP)) - math.Log(tail) }
	share := math.Log(successes / n)
	if successes == n {
		return math.Pow(tail, 1/n)
	}
	return math.Exp(numeric.Root(excess, share+math.Log(tail)/successes-2, share, 1e-14))
}

// logBinomialTail returns log P(X ≥ k), for p ≤ k/n.
func logBinomialTail(k, n, p float64) float64 {
	sum, term, odds := 1.0, 1.0, p/(1-p)
	for j := k; j < n && term > sum*numeric.Epsilon; j++ {
		term *= (n - j) / (j + 1) * odds
		sum += term
	}
	return numeric.LogPoisson(k, n*p) + numeric.LogPoisson(n-k, n*(1-p)) - numeric.LogPoisson(n, n) + math.Log(sum)
}
