package numeric

import "math"

// A Bounded is a computed number, which is off by at most Bound.
type Bounded struct{ Value, Bound float64 }

const (
	// targetError is the relative error that [Integral] and [Series] aim at: far below any
	// tolerance, yet clear of the rounding in a long formula.
	targetError = 1e-10
	// worstError is the relative error past which they give no value. An estimate of an error
	// that has not come down this far cannot be trusted either.
	worstError = 1e-6
)

func notANumber() Bounded { return Bounded{Value: math.NaN()} }

func finite(x float64) bool { return math.Abs(x) <= math.MaxFloat64 }

// sign is ±1 where the sign is certain, and otherwise 0.
func (b Bounded) sign() float64 {
	if math.Abs(b.Value) > b.Bound || math.IsInf(b.Value, 0) {
		return math.Copysign(1, b.Value)
	}
	return 0
}

// lost reports whether the number may be nothing but its own error.
func (b Bounded) lost() bool { return b.Bound > 0 && math.Abs(b.Value) <= b.Bound }

// ulp is at least the spacing of floats at x. Near 0 it stays clear of the subnormal numbers.
func ulp(x float64) float64 { return max(Epsilon*math.Abs(x), 1e-305) }

// ClosedFormError is the relative error of a few special functions of ordinary size.
const ClosedFormError = 256 * Epsilon

// ExpOfSum returns e to the sum of terms that are each good to a few roundings, and a bound on its error.
func ExpOfSum(terms ...float64) (value, bound float64) {
	sum, size := 0.0, 0.0
	for _, term := range terms {
		sum += term
		size += math.Abs(term)
	}
	value = math.Exp(sum)
	if value == 0 {
		return 0, 0
	}
	return value, value * (ClosedFormError + 8*Epsilon*size)
}

// Times is b × other. Exact factors give an exact product, also if one is infinite.
func (b Bounded) Times(other Bounded) Bounded {
	product := Bounded{Value: b.Value * other.Value}
	if b.Bound+other.Bound > 0 {
		product.Bound = b.Bound*(math.Abs(other.Value)+other.Bound) + math.Abs(b.Value)*other.Bound
	}
	return product
}

// Plus is b + other.
func (b Bounded) Plus(other Bounded) Bounded {
	return Bounded{b.Value + other.Value, b.Bound + other.Bound}
}
