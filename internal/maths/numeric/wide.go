package numeric

import "math"

// A Wide is a [Bounded] times 2 to a whole power, so that 180^200 / 200! overflows nowhere on the way.
type Wide struct {
	scaled   Bounded
	exponent float64
}

const leastNormal = 0x1p-1022

// Widen takes a number as it is.
func Widen(x Bounded) Wide { return Wide{scaled: x}.normal() }

// WidenComputed allows that a number next to 0 has underflowed.
func WidenComputed(x Bounded) Wide {
	if math.Abs(x.Value) < leastNormal {
		x.Bound += 4 * math.SmallestNonzeroFloat64
	}
	return Widen(x)
}

func (w Wide) normal() Wide {
	size := max(math.Abs(w.scaled.Value), w.scaled.Bound)
	if size == 0 {
		return Wide{w.scaled, -math.MaxFloat64}
	}
	_, shift := math.Frexp(size)
	return Wide{w.scaled.shifted(float64(-shift)), w.exponent + float64(shift)}
}

func (b Bounded) shifted(by float64) Bounded {
	const beyondAll = 3000
	shift := int(min(max(by, -beyondAll), beyondAll))
	return Bounded{math.Ldexp(b.Value, shift), math.Ldexp(b.Bound, shift)}
}

// Narrow returns the nearest float, which may be 0 or infinite.
func (w Wide) Narrow() Bounded {
	x := w.scaled.shifted(w.exponent)
	if math.IsInf(x.Value, 0) && w.scaled.sign() != 0 {
		x.Bound = 0
	}
	return x
}

// Fits reports whether Narrow loses nothing.
func (w Wide) Fits() bool {
	return math.Abs(w.exponent) < 1020 || w.scaled == Bounded{} || !finite(w.scaled.Value)
}

// Align returns two numbers in a common unit.
func Align(a, b Wide) (x, y Bounded) {
	unit := max(a.exponent, b.exponent)
	return a.scaled.shifted(a.exponent - unit), b.scaled.shifted(b.exponent - unit)
}

// Plus is w + other.
func (w Wide) Plus(other Wide) Wide {
	x, y := Align(w, other)
	return Wide{x.Plus(y), max(w.exponent, other.exponent)}.normal()
}

// Minus is w − other.
func (w Wide) Minus(other Wide) Wide {
	other.scaled.Value = -other.scaled.Value
	return w.Plus(other)
}

// Times is w × other.
func (w Wide) Times(other Wide) Wide {
	return Wide{w.scaled.Times(other.scaled), max(w.exponent+other.exponent, -math.MaxFloat64)}.normal()
}

// Over is w / other.
func (w Wide) Over(other Wide) Wide {
	inverse := Bounded{Value: 1 / other.scaled.Value}
	if size, bound := math.Abs(other.scaled.Value), other.scaled.Bound; bound > 0 {
		inverse.Bound = bound / size / max(size-bound, 0)
	}
	return w.Times(Wide{inverse, -other.exponent})
}

// Log returns the logarithm of the absolute value, and the sign.
func (w Wide) Log() (log Bounded, sign float64) {
	size := math.Abs(w.scaled.Value)
	log.Value = math.Log(size) + w.exponent*math.Ln2
	log.Bound = 2*Epsilon*(1+math.Abs(log.Value)) - math.Log1p(-min(w.scaled.Bound/size, 1))
	return log, math.Copysign(1, w.scaled.Value)
}

// WideExp is sign × e^x.
func WideExp(x Bounded, sign float64) Wide {
	reach := x.Bound + 4*Epsilon*math.Abs(x.Value)
	switch {
	case !finite(x.Value):
		return Widen(Bounded{Value: sign * math.Exp(x.Value)})
	case reach > 0.5: // only its size is known
		return Wide{Bounded{0, 1}, math.Ceil((x.Value + reach) / math.Ln2)}
	}
	exponent := math.Floor(x.Value / math.Ln2)
	size := math.Exp(x.Value - exponent*math.Ln2)
	return Wide{Bounded{sign * size, size * math.Expm1(reach)}, exponent}.normal()
}
