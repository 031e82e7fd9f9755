package model

import (
	"cmp"
	"fmt"
	"math"
)

// Uniform is the law that is spread evenly from Low to High. It may reach below 0, but no
// [System] then takes it for a time.
type Uniform struct{ Low, High float64 }

// Hazard is 0 before Low, 1/(High − t) up to High, and infinite from then on.
func (u Uniform) Hazard(t float64) float64 {
	if t < u.Low {
		return 0
	}
	return 1 / max(u.High-t, 0)
}

// CumulativeHazard is −log((High − t)/(High − Low)).
func (u Uniform) CumulativeHazard(t float64) float64 {
	t = min(max(t, u.Low), u.High)
	return cumulativeHazardOf((t-u.Low)/(u.High-u.Low), (u.High-t)/(u.High-u.Low))
}

// cumulativeHazardOf takes the chances below and above a time, and uses the one that keeps its digits.
func cumulativeHazardOf(below, above float64) float64 {
	if below < above {
		return -math.Log1p(-below)
	}
	return -math.Log(above)
}

// InverseCumulativeHazard is High − (High − Low) e^−h.
func (u Uniform) InverseCumulativeHazard(h float64) float64 {
	if h < math.Ln2 {
		return u.Low - (u.High-u.Low)*math.Expm1(-h)
	}
	return u.High - (u.High-u.Low)*math.Exp(-h)
}

// Mean is the middle.
func (u Uniform) Mean() float64 { return (u.Low + u.High) / 2 }

// Variance is (High − Low)²/12.
func (u Uniform) Variance() float64 { return (u.High - u.Low) * (u.High - u.Low) / 12 }

// Support implements [Confined].
func (u Uniform) Support() (low, high float64) { return u.Low, u.High }

// Unshifted implements [Shifted].
func (u Uniform) Unshifted() (law Law, shift float64) { return Uniform{High: u.High - u.Low}, u.Low }

// Corners implements [Piecewise].
func (u Uniform) Corners() []float64 { return []float64{u.Low, u.High} }

// CornerDensities implements [Polygonal].
func (u Uniform) CornerDensities() []float64 {
	height := 1 / (u.High - u.Low)
	return []float64{height, height}
}

// Validate implements [Law].
func (u Uniform) Validate() error { return validateRange(u.Low, u.High) }

func (u Uniform) validateAsTime() error { return validateRangeOfTimes(u.Low, u.High) }

func (u Uniform) String() string { return fmt.Sprintf("uniform(low=%v, high=%v)", u.Low, u.High) }

func validateRange(low, high float64) error {
	err := cmp.Or(within("low", low, -largest, largest), within("high", high, -largest, largest))
	if err != nil || low < high {
		return err
	}
	return require(false, "high", high, fmt.Sprintf("it must be above low, which is %v", low))
}

func validateRangeOfTimes(low, high float64) error {
	return cmp.Or(
		require(low >= 0, "low", low, "it must be 0 or more, as this law is that of a time"),
		require(high-low >= narrowest*high, "high", high,
			"it must pass low by at least a millionth; a constant is a bare number"))
}

// Triangular is the law whose density rises in a straight line from Low to Mode, and falls in
// one to High. It may reach below 0, but no [System] then takes it for a time.
type Triangular struct{ Low, Mode, High float64 }

// sides returns the chances below and above a time between Low and High, each without cancellation.
func (r Triangular) sides(t float64) (below, above float64) {
	if t > r.Mode || r.Mode == r.Low {
		above, below = slopeShares(r.High-t, t-r.Mode, r.Mode-r.Low)
		return below, above
	}
	return slopeShares(t-r.Low, r.Mode-t, r.High-r.Mode)
}

// slopeShares splits a triangle at a point on one slope, so far from that slope's foot and from
// the top. The other slope has the given width.
func slopeShares(toFoot, toTop, other float64) (outer, inner float64) {
	slope := toFoot + toTop
	height, width := toFoot/slope, slope+other
	return height * toFoot / width, (toTop*(1+height) + other) / width
}

// Hazard is 0 before Low, 2/(High − t) from Mode to High, and infinite from then on.
func (r Triangular) Hazard(t float64) float64 {
	switch {
	case t < r.Low:
		return 0
	case t >= r.Mode:
		return 2 / max(r.High-t, 0)
	}
	_, above := r.sides(t)
	return 2 * (t - r.Low) / (r.Mode - r.Low) / (r.High - r.Low) / above
}

// CumulativeHazard is −log of the triangle's share beyond t.
func (r Triangular) CumulativeHazard(t float64) float64 {
	return cumulativeHazardOf(r.sides(min(max(t, r.Low), r.High)))
}

// InverseCumulativeHazard solves the quadratic of the slope that h falls on.
func (r Triangular) InverseCumulativeHazard(h float64) float64 {
	width := r.High - r.Low
	rising, falling := (r.Mode-r.Low)/width, (r.High-r.Mode)/width
	below, above := -math.Expm1(-h), math.Exp(-h)
	if below < rising || falling == 0 {
		return min(r.Low+width*math.Sqrt(below*rising), r.Mode)
	}
	if h > math.Ln2 {
		return r.High - width*math.Sqrt(above*falling)
	}
	// The same, measured from Low, where the form above would cancel.
	return r.Low + width*(rising+below*falling)/(1+math.Sqrt(above*falling))
}

// Mean is (Low + Mode + High)/3.
func (r Triangular) Mean() float64 { return (r.Low + r.Mode + r.High) / 3 }

// Variance is (a² + ab + b²)/18, for slopes of widths a and b.
func (r Triangular) Variance() float64 {
	a, b := r.Mode-r.Low, r.High-r.Mode
	return (a*a + a*b + b*b) / 18
}

// Support implements [Confined].
func (r Triangular) Support() (low, high float64) { return r.Low, r.High }

// Unshifted implements [Shifted].
func (r Triangular) Unshifted() (law Law, shift float64) {
	return Triangular{Mode: r.Mode - r.Low, High: r.High - r.Low}, r.Low
}

// Corners implements [Piecewise].
func (r Triangular) Corners() []float64 { return []float64{r.Low, r.Mode, r.High} }

// CornerDensities implements [Polygonal].
func (r Triangular) CornerDensities() []float64 { return []float64{0, 2 / (r.High - r.Low), 0} }

// Validate implements [Law].
func (r Triangular) Validate() error {
	return cmp.Or(validateRange(r.Low, r.High), within("mode", r.Mode, r.Low, r.High))
}

func (r Triangular) validateAsTime() error { return validateRangeOfTimes(r.Low, r.High) }

func (r Triangular) String() string {
	return fmt.Sprintf("triangular(low=%v, mode=%v, high=%v)", r.Low, r.Mode, r.High)
}
