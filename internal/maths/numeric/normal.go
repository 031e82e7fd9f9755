package numeric

import (
	"math"

	"gonum.org/v1/gonum/mathext"
)

// NormalCDF returns Φ(x), to a relative accuracy in the lower tail.
func NormalCDF(x float64) float64 { return math.Erfc(-x/math.Sqrt2) / 2 }

// NormalHazard returns φ(x) / (1 − Φ(x)).
func NormalHazard(x float64) float64 {
	switch {
	case x > 1e8:
		return x
	case x > 5:
		return 2 / (x * upperFraction(0.5, x*x/2))
	}
	return math.Exp(-x*x/2) / (math.Sqrt(2*math.Pi) * NormalCDF(-x))
}

// NormalCumulativeHazard returns −log(1 − Φ(x)). gonum's survival function is
// 0 from 8.5 on.
func NormalCumulativeHazard(x float64) float64 {
	switch {
	case x < 0:
		return -math.Log1p(-NormalCDF(x))
	case x < 30:
		return -math.Log(NormalCDF(-x))
	}
	return x*x/2 + math.Log(math.Sqrt(2*math.Pi)*NormalHazard(x))
}

// InverseNormalCumulativeHazard returns the x whose NormalCumulativeHazard is h.
func InverseNormalCumulativeHazard(h float64) float64 {
	switch {
	case math.IsNaN(h) || math.IsInf(h, 1):
		return h
	case h < math.Ln2:
		return mathext.NormalQuantile(-math.Expm1(-max(h, 0)))
	case h < 600:
		return -mathext.NormalQuantile(math.Exp(-h))
	}
	x := math.Sqrt(2 * h)
	for range 4 {
		x -= (NormalCumulativeHazard(x) - h) / NormalHazard(x)
	}
	return x
}
