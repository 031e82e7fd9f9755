package numeric

import (
	"errors"
	"math"
)

// SignChange returns the point between two ends at which f changes sign. The ends may be infinite,
// and f may have no value at them, or be 0. The bound covers the interval on which the sign of f is
// uncertain. If f is NaN where the sign changes, so is the value.
func SignChange(f func(float64) Bounded, from, to float64) (Bounded, error) {
	if math.IsNaN(from) || math.IsNaN(to) {
		return notANumber(), nil
	}
	from, to = min(from, to), max(from, to)
	at := func(x float64) sample {
		if !finite(x) {
			return sample{x, notANumber()}
		}
		return sample{x, f(x)}
	}
	start, end := at(from), at(to)
	low, high, seen := bracket(at, start, end)
	switch {
	case low.sign()*high.sign() < 0:
		return enclose(f, low, high), nil
	case !seen:
		return notANumber(), nil
	case low.sign() == 0:
		return Bounded{}, errors.New("it does not change sign between the ends: it cannot be told from 0")
	case start.Bounded == Bounded{}:
		return Bounded{Value: from}, nil
	case end.Bounded == Bounded{}:
		return Bounded{Value: to}, nil
	case low.sign() > 0:
		return Bounded{}, errors.New("it does not change sign between the ends: it is above 0 at both")
	}
	return Bounded{}, errors.New("it does not change sign between the ends: it is below 0 at both")
}

// bracket returns two points of opposite sign, if it finds any, and whether f had a value anywhere.
// An end without a certain sign is approached from the middle, as near a trivial zero or far out
// the sign may be that of rounding.
func bracket(at func(float64) sample, start, end sample) (low, high sample, seen bool) {
	if start.sign() != 0 && end.sign() != 0 {
		return start, end, true
	}
	low = start
	if end.sign() != 0 {
		low = end
	}
	seen = !math.IsNaN(start.Value) || !math.IsNaN(end.Value)
	middle := between(start.x, end.x)
	nearest := [2]sample{low, low} // the last with a sign, on the way to each end
	reached := [2]float64{middle, middle}
	// The steps grow by a quarter, and so cross all the floats in some thirty.
	for octaves := 0.0; octaves < 2200; octaves += max(1, octaves/4) {
		for side, goal := range [2]sample{start, end} {
			x := towards(goal.x, middle, octaves)
			if goal.sign() != 0 || x == goal.x || octaves > 0 && x == reached[side] {
				continue
			}
			s := at(x)
			reached[side], seen = x, seen || !math.IsNaN(s.Value)
			switch before := nearest[side]; {
			case s.sign() == 0:
				continue
			case s.sign()*before.sign() < 0 && s.x < before.x:
				return s, before, true
			case s.sign()*before.sign() < 0:
				return before, s, true
			case low.sign() == 0:
				low, nearest[1-side] = s, s
			}
			nearest[side] = s
		}
	}
	return low, low, seen
}

// between returns a point of ordinary size between two ends.
func between(from, to float64) float64 {
	switch {
	case finite(from) && finite(to):
		return from/2 + to/2
	case finite(from):
		return from + max(1, math.Abs(from))
	case finite(to):
		return to - max(1, math.Abs(to))
	}
	return 0
}

// towards returns the point that is so many halvings, or doublings, from the middle towards an end.
func towards(end, middle, octaves float64) float64 {
	if finite(end) {
		return end + (middle-end)*math.Exp2(-octaves)
	}
	return middle + math.Copysign(min(max(1, math.Abs(middle))*(math.Exp2(octaves)-1), longestTail), end)
}

// enclose finds the change of sign between two points, and the nearest certain signs round it.
func enclose(f func(float64) Bounded, low, high sample) Bounded {
	x := crossing(func(x float64) float64 { return f(x).Value }, low.x, high.x, low.Value, high.Value)
	if math.IsNaN(x) {
		return notANumber()
	}
	first := 2 * ulp(x)
	guess := f(x).Bound * math.Abs((high.x-low.x)/(high.Value-low.Value)) / 16
	if finite(guess) {
		first = max(first, min(guess, targetError*math.Abs(x)))
	}
	bound := 0.0
	for _, end := range []sample{low, high} {
		distance, room := first, math.Abs(end.x-x)
		for distance < room && f(x+math.Copysign(distance, end.x-x)).sign() != end.sign() {
			distance *= 4
		}
		bound = max(bound, min(distance, room))
	}
	return Bounded{x, bound}
}

// crossing returns where g changes sign between a and b > a, to a float or two at any scale. It is
// NaN if g has no value on an interval between the two signs.
func crossing(g func(float64) float64, a, b, ga, gb float64) float64 {
	for octaves := 1.0; !sameScale(a, b); octaves *= 2 {
		x := splitScales(a, b, octaves)
		if x <= a || x >= b {
			return x
		}
		gx := g(x)
		if math.IsNaN(gx) && x == 0 { // as in sin(x)/x
			x = b * 0x1p-60
			gx = g(x)
		}
		switch {
		case math.IsNaN(gx):
			return gx
		case gx == 0:
			return x
		case (gx < 0) == (ga < 0):
			a, ga = x, gx
		default:
			b, gb = x, gx
		}
	}
	hole := math.NaN()
	x := Root(func(x float64) float64 {
		switch x {
		case a:
			return ga
		case b:
			return gb
		}
		gx := g(x)
		if math.IsNaN(gx) {
			hole = x
			return 0 // which ends the search
		}
		return gx
	}, a, b, 0)
	if x == hole && !(g(x-4*ulp(x))*g(x+4*ulp(x)) <= 0) {
		return math.NaN()
	}
	return x
}

// sameScale reports whether plain halving suits the interval from a to b > a.
func sameScale(a, b float64) bool { return a > 0 && b <= 16*a || b < 0 && a >= 16*b }

// splitScales returns a point between a and b > a that halves the scales between them. It stays
// within so many octaves of the larger, which is the likelier scale if the other is 0.
func splitScales(a, b, octaves float64) float64 {
	switch {
	case a < 0 && b > 0:
		return 0
	case b <= 0:
		return -splitScales(-b, -a, octaves)
	}
	return max(math.Sqrt(max(a, math.SmallestNonzeroFloat64))*math.Sqrt(b), b*math.Exp2(-octaves))
}
