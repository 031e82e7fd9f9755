package laws

import (
	"math"
	"slices"

	"github.com/mcvalidate/mcvalidate/model"
)

// PropertyNames lists what [Property] may know of a law beside its typed arguments.
func PropertyNames() []string {
	return []string{"mean", "sd", "variance", "shape", "scale", "rate", "location", "mu", "sigma"}
}

// Property returns the number that a dotted name such as "lifetime.shape" stands for, and
// whether the law has it. A typed argument comes first, so the mean of a normal law is that
// before the cut. The spec may be nil, and so may the law if the spec lacks an argument.
func Property(law model.Law, spec *Spec, name string) (float64, bool) {
	if spec != nil {
		typed := slices.Index(spec.Form.Arguments, name)
		if typed >= 0 {
			return spec.Values[typed], spec.Given[typed]
		}
	}
	// A constant is valid as a time only from 0 on, but has its properties anywhere.
	if law == nil || !IsConstant(law) && law.Validate() != nil {
		return 0, false
	}
	switch name {
	case "mean":
		return law.Mean(), true
	case "sd":
		return math.Sqrt(law.Variance()), true
	case "variance":
		return law.Variance(), true
	case "location":
		unshifted, shift := Unshifted(law)
		_, weibull := unshifted.(model.Weibull)
		return shift, weibull
	}
	gamma, isGamma := AsGamma(law)
	lognormal, isLognormal := law.(model.Lognormal)
	switch name {
	case "mu":
		return lognormal.Mu, isLognormal
	case "sigma":
		return lognormal.Sigma, isLognormal
	case "shape":
		return gamma.Shape, isGamma
	case "scale":
		return gamma.Scale, isGamma
	case "rate":
		return 1 / gamma.Scale, isGamma
	}
	return 0, false
}

// AsGamma returns a Gamma or exponential law as a Gamma law, and reports false for any other.
func AsGamma(law model.Law) (model.Gamma, bool) {
	if rate, ok := SteadyRate(law); ok {
		return model.Gamma{Shape: 1, Scale: 1 / rate}, true
	}
	gamma, ok := law.(model.Gamma)
	return gamma, ok
}

// Warnings says what about a law may surprise its user, such as that a normal law is cut at 0.
func Warnings(law model.Law) []string { return model.QuasiRenewal{Lifetime: law}.Warnings() }

// IsConstant reports whether a law has no chance in it.
func IsConstant(law model.Law) bool {
	low, high := Support(law)
	return low == high && len(atoms(law)) == 1
}

// SteadyRate returns the hazard of an exponential law, and reports false for any other.
func SteadyRate(law model.Law) (rate float64, ok bool) {
	exponential, ok := law.(model.Exponential)
	return exponential.Rate, ok
}
