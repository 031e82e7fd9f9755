package model

import (
	"cmp"
	"fmt"
	"math"

	"github.com/mcvalidate/mcvalidate/internal/maths/numeric"
)

// Beyond these shapes a law's quantiles and moments leave the range of float64.
const leastShape, mostShape = 0.02, 1e5

// Weibull is the law with Λ(t) = (t/scale)^shape.
type Weibull struct{ Shape, Scale float64 }

// Hazard is (shape/scale) (t/scale)^(shape−1).
func (w Weibull) Hazard(t float64) float64 {
	return w.Shape / w.Scale * math.Pow(t/w.Scale, w.Shape-1)
}

// CumulativeHazard is (t/scale)^shape.
func (w Weibull) CumulativeHazard(t float64) float64 { return math.Pow(max(t, 0)/w.Scale, w.Shape) }

// InverseCumulativeHazard is scale·h^(1/shape).
func (w Weibull) InverseCumulativeHazard(h float64) float64 { return w.Scale * math.Pow(h, 1/w.Shape) }

// Mean is scale·Γ(1 + 1/shape).
func (w Weibull) Mean() float64 { return w.Scale * math.Gamma(1+1/w.Shape) }

// Variance is scale²·Γ(1 + 2/shape) less the mean squared.
func (w Weibull) Variance() float64 {
	first, _ := math.Lgamma(1 + 1/w.Shape)
	second, _ := math.Lgamma(1 + 2/w.Shape)
	return w.Mean() * w.Mean() * math.Expm1(second-2*first)
}

// PowerAtZero is the shape.
func (w Weibull) PowerAtZero() float64 { return w.Shape }

// Moment is scale^k·Γ(1 + k/shape).
func (w Weibull) Moment(k float64) (value, bound float64) {
	return weibullMoment(w.Shape, math.Log(w.Scale), k)
}

func weibullMoment(shape, logScale, k float64) (value, bound float64) {
	if k <= -shape {
		return math.Inf(1), 0
	}
	logGamma, _ := math.Lgamma((shape + k) / shape)
	return numeric.ExpOfSum(logGamma, k*logScale)
}

// Validate implements [Law].
func (w Weibull) Validate() error {
	return cmp.Or(within("shape", w.Shape, leastShape, mostShape), positive("scale", w.Scale))
}

func (w Weibull) String() string {
	return fmt.Sprintf("weibull(shape=%v, scale=%v)", w.Shape, w.Scale)
}

// ShiftedWeibull is the Weibull law with a location, before which nothing fails.
type ShiftedWeibull struct{ Shape, Scale, Location float64 }

func (w ShiftedWeibull) weibull() Weibull { return Weibull{w.Shape, w.Scale} }

// Hazard is 0 before the location, and from then on that of the Weibull law.
func (w ShiftedWeibull) Hazard(t float64) float64 {
	if t < w.Location {
		return 0
	}
	return w.weibull().Hazard(t - w.Location)
}

// CumulativeHazard is ((t − location)/scale)^shape.
func (w ShiftedWeibull) CumulativeHazard(t float64) float64 {
	return w.weibull().CumulativeHazard(t - w.Location)
}

// InverseCumulativeHazard is location + scale·h^(1/shape).
func (w ShiftedWeibull) InverseCumulativeHazard(h float64) float64 {
	return w.Location + w.weibull().InverseCumulativeHazard(h)
}

// Mean is the location plus the mean of the Weibull law.
func (w ShiftedWeibull) Mean() float64 { return w.Location + w.weibull().Mean() }

// Variance is that of the Weibull law.
func (w ShiftedWeibull) Variance() float64 { return w.weibull().Variance() }

// Support implements [Confined].
func (w ShiftedWeibull) Support() (low, high float64) { return w.Location, math.Inf(1) }

// Unshifted implements [Shifted].
func (w ShiftedWeibull) Unshifted() (law Law, shift float64) { return w.weibull(), w.Location }

// Validate implements [Law].
func (w ShiftedWeibull) Validate() error {
	return cmp.Or(w.weibull().Validate(), notNegative("location", w.Location))
}

func (w ShiftedWeibull) validateAsTime() error {
	return require(w.Scale >= narrowest*w.Location, "scale", w.Scale,
		"it must be at least a millionth of the location; a constant is a bare number")
}

func (w ShiftedWeibull) String() string {
	return fmt.Sprintf("weibull(shape=%v, scale=%v, location=%v)", w.Shape, w.Scale, w.Location)
}

// PowerLaw is the Weibull law written as the hazard αβt^(β−1).
type PowerLaw struct{ Alpha, Beta float64 }

// Hazard is αβt^(β−1).
func (p PowerLaw) Hazard(t float64) float64 { return p.Alpha * p.Beta * math.Pow(t, p.Beta-1) }

// CumulativeHazard is αt^β.
func (p PowerLaw) CumulativeHazard(t float64) float64 { return p.Alpha * math.Pow(max(t, 0), p.Beta) }

// InverseCumulativeHazard is (h/α)^(1/β).
func (p PowerLaw) InverseCumulativeHazard(h float64) float64 { return math.Pow(h/p.Alpha, 1/p.Beta) }

func (p PowerLaw) weibull() Weibull { return Weibull{p.Beta, p.InverseCumulativeHazard(1)} }

// Mean is that of the Weibull law.
func (p PowerLaw) Mean() float64 { return p.weibull().Mean() }

// Variance is that of the Weibull law.
func (p PowerLaw) Variance() float64 { return p.weibull().Variance() }

// PowerAtZero is β.
func (p PowerLaw) PowerAtZero() float64 { return p.Beta }

// Moment is that of the Weibull law.
func (p PowerLaw) Moment(k float64) (value, bound float64) {
	return weibullMoment(p.Beta, -math.Log(p.Alpha)/p.Beta, k)
}

// Validate implements [Law].
func (p PowerLaw) Validate() error { return p.validate("alpha", "beta") }

func (p PowerLaw) validate(alpha, beta string) error {
	return cmp.Or(positive(alpha, p.Alpha), within(beta, p.Beta, leastShape, mostShape))
}

func (p PowerLaw) String() string {
	return fmt.Sprintf("power_law(alpha=%v, beta=%v)", p.Alpha, p.Beta)
}

// LinearHazard is the law with hazard α + 2βt (Braglia 1996).
type LinearHazard struct{ Alpha, Beta float64 }

// Hazard is α + 2βt.
func (l LinearHazard) Hazard(t float64) float64 {
	if l.Beta == 0 {
		return l.Alpha // also at t = +Inf
	}
	return l.Alpha + 2*l.Beta*t
}

// CumulativeHazard is αt + βt².
func (l LinearHazard) CumulativeHazard(t float64) float64 {
	t = max(t, 0)
	return t * l.Hazard(t/2)
}

// InverseCumulativeHazard is the quadratic's root, in the form that does not cancel.
func (l LinearHazard) InverseCumulativeHazard(h float64) float64 {
	if h == 0 || math.IsInf(h, 1) {
		return h
	}
	return 2 * h / (l.Alpha + math.Sqrt(l.Alpha*l.Alpha+4*l.Beta*h))
}

// Mean is found by quadrature.
func (l LinearHazard) Mean() float64 { return integratedMean(l) }

// Variance is found by quadrature.
func (l LinearHazard) Variance() float64 { return integratedVariance(l) }

// PowerAtZero is 1, or 2 if α is 0.
func (l LinearHazard) PowerAtZero() float64 {
	if l.Alpha > 0 {
		return 1
	}
	return 2
}

// Validate implements [Law].
func (l LinearHazard) Validate() error {
	return cmp.Or(notNegative("alpha", l.Alpha), notNegative("beta", l.Beta),
		require(l.Alpha+l.Beta > 0, "beta", l.Beta, "it must be above 0 when alpha is 0"))
}

func (l LinearHazard) String() string {
	return fmt.Sprintf("linear_hazard(alpha=%v, beta=%v)", l.Alpha, l.Beta)
}

// Bathtub is the law whose hazard is the sum of two power-law hazards.
type Bathtub struct{ Alpha1, Beta1, Alpha2, Beta2 float64 }

func (b Bathtub) first() PowerLaw  { return PowerLaw{b.Alpha1, b.Beta1} }
func (b Bathtub) second() PowerLaw { return PowerLaw{b.Alpha2, b.Beta2} }

// Hazard is the sum of the two hazards.
func (b Bathtub) Hazard(t float64) float64 { return b.first().Hazard(t) + b.second().Hazard(t) }

// CumulativeHazard is α₁t^β₁ + α₂t^β₂.
func (b Bathtub) CumulativeHazard(t float64) float64 {
	return b.first().CumulativeHazard(t) + b.second().CumulativeHazard(t)
}

// InverseCumulativeHazard is found by iteration.
func (b Bathtub) InverseCumulativeHazard(h float64) float64 {
	return invertHazard(b, h, min(b.first().InverseCumulativeHazard(h), b.second().InverseCumulativeHazard(h)))
}

// Mean is found by quadrature.
func (b Bathtub) Mean() float64 { return integratedMean(b) }

// Variance is found by quadrature.
func (b Bathtub) Variance() float64 { return integratedVariance(b) }

// PowerAtZero is the lesser β.
func (b Bathtub) PowerAtZero() float64 { return min(b.Beta1, b.Beta2) }

// Validate implements [Law].
func (b Bathtub) Validate() error {
	return cmp.Or(b.first().validate("alpha1", "beta1"), b.second().validate("alpha2", "beta2"))
}

func (b Bathtub) String() string {
	return fmt.Sprintf("bathtub(alpha1=%v, beta1=%v, alpha2=%v, beta2=%v)", b.Alpha1, b.Beta1, b.Alpha2, b.Beta2)
}
