package laws

import (
	"math"

	"github.com/mcvalidate/mcvalidate/model"
)

// CumulativeHazard returns −log P(X > x).
func CumulativeHazard(law model.Law, x float64) float64 {
	low, high := Support(law)
	switch {
	case math.IsNaN(x):
		return x
	case x >= high:
		return math.Inf(1)
	case x <= low:
		return 0
	}
	return law.CumulativeHazard(x)
}

// CDF returns P(X ≤ x).
func CDF(law model.Law, x float64) float64 { return -math.Expm1(-CumulativeHazard(law, x)) }

// Survival returns P(X > x).
func Survival(law model.Law, x float64) float64 { return math.Exp(-CumulativeHazard(law, x)) }

// Hazard returns the failure rate at x. It is infinite from the end of a bounded support on.
func Hazard(law model.Law, x float64) float64 {
	low, _ := Support(law)
	switch {
	case math.IsNaN(x):
		return x
	case x < low:
		return 0
	}
	return law.Hazard(x)
}

// PDF returns the density at x. A law with atoms has none: it is NaN, so that no integral takes it for 0.
func PDF(law model.Law, x float64) float64 {
	if len(atoms(law)) > 0 {
		return math.NaN()
	}
	for _, g := range AsPolygon(law) {
		if x >= g.from && x <= g.to && g.from < g.to {
			return (g.start*(g.to-x) + g.end*(x-g.from)) / (g.to - g.from)
		}
	}
	survival := Survival(law, x)
	if survival == 0 {
		return 0 // the hazard may have overflowed
	}
	return Hazard(law, x) * survival
}

// Quantile returns the least x with P(X ≤ x) ≥ p, and at p = 0 the start of the support.
func Quantile(law model.Law, p float64) float64 {
	low, high := Support(law)
	switch {
	case !(p >= 0 && p <= 1):
		return math.NaN()
	case p == 0:
		return low
	case p == 1:
		return high
	}
	return law.InverseCumulativeHazard(-math.Log1p(-p))
}

// LengthBiasedMean is E X²/E X, the size of the draws that carry a law's mean. For a
// heavy tail it lies far beyond any that a small sample holds.
func LengthBiasedMean(law model.Law) float64 {
	if mean := law.Mean(); mean > 0 {
		return mean + law.Variance()/mean
	}
	return 0
}
