package special

import (
	"math"
	"slices"

	"github.com/mcvalidate/mcvalidate/internal/maths/numeric"
)

// logs gives the logarithms of the functions that textbooks multiply, for where their values leave the range of
// floats. Each is NaN where the function is negative.
var logs = map[string]func(x []float64) float64{
	"exp":   of1(func(x float64) float64 { return x }),
	"expm1": of1(func(x float64) float64 { return within(x > 1, x) }),
	"sinh":  of1(func(x float64) float64 { return within(x > 1, x-math.Ln2) }),
	"cosh":  of1(func(x float64) float64 { return math.Abs(x) - math.Ln2 }),
	"erfc":  of1(func(x float64) float64 { return math.Ln2 - numeric.NormalCumulativeHazard(x*math.Sqrt2) }),
	"e1":    of1(func(x float64) float64 { return within(x > 1, log(numeric.ScaledE1(max(x, 1)))-x) }),

	"factorial": of1(func(n float64) float64 { return logGamma(n + 1) }),
	"gamma":     of1(func(x float64) float64 { return within(x > 0, logGamma(x)) }),
	"beta":      of2(logBeta),
	"choose": of2(func(n, k float64) float64 {
		if k < 0 || k > n {
			return math.Inf(-1)
		}
		return -log(n+1) - logBeta(k+1, n-k+1)
	}),

	"normal_cdf": of3(func(x, mean, sd float64) float64 { return -numeric.NormalCumulativeHazard((mean - x) / sd) }),
	"normal_pdf": of3(func(x, mean, sd float64) float64 {
		return -(x-mean)/sd*(x-mean)/sd/2 - log(sd*math.Sqrt(2*math.Pi))
	}),
	"poisson_pmf": of2(func(k, mean float64) float64 {
		if k < 0 || !whole(k) {
			return math.Inf(-1)
		}
		return logPoisson(k, meanFor(k, mean))
	}),
}

// Log returns the logarithm of a value that has overflowed or underflowed, or NaN if that is not known.
func (f *Function) Log(x []float64) float64 {
	if of := logs[f.Name]; of != nil {
		return of(x)
	}
	return math.NaN()
}

func logBeta(a, b float64) float64 { return logGamma(min(a, b)) - logGammaRatio(max(a, b), min(a, b)) }

// Grows reports whether ordinary arguments can take the function to either end of the floats.
func (f *Function) Grows() bool { return !f.HasExactZeros() || f.Name == "pow" }

// HasExactZeros reports whether a value of 0 is not for want of digits, as long as its arguments are not.
func (f *Function) HasExactZeros() bool {
	return logs[f.Name] == nil && slices.ContainsFunc(elementary, func(g Function) bool { return g.Name == f.Name })
}
