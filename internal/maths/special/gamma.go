package special

import (
	"math"

	"github.com/mcvalidate/mcvalidate/internal/maths/numeric"
)

var higher = []Function{
	{Name: "factorial", Arguments: "n", Meaning: "n!", Cost: slow, Apply: of1(factorial)},
	{Name: "choose", Arguments: "n, k", Meaning: "the binomial coefficient of whole numbers; 0 unless 0 ≤ k ≤ n",
		Cost: chooseCost, Apply: of2(choose), Stepped: []int{0, 1}},
	{Name: "gamma", Arguments: "x", Meaning: "Γ(x)", Cost: slow, Apply: of1(math.Gamma)},
	plain("lgamma", "the logarithm of the absolute value of Γ(x)", logGamma),
	{Name: "beta", Arguments: "a, b", Meaning: "B(a, b)", Cost: slow, Apply: of2(beta)},
	{Name: "gamma_p", Arguments: "a, x", Meaning: "the regularised lower incomplete gamma function P(a, x)",
		Cost: gammaCost(0), Apply: of2(gammaP), Centre: atSecond},
	{Name: "gamma_q", Arguments: "a, x", Meaning: "1 − P(a, x), accurate in the tail",
		Cost: gammaCost(0), Apply: of2(gammaQ), Centre: atSecond},
	{Name: "beta_inc", Arguments: "a, b, x", Meaning: "the regularised incomplete beta function",
		Cost: of2(betaCost), Apply: of3(betaInc), Beyond: betaBeyond, Centre: of3(pastBetaMean)},
	centred("erf", "the error function", math.Erf, 0),
	centred("erfc", "1 − erf(x), accurate in the tail", math.Erfc, 0),
	{Name: "e1", Arguments: "x", Meaning: "the exponential integral E₁(x)", Cost: slow, Apply: of1(e1), Centre: at(1)},
}

func factorial(n float64) float64 { return within(n >= 0, math.Gamma(n+1)) }

func logGamma(x float64) float64 {
	if math.Abs(x) < leastNormal {
		return -log(math.Abs(x))
	}
	value, _ := math.Lgamma(x)
	return value
}

// mostFactors is where every binomial coefficient has overflowed.
const mostFactors = 520

func chooseCost(x []float64) float64 { return 12 + 2*min(math.Abs(x[1]), mostFactors) }

func choose(n, k float64) float64 {
	switch {
	case !whole(n) || !whole(k) || n < 0:
		return math.NaN()
	case k < 0 || k > n:
		return 0
	}
	value := 1.0
	for i := 1.0; i <= min(k, n-k, mostFactors); i++ {
		next := value * (n - i + 1) / i // exact while it is small
		if math.IsInf(next, 1) {
			next = value / i * (n - i + 1)
		}
		value = next
	}
	return value
}

func e1(x float64) float64 {
	if x > 0 && x < leastNormal {
		return e1(leastNormal) - log(x/leastNormal)
	}
	return within(x >= 0, math.Exp(-x)*numeric.ScaledE1(max(x, 0)))
}

// stirlingFrom is where the five terms of Stirling's series below are good to 1e-17.
const stirlingFrom = 20

// logGammaRatio returns log(Γ(a + b)/Γ(a)), with its digits however small b is beside a.
func logGammaRatio(a, b float64) float64 {
	sum := 0.0
	for ; a < stirlingFrom; a++ {
		if b > a {
			sum -= log(a+b) - log(a) // b/a may overflow
		} else {
			sum -= math.Log1p(b / a)
		}
	}
	growth := math.Log1p(b / a)
	if b < 1e-17*a { // b/a may underflow
		return sum + b*(math.Log(a)-1/(2*a)) - b*stirlingSlope(a)
	}
	sum += (a-0.5)*growth + b*(math.Log(a)+growth-1)
	for i, coefficient := range stirlingSeries {
		power := -float64(2*i + 1)
		sum += coefficient * math.Pow(a, power) * math.Expm1(power*growth)
	}
	return sum
}

// stirlingSeries holds the coefficients of 1/a, 1/a³ and so on in log Γ(a).
var stirlingSeries = []float64{1.0 / 12, -1.0 / 360, 1.0 / 1260, -1.0 / 1680, 1.0 / 1188}

// stirlingSlope is minus the derivative of that series.
func stirlingSlope(a float64) (slope float64) {
	for i, coefficient := range stirlingSeries {
		slope += float64(2*i+1) * coefficient * math.Pow(a, -float64(2*i+2))
	}
	return slope
}

// A poissonMean is the x of x^a e^−x, in the forms that rounding or underflow would spoil if they
// were derived from it.
type poissonMean struct {
	value, log float64
	shortfall  float64 // a − x
}

func meanFor(a, x float64) poissonMean { return poissonMean{x, log(x), a - x} }

// scaledMeanFor is meanFor(a, x/scale).
func scaledMeanFor(a, x, scale float64) poissonMean {
	m := meanFor(a, x/scale)
	if m.value < leastNormal {
		m.log = log(x) - log(scale)
	}
	exact := math.FMA(a, scale, -x) / scale
	if x > 1e-280 && !math.IsInf(exact, 0) && !math.IsNaN(exact) { // below, the remainder is subnormal
		m.shortfall = exact
	}
	return m
}

// logPoisson returns log(x^a e^−x / Γ(a + 1)).
func logPoisson(a float64, x poissonMean) float64 {
	switch {
	case a > 0 && x.value < 1e-300:
		return a*x.log - logGamma(a+1)
	case a > 1e300: // near overflow, where a float is so wide that x is at the peak or nowhere near
		return -x.shortfall/a*x.shortfall/2 - (math.Log(2*math.Pi)+math.Log(a))/2
	}
	return numeric.LogPoissonBy(a, x.value, x.shortfall)
}

const (
	// tinyShape is below where 1 − P(a, x) would lose three digits of Q.
	tinyShape = 1e-3
	// hugeShape is where two terms of Temme's expansion are as good as the long series.
	hugeShape = 1e6
)

func gammaCost(shape int) func([]float64) float64 {
	return func(x []float64) float64 { return iterated(min(math.Abs(x[shape]), hugeShape)) }
}

// gammaTails returns P(a, x) and Q(a, x).
func gammaTails(a float64, x poissonMean) (lower, upper float64) {
	switch {
	case !(a > 0 && x.value >= 0) || math.IsNaN(x.shortfall):
		return math.NaN(), math.NaN()
	case math.IsInf(x.value, 1):
		return 1, 0
	case a > hugeShape:
		return temme(a, x)
	case a < tinyShape && x.value < 1.5 || x.value < 1e-300:
		// P = x^a/Γ(a + 1) · (1 + a Σ (−x)^k/(k! (a + k))), in logarithms that keep the digits of 1 − P.
		sum, term := 0.0, 1.0
		for k := 1.0; math.Abs(term) > numeric.Epsilon/16; k++ {
			term *= -x.value / k
			sum += term / (a + k)
		}
		logLower := a*x.log - logGammaRatio(1, a) + math.Log1p(a*sum)
		return math.Exp(logLower), -math.Expm1(logLower)
	}
	return numeric.GammaTails(a, x.value)
}

// temme is the uniform expansion of the incomplete gamma function for a large a (Temme 1979).
func temme(a float64, x poissonMean) (lower, upper float64) {
	tail, excess := 0.0, -x.shortfall/a
	if math.Abs(excess) < 0.05 { // beyond, the tail underflows
		// η²/2 = excess − log(1 + excess), as a series that does not cancel.
		sum := 0.0
		for k := 16.0; k >= 2; k-- {
			sum = 2/k - excess*sum
		}
		eta := excess * math.Sqrt(sum)
		first := -1.0/3 + eta*(1.0/12+eta*(-2.0/135+eta*(1.0/864+eta/2835)))
		second := -1.0/540 - eta/288
		z := math.Abs(eta) * math.Sqrt(a)
		correction := math.Exp(-z*z/2) / (math.Sqrt(2*math.Pi) * math.Sqrt(a)) * (first + second/a)
		if x.shortfall > 0 {
			correction = -correction
		}
		tail = max(numeric.NormalCDF(-z)+correction, 0)
	}
	if x.shortfall > 0 {
		return tail, 1 - tail
	}
	return 1 - tail, tail
}

func gammaP(a, x float64) float64 {
	lower, _ := gammaTails(a, meanFor(a, x))
	return lower
}

func gammaQ(a, x float64) float64 {
	_, upper := gammaTails(a, meanFor(a, x))
	return upper
}
