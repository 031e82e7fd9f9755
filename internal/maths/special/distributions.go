package special

import (
	"errors"
	"fmt"
	"math"

	"gonum.org/v1/gonum/mathext"

	"github.com/mcvalidate/mcvalidate/internal/maths/numeric"
)

var distributions = []Function{
	{Name: "normal_pdf", Arguments: "x, mean, sd", Meaning: "the normal density",
		Cost: quick, Apply: of3(normalPDF), Centre: atSecond},
	{Name: "normal_cdf", Arguments: "x, mean, sd", Meaning: "the normal distribution function",
		Cost: quick, Apply: of3(normalCDF), Centre: atSecond},
	{Name: "normal_quantile", Arguments: "p, mean, sd", Meaning: "its inverse", Cost: slow, Apply: of3(normalQuantile)},
	{Name: "exponential_cdf", Arguments: "x, rate", Meaning: "the exponential distribution function",
		Cost: quick, Apply: of2(exponentialCDF), Centre: func(x []float64) float64 { return x[0]*x[1] - 1 }},
	{Name: "gamma_pdf", Arguments: "x, shape, scale", Meaning: "the Gamma density",
		Cost: slow, Apply: of3(gammaPDF), Centre: atProduct},
	{Name: "gamma_cdf", Arguments: "x, shape, scale", Meaning: "the Gamma distribution function",
		Cost: gammaCost(1), Apply: of3(gammaCDF), Centre: atProduct},
	{Name: "weibull_cdf", Arguments: "x, shape, scale", Meaning: "the Weibull distribution function",
		Cost: slow, Apply: of3(weibullCDF), Centre: func(x []float64) float64 { return x[0] - x[2] }},
	{Name: "lognormal_cdf", Arguments: "x, mu, sigma", Meaning: "the lognormal distribution function",
		Cost: slow, Apply: of3(lognormalCDF), Beyond: lognormalBeyond,
		Centre: func(x []float64) float64 { return x[0] - math.Exp(x[1]) }},
	{Name: "poisson_pmf", Arguments: "k, mean", Meaning: "the Poisson chance of exactly k",
		Cost: slow, Apply: of2(poissonPMF), Stepped: []int{0}, Centre: atSecond},
	{Name: "poisson_cdf", Arguments: "k, mean", Meaning: "the Poisson chance of at most k",
		Cost: gammaCost(0), Apply: of2(poissonCDF), Stepped: []int{0}, Centre: atSecond},
	{Name: "binomial_pmf", Arguments: "k, n, p", Meaning: "the chance of exactly k successes in n trials",
		Cost: slow, Apply: of3(binomialPMF), Stepped: []int{0, 1}, Centre: atProduct},
	{Name: "binomial_cdf", Arguments: "k, n, p", Meaning: "the chance of at most k",
		Cost: func(x []float64) float64 { return betaCost(x[0], x[1]) }, Apply: of3(binomialCDF), Beyond: binomialBeyond,
		Stepped: []int{0, 1}, Centre: atProduct},
}

// atProduct is the Centre of a law whose mean is the product of its two parameters.
func atProduct(x []float64) float64 { return x[0] - x[1]*x[2] }

func normalPDF(x, mean, sd float64) float64 {
	z := (x - mean) / sd
	if math.Abs(z) > 30 { // a small sd can bring back what the exponential alone would lose
		return within(sd > 0, math.Exp(-z*z/2-log(sd))/math.Sqrt(2*math.Pi))
	}
	return within(sd > 0, math.Exp(-z*z/2)/math.Sqrt(2*math.Pi)/sd)
}

func normalCDF(x, mean, sd float64) float64 { return within(sd > 0, numeric.NormalCDF((x-mean)/sd)) }

func normalQuantile(p, mean, sd float64) float64 {
	switch {
	case !(p >= 0 && p <= 1 && sd > 0):
		return math.NaN()
	case p < leastNormal:
		return mean - sd*numeric.InverseNormalCumulativeHazard(-log(p))
	}
	return mean + sd*mathext.NormalQuantile(p)
}

func exponentialCDF(x, rate float64) float64 { return within(rate > 0, -math.Expm1(-rate*max(x, 0))) }

func gammaPDF(x, shape, scale float64) float64 {
	switch {
	case !(shape > 0 && scale > 0):
		return math.NaN()
	case x < 0 || math.IsInf(x, 1):
		return 0
	case x == 0:
		return math.Pow(0, shape-1) / scale
	}
	return exp(logPoisson(shape, scaledMeanFor(shape, x, scale)) + log(shape) - log(x))
}

func gammaCDF(x, shape, scale float64) float64 {
	lower, _ := gammaTails(shape, scaledMeanFor(shape, max(x, 0), scale))
	return within(scale > 0, lower)
}

func weibullCDF(x, shape, scale float64) float64 {
	// A large shape would magnify the rounding of x/scale, and a small one bring back its underflow.
	logRatio := log(max(x, 0)) - log(scale)
	if math.Abs(logRatio) < 5 && x > scale/2 {
		logRatio = math.Log1p((x - scale) / scale)
	} else if math.Abs(logRatio) < 700 {
		logRatio = math.Log(x / scale)
	}
	return within(shape > 0 && scale > 0, -math.Expm1(-math.Exp(shape*logRatio)))
}

func lognormalCDF(x, mu, sigma float64) float64 {
	const mostError = 1e-9 // in the worst case; it is usually a few times less
	logX := log(max(x, 0))
	z, slip := (logX-mu)/sigma, numeric.Epsilon*math.Abs(logX)/sigma
	if z+slip > -39 && z-slip < 7 && slip*max(-z, 1) > mostError { // outside, the value is 0 or 1
		return math.NaN()
	}
	return within(sigma > 0, numeric.NormalCDF(z))
}

func lognormalBeyond(x []float64) error {
	if !(x[2] > 0) || math.IsInf(x[1], 0) || math.IsInf(x[2], 0) {
		return nil
	}
	return errors.New("its sigma is so small beside mu that the rounding of log(x) would show")
}

func poissonPMF(k, mean float64) float64 {
	if k < 0 || !whole(k) || math.IsInf(k, 1) {
		return within(mean >= 0, 0)
	}
	return within(mean >= 0, math.Exp(logPoisson(k, meanFor(k, mean))))
}

func poissonCDF(k, mean float64) float64 {
	if k < 0 {
		return within(mean >= 0, 0)
	}
	k = math.Floor(k)
	_, upper := gammaTails(k+1, poissonMean{mean, log(mean), k - mean + 1}) // k + 1 may round
	return upper
}

func isBinomial(n, p float64) bool {
	return n >= 0 && whole(n) && !math.IsInf(n, 1) && p >= 0 && p <= 1
}

func binomialPMF(k, n, p float64) float64 {
	if k < 0 || k > n || !whole(k) || !isBinomial(n, p) {
		return within(isBinomial(n, p), 0)
	}
	return min(math.Exp(logBinomial(k, n-k, p, math.FMA(n, p, -k))), 1)
}

func binomialCDF(k, n, p float64) float64 {
	k = math.Floor(k)
	switch {
	case !isBinomial(n, p):
		return math.NaN()
	case k < 0:
		return 0
	case k >= n:
		return 1
	}
	_, upper := betaTails(k+1, n-k, p, math.FMA(n, p, -k)-(1-p))
	return upper
}

func binomialBeyond(x []float64) error {
	if !isBinomial(x[1], x[2]) {
		return nil
	}
	return fmt.Errorf("near its mean it is computed only while k or n − k is at most %g", largestBetaShape)
}
