package markov

import (
	"math"

	"github.com/mcvalidate/mcvalidate/internal/maths/numeric"
)

type bounded = numeric.Bounded

const (
	// roundoff is the relative error of one operation, and a hundredth more. That covers the terms of
	// higher order in a sum of such errors, and the rounding of the bounds themselves.
	roundoff = 1.01 / (1 << 53)
	// tiny is the size below which a number counts as lost to underflow. It is far enough above the
	// subnormal numbers for a sum of two floats to keep all its digits.
	tiny = 1e-290
	// targetError is the relative error at which an iteration may stop. It leaves room for the few sums
	// and ratios that follow, below promisedError.
	targetError = 1e-10
	// promisedError is the relative error past which a result carries a warning.
	promisedError = 1e-8
	// goodEnough is the relative error that is not worth another method. A ratio of two such keeps the promise.
	goodEnough = promisedError / 5
)

var (
	one     = bounded{Value: 1}
	unknown = bounded{Bound: math.Inf(1)}
)

func within(x bounded, relativeError float64) bool { return x.Bound <= relativeError*math.Abs(x.Value) }

// tighter passes over a candidate that overflowed.
func tighter(best, candidate bounded) bounded {
	if candidate.Bound < best.Bound && math.Abs(candidate.Value) <= math.MaxFloat64 {
		return candidate
	}
	return best
}

func widen(x bounded, relativeError float64) bounded {
	if x != (bounded{}) {
		x.Bound += relativeError * (math.Abs(x.Value) + x.Bound)
	}
	return x
}

func between(low, high float64) bounded {
	return widen(bounded{Value: (low + high) / 2, Bound: (high - low) / 2}, 2*roundoff)
}

func plus(a, b bounded) bounded {
	if b == (bounded{}) {
		return a
	}
	if a == (bounded{}) {
		return b
	}
	return widen(bounded{Value: a.Value + b.Value, Bound: a.Bound + b.Bound}, roundoff)
}

func minus(a, b bounded) bounded { return plus(a, bounded{Value: -b.Value, Bound: b.Bound}) }

func times(a, b bounded) bounded {
	if b == one {
		return a
	}
	bound := a.Bound*(math.Abs(b.Value)+b.Bound) + math.Abs(a.Value)*b.Bound
	return widen(bounded{Value: a.Value * b.Value, Bound: bound}, roundoff)
}

func quotient(a, b bounded) bounded {
	least := math.Abs(b.Value) - b.Bound
	if !(least > 0) {
		return unknown
	}
	value := a.Value / b.Value
	return widen(bounded{Value: value, Bound: (a.Bound + math.Abs(value)*b.Bound) / least}, 4*roundoff)
}

// accurateSum is off by at most 2 roundoffs for terms of one sign.
func accurateSum(terms []float64) float64 {
	var sum doubled
	for _, x := range terms {
		sum.add(x)
	}
	return sum.value()
}

// largest returns the largest size of a number in x, or NaN if there is one.
func largest(x []float64) (size float64) {
	for _, v := range x {
		if math.IsNaN(v) {
			return v
		}
		if math.Abs(v) > size {
			size = math.Abs(v)
		}
	}
	return size
}

// A doubled number is the sum of two floats, and holds some 32 digits (Dekker 1971).
type doubled struct{ high, low float64 }

func (d doubled) value() float64 { return d.high + d.low }

func (d *doubled) add(x float64) {
	sum := d.high + x
	part := sum - d.high
	d.low += (d.high - (sum - part)) + (x - part)
	d.high = sum
}

func (d *doubled) addProduct(a, b doubled) {
	product := float64(a.high * b.high) // the conversion forbids fusing it with the sum
	d.low += math.FMA(a.high, b.high, -product) + (a.high*b.low + a.low*b.high)
	d.add(product)
}

// normal moves all that it can into the high part, and drops a number below tiny.
func (d doubled) normal() doubled {
	sum := d.high + d.low
	if math.Abs(sum) < tiny {
		return doubled{}
	}
	return doubled{sum, d.low - (sum - d.high)}
}

func (d doubled) times(factor doubled) doubled {
	var product doubled
	product.addProduct(d, factor)
	return product.normal()
}

func (d doubled) reciprocal() doubled {
	guess := 1 / d.high
	miss := math.FMA(-guess, d.high, 1) - guess*d.low
	return doubled{guess, guess * miss}.normal()
}
