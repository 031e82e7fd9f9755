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
		return checked(numeric.Bounded{Value: power, Bound: math.Abs(power*k) * numeric.Epsilon})
	}
	if gamma, ok := asGamma(law); ok {
		return gammaMoment(gamma, k)
	}
	switch l := law.(type) {
	case model.Weibull:
		return weibullMoment(l.Shape, math.Log(l.Scale), k)
	case model.PowerLaw:
		return weibullMoment(l.Beta, -math.Log(l.Alpha)/l.Beta, k)
	case model.Lognormal:
		return expOfSum(k*l.Mu, k*k*l.Sigma*l.Sigma/2)
	case model.Uniform, model.Triangular:
		return polygonMoment(law, k)
	}
	if least := leastMoment(law); k <= least {
		return numeric.Bounded{}, infiniteMoment(least)
	}
	// The peak of x^k times the density is about where the hazard is k/x.
	slope := func(x float64) float64 { return x*Hazard(law, x) - k }
	return expectation(law, func(x float64) float64 { return k * math.Log(x) }, slope)
}

func gammaMoment(g model.Gamma, k float64) (numeric.Bounded, error) {
	if k <= -g.Shape {
		return numeric.Bounded{}, infiniteMoment(-g.Shape)
	}
	// This is Γ(shape + k)/Γ(shape), without the cancellation of two log-gammas.
	x := g.Shape + 1
	return expOfSum(numeric.LogPoisson(g.Shape, x), -numeric.LogPoisson(g.Shape+k, x),
		k*math.Log(x), math.Log(g.Shape/(g.Shape+k)), k*math.Log(g.Scale))
}

func weibullMoment(shape, logScale, k float64) (numeric.Bounded, error) {
	if k <= -shape {
		return numeric.Bounded{}, infiniteMoment(-shape)
	}
	logGamma, _ := math.Lgamma((shape + k) / shape)
	return expOfSum(logGamma, k*logScale)
}

// leastMoment is minus the power with which a law's CDF starts. Its factor can be too small for an
// integral to see.
func leastMoment(law model.Law) float64 {
	switch l := law.(type) {
	case model.Normal:
		return -1
	case model.Bathtub:
		return -min(l.Beta1, l.Beta2)
	case model.LinearHazard:
		if l.Alpha > 0 {
			return -1
		}
		return -2
	}
	return math.Inf(-1)
}

func infiniteMoment(least float64) error {
	return fmt.Errorf("it is infinite: this law has moments only above %v", least)
}

func polygonMoment(law model.Law, k float64) (numeric.Bounded, error) {
	low, high := Support(law)
	moment, err := numeric.Integral(func(x float64) numeric.Bounded {
		y := math.Pow(x, k) * PDF(law, x)
		return numeric.Bounded{Value: y, Bound: closedFormError * math.Abs(y)}
	}, low, high, Corners(law))
	if err != nil {
		return moment, errInfinite
	}
	return checked(moment)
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
		return expOfSum(-s * low)
	}
	if gamma, ok := asGamma(law); ok {
		return gammaLaplace(gamma, s)
	}
	switch l := law.(type) {
	case model.Normal:
		return normalLaplace(l, s)
	case model.Uniform, model.Triangular:
		value := real(AsPolygon(law).Laplace(complex(s, 0)))
		exponent := min(math.Abs(s)*max(-low, high), 750) // past that a term has vanished
		return checked(numeric.Bounded{Value: value, Bound: value * (closedFormError + 4*numeric.Epsilon*exponent)})
	}
	slope := func(x float64) float64 { return Hazard(law, x) + s }
	return expectation(law, func(x float64) float64 { return -s * x }, slope)
}

func gammaLaplace(g model.Gamma, s float64) (numeric.Bounded, error) {
	x := s * g.Scale
	value, err := expOfSum(-g.Shape * math.Log1p(x))
	value.Bound += value.Value * g.Shape * 2 * numeric.Epsilon * max(-x, 0) / (1 + x) // near the pole
	return value, err
}

// normalLaplace completes the square. What the cut at 0 leaves is a normal tail.
func normalLaplace(n model.Normal, s float64) (numeric.Bounded, error) {
	origin := -n.Mu / n.Sigma
	moved, kept := origin+s*n.Sigma, numeric.NormalCumulativeHazard(origin)
	if moved > 0 { // the square and the tail would cancel
		return expOfSum(-origin*origin/2, -math.Log(math.Sqrt(2*math.Pi)*numeric.NormalHazard(moved)), kept)
	}
	return expOfSum(-s*n.Mu, s*n.Sigma*s*n.Sigma/2, -numeric.NormalCumulativeHazard(moved), kept)
}

// closedFormError is the relative error of a few special functions of ordinary size.
const closedFormError = 256 * numeric.Epsilon

// expOfSum returns e to the sum of terms that are each good to a few roundings.
func expOfSum(terms ...float64) (numeric.Bounded, error) {
	sum, size := 0.0, 0.0
	for _, term := range terms {
		sum, size = sum+term, size+math.Abs(term)
	}
	value := math.Exp(sum)
	if value == 0 {
		return numeric.Bounded{}, nil
	}
	return checked(numeric.Bounded{Value: value, Bound: value * (closedFormError + 8*numeric.Epsilon*size)})
}

func checked(b numeric.Bounded) (numeric.Bounded, error) {
	if math.IsInf(b.Value, 0) || math.IsNaN(b.Value) {
		return numeric.Bounded{}, errInfinite
	}
	return b, nil
}

// expectation returns E exp(logG(X)) for a law without an upper end. It works in logarithms, as
// either factor may overflow where their product does not. The integrand may peak where slope is 0.
func expectation(law model.Law, logG, slope func(float64) float64) (numeric.Bounded, error) {
	// Near a shift, the density is seen better from 0.
	base, shift := Unshifted(law)
	landmarks := numeric.Zeros(func(x float64) float64 { return slope(shift + x) }, 0, math.Inf(1))
	for _, h := range []float64{1e-12, 1e-3, 1, 40} {
		landmarks = append(landmarks, base.InverseCumulativeHazard(h))
	}
	mean, err := numeric.Integral(func(x float64) numeric.Bounded {
		weight, h, hazard := logG(shift+x), base.CumulativeHazard(x), base.Hazard(x)
		y := math.Exp(weight - h)
		if y == 0 || hazard == 0 {
			return numeric.Bounded{}
		}
		y *= hazard
		return numeric.Bounded{Value: y, Bound: y * (closedFormError + 8*numeric.Epsilon*(math.Abs(weight)+h))}
	}, 0, math.Inf(1), landmarks)
	if err != nil {
		return mean, errInfinite
	}
	return checked(mean)
}
