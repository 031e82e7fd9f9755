package model

import (
	"cmp"
	"fmt"
	"math"

	"github.com/mcvalidate/mcvalidate/internal/maths/numeric"
)

// Lognormal is the law whose logarithm is normal with mean Mu and standard
// deviation Sigma.
type Lognormal struct{ Mu, Sigma float64 }

func (l Lognormal) score(t float64) float64 { return (math.Log(max(t, 0)) - l.Mu) / l.Sigma }

// Hazard rises from 0 and falls back to it.
func (l Lognormal) Hazard(t float64) float64 {
	if t <= 0 || math.IsInf(t, 1) {
		return 0
	}
	return numeric.NormalHazard(l.score(t)) / (l.Sigma * t)
}

// CumulativeHazard is −log Φ((μ − log t)/σ).
func (l Lognormal) CumulativeHazard(t float64) float64 {
	return numeric.NormalCumulativeHazard(l.score(t))
}

// InverseCumulativeHazard comes from the normal quantile.
func (l Lognormal) InverseCumulativeHazard(h float64) float64 {
	return math.Exp(l.Mu + l.Sigma*numeric.InverseNormalCumulativeHazard(h))
}

// Mean is e^(μ + σ²/2).
func (l Lognormal) Mean() float64 { return math.Exp(l.Mu + l.Sigma*l.Sigma/2) }

// Variance is (e^σ² − 1) times the mean squared.
func (l Lognormal) Variance() float64 { return math.Expm1(l.Sigma*l.Sigma) * l.Mean() * l.Mean() }

// Moment is e^(kμ + k²σ²/2).
func (l Lognormal) Moment(k float64) (value, bound float64) {
	return numeric.ExpOfSum(k*l.Mu, k*k*l.Sigma*l.Sigma/2)
}

// Validate implements [Law].
func (l Lognormal) Validate() error {
	return cmp.Or(within("mu", l.Mu, -200, 200), within("sigma", l.Sigma, 1e-6, 10))
}

func (l Lognormal) String() string { return fmt.Sprintf("lognormal(mu=%v, sigma=%v)", l.Mu, l.Sigma) }

// Normal is the normal law with mean Mu and standard deviation Sigma, drawn
// again when negative. Mean and Variance are those after the cut.
type Normal struct{ Mu, Sigma float64 }

var shortRule = numeric.NewRule(8)

// Hazard is that of the uncut law.
func (n Normal) Hazard(t float64) float64 {
	return numeric.NormalHazard((t-n.Mu)/n.Sigma) / n.Sigma
}

// CumulativeHazard is that of the uncut law, counted from 0.
func (n Normal) CumulativeHazard(t float64) float64 {
	t = max(t, 0)
	origin := -n.Mu / n.Sigma
	if t*(1-origin) < n.Sigma/2 { // the difference below would cancel
		return shortRule.Apply(n.Hazard, 0, t)
	}
	return numeric.NormalCumulativeHazard((t-n.Mu)/n.Sigma) - numeric.NormalCumulativeHazard(origin)
}

// InverseCumulativeHazard comes from the normal quantile, and by iteration near 0.
func (n Normal) InverseCumulativeHazard(h float64) float64 {
	cut := numeric.NormalCumulativeHazard(-n.Mu / n.Sigma)
	t := n.Mu + n.Sigma*numeric.InverseNormalCumulativeHazard(h+cut)
	if t > (n.Mu+n.Sigma)/8 {
		return t
	}
	return invertHazard(n, h, max(t, n.Sigma*numeric.Epsilon))
}

// Mean is μ + σ²λ(0).
func (n Normal) Mean() float64 { return n.Mu + n.Sigma*n.Sigma*n.Hazard(0) }

// Variance is σ²(1 − λ(0)·mean).
func (n Normal) Variance() float64 { return n.Sigma * n.Sigma * (1 - n.Hazard(0)*n.Mean()) }

// PowerAtZero is 1, as the density is above 0 at the cut.
func (n Normal) PowerAtZero() float64 { return 1 }

// Laplace completes the square. What the cut at 0 leaves is a normal tail.
func (n Normal) Laplace(s float64) (value, bound float64) {
	origin := -n.Mu / n.Sigma
	moved := origin + s*n.Sigma
	kept := numeric.NormalCumulativeHazard(origin)
	if moved > 0 { // the square and the tail would cancel
		return numeric.ExpOfSum(-origin*origin/2, -math.Log(math.Sqrt(2*math.Pi)*numeric.NormalHazard(moved)), kept)
	}
	return numeric.ExpOfSum(-s*n.Mu, s*n.Sigma*s*n.Sigma/2, -numeric.NormalCumulativeHazard(moved), kept)
}

// Validate implements [Law].
func (n Normal) Validate() error {
	return cmp.Or(notNegative("mean", n.Mu), positive("sd", n.Sigma),
		require(n.Sigma >= narrowest*n.Mu, "sd", n.Sigma,
			"it must be at least a millionth of the mean; a constant is a bare number"))
}

func (n Normal) String() string { return fmt.Sprintf("normal(mean=%v, sd=%v)", n.Mu, n.Sigma) }

// warning says so if the law loses enough mass below 0 to show in a result.
func (n Normal) warning() string {
	cut := numeric.NormalCDF(-n.Mu / n.Sigma)
	if !(cut > 1e-6) {
		return ""
	}
	return fmt.Sprintf("%v has %.2g of its mass below 0; that part is cut off, which makes the mean %.7g",
		n, cut, n.Mean())
}
