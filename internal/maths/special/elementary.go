package special

import (
	"math"
	"slices"
)

var elementary = []Function{
	{Name: "min", Arguments: "x, y, …", Meaning: "the least", Cost: quick,
		Apply: slices.Min[[]float64], Centre: closestPair},
	{Name: "max", Arguments: "x, y, …", Meaning: "the greatest", Cost: quick,
		Apply: slices.Max[[]float64], Centre: closestPair},
	{Name: "abs", Arguments: "x", Meaning: "the absolute value", Cost: quick, Apply: of1(math.Abs), Centre: at(0)},
	stepped("floor", "rounded down", math.Floor),
	stepped("ceil", "rounded up", math.Ceil),
	stepped("round", "the nearest whole number, halves away from 0", math.Round),
	{Name: "mod", Arguments: "x, y", Meaning: "x − y floor(x/y)", Cost: modCost, Apply: of2(mod), Stepped: []int{0, 1}},
	centred("sqrt", "the square root", math.Sqrt, 0),
	{Name: "pow", Arguments: "x, y", Meaning: "x^y", Cost: quick, Apply: of2(Pow), Centre: at(0)},
	plain("exp", "e^x", exp),
	plain("expm1", "e^x − 1, accurate near 0", math.Expm1),
	centred("log", "the natural logarithm", log, 1),
	centred("ln", "the natural logarithm", log, 1),
	centred("log1p", "log(1 + x), accurate near 0", math.Log1p, 0),
	centred("log2", "the logarithm to base 2", log2, 1),
	centred("log10", "the logarithm to base 10", log10, 1),
	plain("sin", "the sine, of radians", math.Sin),
	plain("cos", "the cosine", math.Cos),
	plain("tan", "the tangent", math.Tan),
	plain("asin", "the inverse sine", asin),
	plain("acos", "the inverse cosine", acos),
	centred("atan", "the inverse tangent", math.Atan, 0),
	plain("sinh", "the hyperbolic sine", sinh),
	centred("cosh", "the hyperbolic cosine", cosh, 0),
	centred("tanh", "the hyperbolic tangent", math.Tanh, 0),
}

func plain(name, meaning string, f func(float64) float64) Function {
	return Function{Name: name, Arguments: "x", Meaning: meaning, Cost: quick, Apply: of1(f)}
}

func centred(name, meaning string, f func(float64) float64, centre float64) Function {
	function := plain(name, meaning, f)
	function.Centre = at(centre)
	return function
}

func stepped(name, meaning string, f func(float64) float64) Function {
	function := plain(name, meaning, f)
	function.Stepped = []int{0}
	return function
}

// closestPair is the least distance between two arguments. Its sign changes whenever two cross.
func closestPair(x []float64) float64 {
	least, sign := math.Inf(1), 1.0
	for i, a := range x {
		for _, b := range x[i+1:] {
			if a < b {
				sign = -sign
			}
			least = min(least, math.Abs(a-b))
		}
	}
	return sign * least
}

// wholeFloats is the size from which every float is a whole number.
const wholeFloats = 1 << 52

func modCost(x []float64) float64 {
	if math.Abs(x[0]/x[1]) < wholeFloats {
		return 12
	}
	return 5000 // a turn for each bit of the quotient
}

func mod(x, y float64) float64 {
	quotient := x / y
	rest := math.FMA(-y, math.Floor(quotient), x)
	switch {
	case math.IsInf(y, 0):
		return math.NaN()
	case !(math.Abs(quotient) < wholeFloats):
		rest = math.Mod(x, y)
	case quotient != 0 && whole(quotient) && !whole(y):
		return 0 // as on paper: the float 0.1 does not quite go into 1
	}
	if rest != 0 && (rest < 0) != (y < 0) {
		return rest + y
	}
	return rest
}

// Pow is x^y. math.Pow squares again and again, and so loses a digit for each digit of y.
func Pow(x, y float64) float64 {
	const largestSquared = 1e4
	size := math.Abs(x)
	switch {
	case size > 0 && size < leastNormal && !whole(y):
		return within(x > 0, exp(y*log(size)))
	case !(math.Abs(y) > largestSquared && size > 0.5 && size < 2) || size == 1:
		return math.Pow(x, y)
	}
	return math.Pow(math.Copysign(1, x), y) * exp(y*math.Log1p(size-1))
}

const leastNormal = 0x1p-1022

// exp is right up to the largest float. On some processors math.Exp overflows early.
func exp(x float64) float64 {
	if x > 709 {
		return math.Exp(x-1) * math.E
	}
	return math.Exp(x)
}

// log is right for subnormal numbers too, which on some processors math.Log is not.
func log(x float64) float64 {
	if x < leastNormal {
		return math.Log(x*0x1p54) - 54*math.Ln2
	}
	return math.Log(x)
}

// log2 keeps its digits near 1, where math.Log2 cancels.
func log2(x float64) float64 {
	if x > 0.5 && x < 2 {
		return math.Log(x) / math.Ln2
	}
	return math.Log2(x)
}

// log10 is exact at the powers of ten, so that floor(log10(1000)) is 3.
func log10(x float64) float64 {
	y := log(x) / math.Ln10
	nearest := math.Round(y)
	if math.Abs(nearest) <= 300 && x == math.Pow10(int(nearest)) {
		return nearest
	}
	return y
}

// asin and acos keep their digits near ±1, where those of package math cancel.
func asin(x float64) float64 { return math.Atan2(x, math.Sqrt((1-x)*(1+x))) }
func acos(x float64) float64 { return math.Atan2(math.Sqrt((1-x)*(1+x)), x) }

// halfExponential is the x from which sinh and cosh are e^x/2, which overflows later than e^x.
const halfExponential = 700

func sinh(x float64) float64 {
	if math.Abs(x) > halfExponential {
		return math.Copysign(cosh(x), x)
	}
	return math.Sinh(x)
}

func cosh(x float64) float64 {
	if math.Abs(x) > halfExponential {
		return exp(math.Abs(x) - math.Ln2)
	}
	return math.Cosh(x)
}
