package special

// gonum's beta function is a difference of log-gammas, which cancels for a large argument, and its
// incomplete one stops short past 1e6 and knows only one tail.

import (
	"fmt"
	"math"

	"github.com/mcvalidate/mcvalidate/internal/maths/numeric"
)

func beta(a, b float64) float64 {
	small, large := min(a, b), max(a, b)
	switch {
	case !(small >= 0) || small == 0 && math.IsInf(large, 1):
		return math.NaN()
	case math.IsInf(large, 1) || small > 600: // B(600, 600) underflows
		return 0
	case small > 0 && a+b < 170 && small > 1e-100:
		return math.Gamma(large) / math.Gamma(a+b) * math.Gamma(small)
	case small == 0:
		return math.Inf(1)
	}
	return exp(logGamma(small) - logGammaRatio(large, small))
}

// largestBetaShape bounds the smaller shape near the mean, where the continued fraction's length
// and its rounding grow as the root of that shape.
const largestBetaShape = 1e12

func betaCost(a, b float64) float64 { return iterated(min(math.Abs(a), math.Abs(b), largestBetaShape)) }

func isBeta(a, b, x float64) bool { return a > 0 && b > 0 && x >= 0 && x <= 1 }

func betaBeyond(x []float64) error {
	if !isBeta(x[0], x[1], x[2]) {
		return nil
	}
	return fmt.Errorf("near its mean it is computed only while a or b is at most %g, and a + b is finite",
		largestBetaShape)
}

// pastBetaMean returns (a + b)x − a, without the rounding of the sum or the products.
func pastBetaMean(a, b, x float64) float64 {
	small, large := min(a, b), max(a, b)
	sum := a + b
	return math.FMA(sum, x, -a) + (small-(sum-large))*x
}

// logBinomial returns log(Γ(a + b + 1)/(Γ(a + 1)Γ(b + 1)) x^a (1 − x)^b), as a ratio of Poisson
// chances (Loader 2000). past is (a + b)x − a.
func logBinomial(a, b, x, past float64) float64 {
	n := a + b
	return logPoisson(a, poissonMean{n * x, log(n) + log(x), -past}) +
		logPoisson(b, poissonMean{n * (1 - x), log(n) + math.Log1p(-x), past}) - logPoisson(n, meanFor(n, n))
}

func betaInc(a, b, x float64) float64 {
	lower, _ := betaTails(a, b, x, pastBetaMean(a, b, x))
	return lower
}

// betaTails returns I_x(a, b) and its complement, each to a relative accuracy.
func betaTails(a, b, x, past float64) (lower, upper float64) {
	switch {
	case !isBeta(a, b, x):
		return math.NaN(), math.NaN()
	case x == 0 || x == 1:
		return x, 1 - x
	case math.IsInf(a+b, 1):
		return math.NaN(), math.NaN()
	}
	// The fraction converges fast on the side of (a + 1)/(a + b + 2) that lies towards its own end.
	side := betaSide{a, b, x, 1 - x, log(x), -past}
	logFront := logBinomial(a, b, x, past)
	if past+2*x-1 < 0 {
		return side.tails(logFront)
	}
	upper, lower = betaSide{b, a, 1 - x, x, math.Log1p(-x), past}.tails(logFront)
	return lower, upper
}

// A betaSide is I_x(a, b) for an x that is not far past the mean.
type betaSide struct {
	a, b, x, y, logX float64 // y is 1 − x
	shortfall        float64 // a − (a + b)x
}

func (s betaSide) tails(logBinomial float64) (near, far float64) {
	a, b := s.a, s.b
	switch {
	case a < tinyShape:
		return s.tailsOfTinyShape()
	case logBinomial < -800:
		return 0, 1
	case min(a, b) > largestBetaShape:
		return math.NaN(), math.NaN()
	}
	near = min(math.Exp(logBinomial+log(b)-log(a+b)+math.Log(a/s.fraction())), 1)
	return near, 1 - near
}

// fraction is x^a y^b / (B(a, b) I_x(a, b)), in the form that does not cancel for a large a or b
// (DiDonato and Morris 1992, eq. 40), by Lentz's method.
func (s betaSide) fraction() float64 {
	a, b, x := s.a, s.b, s.x
	value := a / (a + 1) * (s.shortfall + 1)
	c, d := value, 0.0
	const mostTerms = 1e7 // several times what the largest shape needs
	for m := 1.0; m < mostTerms; m++ {
		before := a + 2*m - 1
		weight := (b - m) * x * m
		numerator := (a + (m - 1)) / before * ((a + b + (m - 1)) * x / before) * weight
		denominator := m + weight/before + (a+m)/(before+2)*(s.shortfall+1+m*(1+s.y))
		c, d = denominator+numerator/c, 1/(denominator+numerator*d)
		value *= c * d
		if !(math.Abs(c*d-1) > numeric.Epsilon) {
			return value
		}
	}
	return math.NaN()
}

// tailsOfTinyShape uses I = x^a/(a B(a, b)) · (1 + a Σ (1 − b)…(k − b) x^k/(k! (a + k))), in
// logarithms that keep the digits of 1 − I.
func (s betaSide) tailsOfTinyShape() (near, far float64) {
	sum, term := 0.0, 1.0
	for k := 1.0; math.Abs(term) > numeric.Epsilon/16; k++ {
		term *= (k - s.b) * s.x / k
		sum += term / (s.a + k)
	}
	logNear := min(s.a*s.logX+logGammaRatio(s.b, s.a)-logGammaRatio(1, s.a)+math.Log1p(s.a*sum), 0)
	return math.Exp(logNear), -math.Expm1(logNear)
}
