package laws

import (
	"errors"
	"fmt"
	"math"

	"github.com/mcvalidate/mcvalidate/internal/maths/numeric"
	"github.com/mcvalidate/mcvalidate/model"
)

var errInfinite = errors.New("it is infinite, or too large for a number")

// Moment returns E X^k. It is NaN for a k that is not whole and a law that reaches below 0.
func Moment(law model.Law, k float64) (numeric.Bounded, error) {
	low, high := Support(law)
	switch {
	case math.IsNaN(k) || math.IsInf(k, 0) || low < 0 && k != math.Floor(k):
		return numeric.Bounded{Value: math.NaN()}, nil
	case k == 0:
		return numeric.Bounded{Value: 1}, nil
	case low == high:
		power := math.Pow(low, k)
		return finite(power, math.Abs(power*k)*numeric.Epsilon)
	}
	if gamma, ok := AsGamma(law); ok {
		law = gamma
	}
	if start, ok := law.(model.PowerAtZero); ok && k <= -start.PowerAtZero() {
		return numeric.Bounded{}, fmt.Errorf("it is infinite: this law has moments only above %v", -start.PowerAtZero())
	}
	switch able := law.(type) {
	case model.ClosedMoments:
		return finite(able.Moment(k))
	case model.Polygonal:
		return polygonMoment(law, k)
	}
	// The peak of x^k times the density is about where the hazard is k/x.
	slope := func(x float64) float64 { return x*Hazard(law, x) - k }
	return expectation(law, func(x float64) float64 { return k * math.Log(x) }, slope)
}

func polygonMoment(law model.Law, k float64) (numeric.Bounded, error) {
	low, high := Support(law)
	moment, err := numeric.Integral(func(x float64) numeric.Bounded {
		y := math.Pow(x, k) * PDF(law, x)
		return numeric.Bounded{Value: y, Bound: numeric.ClosedFormError * math.Abs(y)}
	}, low, high, Corners(law))
	if err != nil {
		return moment, errInfinite
	}
	return finite(moment.Value, moment.Bound)
}

// Laplace returns E exp(−sX).
func Laplace(law model.Law, s float64) (numeric.Bounded, error) {
	low, high := Support(law)
	limit := law.Hazard(math.Inf(1))
	switch {
	case math.IsNaN(s):
		return numeric.Bounded{Value: s}, nil
	case s == 0 || low == 0 && high == 0:
		return numeric.Bounded{Value: 1}, nil
	case s == math.Inf(1) && low >= 0 || s == math.Inf(-1) && high <= 0:
		return numeric.Bounded{}, nil
	case -s >= limit:
		return numeric.Bounded{}, fmt.Errorf("it is infinite: this law's tail is too heavy for an s of %v", s)
	case low == high:
		return finite(numeric.ExpOfSum(-s * low))
	}
	if gamma, ok := AsGamma(law); ok {
		law = gamma
	}
	switch able := law.(type) {
	case model.ClosedTransform:
		return finite(able.Laplace(s))
	case model.Polygonal:
		value := real(AsPolygon(law).Laplace(complex(s, 0)))
		exponent := min(math.Abs(s)*max(-low, high), 750) // past that a term has vanished
		return finite(value, value*(numeric.ClosedFormError+4*numeric.Epsilon*exponent))
	}
	slope := func(x float64) float64 { return Hazard(law, x) + s }
	return expectation(law, func(x float64) float64 { return -s * x }, slope)
}

func finite(value, bound float64) (numeric.Bounded, error) {
	if math.IsInf(value, 0) || math.IsNaN(value) {
		return numeric.Bounded{}, errInfinite
	}
	return numeric.Bounded{Value: value, Bound: bound}, nil
}

// expectation returns E exp(logG(X)) for a law with a density. It works in logarithms, as
// either factor may overflow where their product does not. The integrand may peak where slope is 0.
func expectation(law model.Law, logG, slope func(float64) float64) (numeric.Bounded, error) {
	if len(atoms(law)) > 0 {
		return numeric.Bounded{}, errors.New("it is not known for a law with atoms")
	}
	// Near a shift, the density is seen better from 0.
	base, shift := Unshifted(law)
	breakPoints := numeric.Zeros(func(x float64) float64 { return slope(shift + x) }, 0, math.Inf(1))
	for _, corner := range Corners(base) {
		if corner > 0 {
			breakPoints = append(breakPoints, corner)
		}
	}
	for _, h := range []float64{1e-12, 1e-3, 1, 40} {
		breakPoints = append(breakPoints, base.InverseCumulativeHazard(h))
	}
	mean, err := numeric.Integral(func(x float64) numeric.Bounded {
		weight, h, hazard := logG(shift+x), base.CumulativeHazard(x), Hazard(base, x)
		y := math.Exp(weight - h)
		if y == 0 || hazard == 0 {
			return numeric.Bounded{}
		}
		y *= hazard
		share := numeric.ClosedFormError + 8*numeric.Epsilon*(math.Abs(weight)+h)
		return numeric.Bounded{Value: y, Bound: y * share}
	}, 0, math.Inf(1), breakPoints)
	if err != nil {
		return mean, errInfinite
	}
	return finite(mean.Value, mean.Bound)
}
