package numeric

import (
	"math"
	"slices"
)

// Zeros returns points between two ends at which g changes sign or touches 0, each to a float or
// two. It is a cheap scan for the break points of an [Integral] or a [Series], and may miss zeros that
// lie close together. The ends may be infinite, and g may be NaN in places.
func Zeros(g func(float64) float64, from, to float64) []float64 {
	from, to = min(from, to), max(from, to)
	if !(from < to) {
		return nil
	}
	scan := scanZeros(g, from, to)
	var zeros []float64
	add := func(a, b sample) {
		zeros = append(zeros, crossing(g, a.x, b.x, a.Value, b.Value))
	}
	dips := 0
	for i, s := range scan {
		if i > 0 && scan[i-1].sign()*s.sign() < 0 {
			add(scan[i-1], s)
		}
		if i == 0 || i == len(scan)-1 || scan[i-1].sign()*scan[i+1].sign() == 0 {
			continue
		}
		before, after := scan[i-1], scan[i+1]
		// A dip may hide a pair of zeros. Each costs dozens of calls, so a wavy g gets only a few.
		const mostDips = 2
		switch {
		case s.Value == 0:
			zeros = append(zeros, s.x)
		case dips < mostDips && before.Value/s.Value > 1+1e-9 && after.Value/s.Value >= 1:
			dips++
			bottom := bottomOfDip(g, before, s, after)
			if bottom.sign() != s.sign() {
				add(before, bottom)
				add(bottom, after)
			}
		}
	}
	zeros = slices.DeleteFunc(zeros, math.IsNaN)
	slices.Sort(zeros)
	return slices.Compact(zeros)
}

// scanDistances are those of the scan from the finite end of an infinite range.
var scanDistances = []float64{
	1e-300, 1e-100, 1e-30, 1e-12, 1e-6, 1e-4, 1e-3, 0.01, 0.1, 0.3, 1, 3, 10, 30, 100, 300, 1e3, 1e4, 1e5, 1e6,
	1e8, 1e12, 1e30, 1e100, 1e301,
}

// scanPoints returns where to look, in order.
func scanPoints(from, to float64) []float64 {
	points := []float64{from, 0, to}
	if finite(from) && finite(to) {
		const even = 16
		for i := 1.0; i < even; i++ {
			points = append(points, from*(1-i/even)+to*(i/even))
		}
		for _, share := range []float64{1e-2, 1e-4, 1e-9} {
			points = append(points, from*(1-share)+to*share, from*share+to*(1-share))
		}
		points = append(points, from+4*ulp(from), to-4*ulp(to))
	} else {
		origin := min(max(0, from), to)
		for _, distance := range scanDistances {
			points = append(points, origin-distance, origin+distance)
		}
	}
	points = slices.DeleteFunc(points, func(x float64) bool { return !finite(x) || x < from || x > to })
	slices.Sort(points)
	return slices.Compact(points)
}

// scanZeros returns values of g in order. Intervals where it is 0 or NaN are left out, but for
// one point, and a look is taken at what lies just before them.
func scanZeros(g func(float64) float64, from, to float64) []sample {
	var scan []sample
	var before sample
	for i, x := range scanPoints(from, to) {
		s := sample{x, Bounded{Value: g(x)}}
		if i > 0 && math.IsNaN(s.Value) != math.IsNaN(before.Value) {
			scan = append(scan, otherSignBeforeNaN(g, before, s)...)
		}
		if i == 0 || s.sign() != 0 || before.sign() != 0 {
			scan = append(scan, s)
		} else if s.Value == 0 {
			scan[len(scan)-1].Value = math.NaN() // underflow, more likely than a break point
		}
		before = s
	}
	return scan
}

// otherSignBeforeNaN looks between a point where g has a value and one where it has none, as
// log(x − 5) at 10 and 3, for a point of the other sign.
func otherSignBeforeNaN(g func(float64) float64, a, b sample) []sample {
	valued, void := a, b
	if math.IsNaN(a.Value) {
		valued, void = b, a
	}
	const halvings = 10
	for range halvings {
		low, high := min(valued.x, void.x), max(valued.x, void.x)
		x := low/2 + high/2
		if !sameScale(low, high) {
			x = splitScales(low, high, math.Inf(1))
		}
		s := sample{x, Bounded{Value: g(x)}}
		switch {
		case math.IsNaN(s.Value):
			void = s
		case s.sign()*valued.sign() < 0:
			return []sample{s}
		default:
			valued = s
		}
	}
	return nil
}

// bottomOfDip returns the point nearest to 0 between two others, or one beyond 0.
func bottomOfDip(g func(float64) float64, before, lowest, after sample) sample {
	sign, bottom := lowest.sign(), lowest
	Minimize(func(x float64) float64 {
		if bottom.sign() != sign {
			return math.Inf(1) // the answer is in, so spare g
		}
		y := g(x)
		if sign*y < sign*bottom.Value {
			bottom = sample{x, Bounded{Value: y}}
		}
		return sign * y
	}, before.x, lowest.x, after.x, sign*lowest.Value, 1e-9*(after.x-before.x))
	return bottom
}
