package numeric

import "math"

// LogPoisson returns log(x^a e^−x / Γ(a+1)), which for a whole a is the
// Poisson probability of a at mean x. Large a goes through Stirling's series,
// where the plain form would cancel (Loader 2000).
func LogPoisson(a, x float64) float64 { return LogPoissonBy(a, x, a-x) }

// LogPoissonBy is [LogPoisson] for a caller that knows a − x better than x itself.
func LogPoissonBy(a, x, difference float64) float64 {
	switch {
	case a == 0 || math.IsInf(x, 1):
		return -x
	case a < 20:
		logFactorial, _ := math.Lgamma(a + 1)
		return a*math.Log(x) - x - logFactorial
	}
	w := 1 / (a * a)
	stirling := (1.0/12 - w*(1.0/360-w*(1.0/1260-w*(1.0/1680-w/1188)))) / a
	return -deviance(a, x, difference) - stirling - math.Log(2*math.Pi*a)/2
}

// deviance is a log(a/x) + x − a.
func deviance(a, x, difference float64) float64 {
	v := difference / (a + x)
	if math.Abs(v) > 0.2 {
		return a*(math.Log(a/(x+a))-math.Log(x/(x+a))) + x - a
	}
	sum, power := difference*v, 2*a*v
	for j := 3.0; j < 30; j += 2 {
		power *= v * v
		sum += power / j
	}
	return sum
}

// gammaTail returns the logarithm of the smaller side of the regularised
// incomplete gamma function, and whether that is the upper side. gonum's
// version underflows in the tails and is 1e-5 off at a = 1e6.
func gammaTail(a, x float64) (logTail float64, upper bool) {
	switch {
	case math.IsNaN(a + x):
		return math.NaN(), false
	case x <= 0:
		return math.Inf(-1), false
	case math.IsInf(x, 1):
		return math.Inf(-1), true
	}
	const maxTerms = 1e7 // enough for a = 1e12
	front := LogPoisson(a, x)
	if x < a+1 {
		sum, term := 1.0, 1.0
		for k := 1.0; term > sum*Epsilon/16 && k < maxTerms; k++ {
			term *= x / (a + k)
			sum += term
		}
		return min(0, front+math.Log(sum)), false
	}
	return front + math.Log(a*upperFraction(a, x)), true
}

// upperFraction is e^x x^−a Γ(a, x), from Legendre's continued fraction. It
// needs x ≥ a + 1, or x ≥ 1 for a ≤ 0.
func upperFraction(a, x float64) float64 {
	b := x + 1 - a
	c, d := math.Inf(1), 1/b
	value := d
	for k := 1.0; k < 1e7; k++ {
		term := k * (a - k)
		b += 2
		c, d = b+term/c, 1/(b+term*d)
		value *= c * d
		if math.Abs(c*d-1) <= Epsilon {
			break
		}
	}
	return value
}

// GammaTails returns P(a, x) and Q(a, x) = 1 − P, each to a relative accuracy.
func GammaTails(a, x float64) (lower, upper float64) {
	logTail, isUpper := gammaTail(a, x)
	tail := math.Exp(logTail)
	if isUpper {
		return 1 - tail, tail
	}
	return tail, 1 - tail
}

// LogGammaUpper returns log Q(a, x), also where Q underflows or rounds to 1.
func LogGammaUpper(a, x float64) float64 {
	logTail, isUpper := gammaTail(a, x)
	if isUpper {
		return logTail
	}
	return math.Log1p(-math.Exp(logTail))
}

// GammaHazard returns the density of the standard Gamma law over Q(a, x).
func GammaHazard(a, x float64) float64 {
	switch {
	case x <= 0:
		return math.Pow(0, a-1)
	case math.IsInf(x, 1):
		return 1
	case x >= a+1:
		return 1 / (x * upperFraction(a, x))
	}
	return math.Exp(LogPoisson(a, x)-LogGammaUpper(a, x)) * a / x
}

// ScaledE1 returns e^x E₁(x) for x ≥ 0. gonum has no exponential integral.
func ScaledE1(x float64) float64 {
	const eulerGamma = 0.5772156649015329
	switch {
	case math.IsInf(x, 1):
		return 0
	case x > 2:
		return upperFraction(0, x)
	}
	sum, term := 0.0, -1.0
	for k := 1.0; math.Abs(term) > Epsilon/16; k++ {
		term *= -x / k
		sum += term / k
	}
	return math.Exp(x) * (sum - eulerGamma - math.Log(x))
}

// ScaledE2 returns e^x E₂(x) for x ≥ 0.
func ScaledE2(x float64) float64 {
	switch {
	case x == 0:
		return 1
	case math.IsInf(x, 1):
		return 0
	case x > 2:
		return upperFraction(-1, x)
	}
	return 1 - x*ScaledE1(x)
}
