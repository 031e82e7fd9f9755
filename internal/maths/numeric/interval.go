package numeric

import "math"

// An Interval holds every value that a computation in floats can give (Moore 1966). Rounding is monotone, so
// its ends need none outwards. It is empty if Low is above High. A NaN is no value, and lies in no interval.
type Interval struct {
	Low, High float64
	// Whole says that it holds only whole numbers.
	Whole bool
}

// Some intervals.
var (
	Empty       = Interval{math.Inf(1), math.Inf(-1), true}
	Entire      = Interval{Low: math.Inf(-1), High: math.Inf(1)}
	NotNegative = Interval{High: math.Inf(1)}
	Positive    = Interval{Low: math.SmallestNonzeroFloat64, High: math.Inf(1)}
)

// Point holds one number.
func Point(x float64) Interval {
	if math.IsNaN(x) {
		return Empty
	}
	return Interval{x, x, x == math.Floor(x)}
}

// Between holds all numbers from one to another.
func Between(low, high float64) Interval { return Interval{Low: low, High: high} }

// IsEmpty reports whether it holds nothing.
func (a Interval) IsEmpty() bool { return !(a.Low <= a.High) }

// IsFinite reports whether it is bounded on both sides.
func (a Interval) IsFinite() bool { return a.Low > math.Inf(-1) && a.High < math.Inf(1) }

// Holds reports whether a number lies between its ends.
func (a Interval) Holds(x float64) bool { return a.Low <= x && x <= a.High }

// Is reports whether it holds that number and no other.
func (a Interval) Is(x float64) bool { return a.Low == x && a.High == x }

// Size is the largest absolute value that it holds, and 0 if it is empty.
func (a Interval) Size() float64 { return max(-a.Low, a.High, 0) }

// Hull is the least interval that holds both.
func (a Interval) Hull(b Interval) Interval {
	return Interval{min(a.Low, b.Low), max(a.High, b.High), a.Whole && b.Whole}
}

// With returns the hull of the interval and a number.
func (a Interval) With(x float64) Interval { return a.Hull(Point(x)) }

// Meet holds what lies in both.
func (a Interval) Meet(b Interval) Interval {
	both := Interval{max(a.Low, b.Low), min(a.High, b.High), a.Whole || b.Whole}
	if both.Whole {
		both.Low, both.High = math.Ceil(both.Low), math.Floor(both.High)
	}
	if both.IsEmpty() {
		return Empty
	}
	return both
}

// Negated holds −a.
func (a Interval) Negated() Interval { return Interval{-a.High, -a.Low, a.Whole} }

// Plus holds a + b.
func (a Interval) Plus(b Interval) Interval {
	if a.IsEmpty() || b.IsEmpty() {
		return Empty
	}
	sum := Interval{a.Low + b.Low, a.High + b.High, a.Whole && b.Whole}
	if sum.IsEmpty() { // infinities of both signs
		return Entire
	}
	return sum
}

// Minus holds a − b.
func (a Interval) Minus(b Interval) Interval { return a.Plus(b.Negated()) }

// Times holds a × b. An infinite end stands for numbers without bound, so that 0 times it is 0.
func (a Interval) Times(b Interval) Interval {
	if a.IsEmpty() || b.IsEmpty() {
		return Empty
	}
	product := Empty
	for _, x := range [2]float64{a.Low, a.High} {
		for _, y := range [2]float64{b.Low, b.High} {
			if x == 0 || y == 0 {
				product = product.With(0)
			} else {
				product = product.With(x * y)
			}
		}
	}
	product.Whole = a.Whole && b.Whole
	return product
}

// Scaled holds a × factor.
func (a Interval) Scaled(factor float64) Interval { return a.Times(Point(factor)) }

// Over holds a / b.
func (a Interval) Over(b Interval) Interval {
	switch {
	case a.IsEmpty() || b.IsEmpty():
		return Empty
	case b.Low < 0 && b.High >= 0: // a variable's 0 is +0
		return Entire
	case b.Low < 0:
		return a.Negated().Over(b.Negated())
	}
	quotient := Empty
	for _, x := range [2]float64{a.Low, a.High} {
		for _, y := range [2]float64{math.Abs(b.Low), math.Abs(b.High)} { // −0 is 0
			quotient = quotient.With(x / y) // 0/0 and ∞/∞ lie between the other corners
		}
	}
	if quotient.IsEmpty() {
		return Entire
	}
	quotient.Whole = false
	return quotient
}

// Abs holds |a|.
func (a Interval) Abs() Interval {
	if a.IsEmpty() {
		return Empty
	}
	return Interval{max(a.Low, -a.High, 0), a.Size(), a.Whole}
}

// Corners calls visit with each corner of a box, in a slice that it reuses.
func Corners(box []Interval, visit func(corner []float64)) {
	corner := make([]float64, len(box))
	var choose func(i int)
	choose = func(i int) {
		if i == len(box) {
			visit(corner)
			return
		}
		corner[i] = box[i].Low
		choose(i + 1)
		if box[i].High != box[i].Low {
			corner[i] = box[i].High
			choose(i + 1)
		}
	}
	choose(0)
}
