// Package model describes the systems that mcvalidate knows: their parameters,
// the rules those obey, and the laws of their lifetimes and durations. It
// neither simulates nor solves anything.
package model

import (
	"math"

	"github.com/mcvalidate/mcvalidate/internal/maths/numeric"
)

// A Law is the law of a time, seen through its hazard. Only [Uniform] and
// [Triangular] can be negative. Laws are plain values that can be compared with ==.
//
// A law declares what else it can do by being [Confined], [Shifted], [Atomic], [Piecewise] or
// [Polygonal], and by having a [PowerAtZero], [ClosedMoments] or a [ClosedTransform].
type Law interface {
	// Hazard is the failure rate λ(t), and its limit at t = +Inf.
	Hazard(t float64) float64
	// CumulativeHazard is Λ(t) = −log P(X > t).
	CumulativeHazard(t float64) float64
	// InverseCumulativeHazard is the t with Λ(t) = h.
	InverseCumulativeHazard(h float64) float64
	Mean() float64
	Variance() float64
	// Validate returns a *ParameterError for the first argument that breaks a rule.
	Validate() error
	// String writes the law as a scenario would.
	String() string
}

// CDF returns P(X ≤ t).
func CDF(law Law, t float64) float64 { return -math.Expm1(-law.CumulativeHazard(t)) }

// Survival returns P(X > t).
func Survival(law Law, t float64) float64 { return math.Exp(-law.CumulativeHazard(t)) }

// Median returns the time that X passes with probability ½.
func Median(law Law) float64 { return law.InverseCumulativeHazard(math.Ln2) }

// invertHazard solves Λ(t) = h for a law with no closed inverse. Λ is nearly a
// power of t, so it takes Newton's steps on log–log axes, inside a bracket.
func invertHazard[L Law](law L, h, guess float64) float64 {
	if !(h > 0) || math.IsInf(h, 1) {
		return max(h, 0)
	}
	const least, most = 1e-307, 1e307
	low, high, t := least, most, min(max(guess, least), most)
	for range 200 {
		got := law.CumulativeHazard(t)
		if got < h {
			low = t
		} else {
			high = t
		}
		step := math.Log(h/got) * got / (t * law.Hazard(t))
		next := t * math.Exp(step)
		if math.Abs(step) < 1e-14 && math.Abs(got-h) < 1e-3*h || high-low <= 4*numeric.Epsilon*low {
			return min(max(next, low), high)
		}
		if !(next > low && next < high) {
			next = math.Sqrt(low) * math.Sqrt(high)
		}
		t = next
	}
	return t
}

// expectation returns E g(X), as an integral over the logarithm of Λ(X), on
// which every law looks alike.
func expectation(law Law, g func(float64) float64) float64 {
	value, _ := numeric.Integrate(func(u float64) float64 {
		h := math.Exp(u)
		return g(law.InverseCumulativeHazard(h)) * math.Exp(u-h)
	}, -45, -20, -8, -3, 0, 2, 4, 6.5)
	return value
}

func integratedMean(law Law) float64 {
	return expectation(law, func(x float64) float64 { return x })
}

func integratedVariance(law Law) float64 {
	mean := law.Mean()
	return expectation(law, func(x float64) float64 { return (x - mean) * (x - mean) })
}
