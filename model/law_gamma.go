package model

import (
	"cmp"
	"fmt"
	"math"

	"github.com/mcvalidate/mcvalidate/internal/maths/numeric"
)

// Constant is a time with no chance in it.
type Constant float64

// Hazard is 0 before the time and infinite from then on.
func (c Constant) Hazard(t float64) float64 { return c.CumulativeHazard(t) }

// CumulativeHazard is 0 before the time and infinite from then on.
func (c Constant) CumulativeHazard(t float64) float64 {
	if t < float64(c) {
		return 0
	}
	return math.Inf(1)
}

// InverseCumulativeHazard is the time itself.
func (c Constant) InverseCumulativeHazard(float64) float64 { return float64(c) }

// Mean is the time itself.
func (c Constant) Mean() float64 { return float64(c) }

// Variance is 0.
func (c Constant) Variance() float64 { return 0 }

// Support implements [Confined].
func (c Constant) Support() (low, high float64) { return float64(c), float64(c) }

// Unshifted implements [Shifted].
func (c Constant) Unshifted() (law Law, shift float64) { return Constant(0), float64(c) }

// Atoms implements [Atomic].
func (c Constant) Atoms() []float64 { return []float64{float64(c)} }

// Validate implements [Law].
func (c Constant) Validate() error { return notNegative("", float64(c)) }

func (c Constant) String() string { return fmt.Sprint(float64(c)) }

// Exponential is the law with a constant hazard.
type Exponential struct{ Rate float64 }

// Hazard is the rate.
func (e Exponential) Hazard(float64) float64 { return e.Rate }

// CumulativeHazard is rate·t.
func (e Exponential) CumulativeHazard(t float64) float64 { return e.Rate * max(t, 0) }

// InverseCumulativeHazard is h/rate.
func (e Exponential) InverseCumulativeHazard(h float64) float64 { return h / e.Rate }

// Mean is 1/rate.
func (e Exponential) Mean() float64 { return 1 / e.Rate }

// Variance is 1/rate².
func (e Exponential) Variance() float64 { return 1 / (e.Rate * e.Rate) }

// Validate implements [Law].
func (e Exponential) Validate() error { return positive("rate", e.Rate) }

func (e Exponential) String() string { return fmt.Sprintf("exponential(rate=%v)", e.Rate) }

// Gamma is the law with a density proportional to t^(shape−1) e^(−t/scale).
type Gamma struct{ Shape, Scale float64 }

// Hazard tends to 1/scale.
func (g Gamma) Hazard(t float64) float64 { return numeric.GammaHazard(g.Shape, t/g.Scale) / g.Scale }

// CumulativeHazard is −log Q(shape, t/scale).
func (g Gamma) CumulativeHazard(t float64) float64 {
	return 0 - numeric.LogGammaUpper(g.Shape, t/g.Scale)
}

// InverseCumulativeHazard is found by iteration: gonum's inverse is wrong in
// the lower tail.
func (g Gamma) InverseCumulativeHazard(h float64) float64 {
	// The first term of the series is a lower bound, and good near 0.
	// Wilson and Hilferty's cube is good elsewhere.
	logFactorial, _ := math.Lgamma(g.Shape + 1)
	series := math.Exp((math.Log(-math.Expm1(-h)) + logFactorial) / g.Shape)
	if series < numeric.Epsilon {
		return g.Scale * series
	}
	v := 1 / (9 * g.Shape)
	root := 1 - v + math.Sqrt(v)*numeric.InverseNormalCumulativeHazard(h)
	return invertHazard(g, h, g.Scale*max(series, g.Shape*root*root*root))
}

// Mean is shape·scale.
func (g Gamma) Mean() float64 { return g.Shape * g.Scale }

// Variance is shape·scale².
func (g Gamma) Variance() float64 { return g.Shape * g.Scale * g.Scale }

// PowerAtZero is the shape.
func (g Gamma) PowerAtZero() float64 { return g.Shape }

// Moment is scale^k·Γ(shape + k)/Γ(shape), without the cancellation of two log-gammas.
func (g Gamma) Moment(k float64) (value, bound float64) {
	if k <= -g.Shape {
		return math.Inf(1), 0
	}
	x := g.Shape + 1
	return numeric.ExpOfSum(numeric.LogPoisson(g.Shape, x), -numeric.LogPoisson(g.Shape+k, x),
		k*math.Log(x), math.Log(g.Shape/(g.Shape+k)), k*math.Log(g.Scale))
}

// Laplace is (1 + scale·s)^−shape.
func (g Gamma) Laplace(s float64) (value, bound float64) {
	x := s * g.Scale
	if x <= -1 {
		return math.Inf(1), 0
	}
	value, bound = numeric.ExpOfSum(-g.Shape * math.Log1p(x))
	nearThePole := value * g.Shape * 2 * numeric.Epsilon * max(-x, 0) / (1 + x)
	return value, bound + nearThePole
}

// Validate implements [Law].
func (g Gamma) Validate() error {
	return cmp.Or(within("shape", g.Shape, leastShape, 1e8), positive("scale", g.Scale))
}

func (g Gamma) String() string { return fmt.Sprintf("gamma(shape=%v, scale=%v)", g.Shape, g.Scale) }
