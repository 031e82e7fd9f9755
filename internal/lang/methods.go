package lang

import (
	"fmt"
	"slices"
	"strings"

	"github.com/mcvalidate/mcvalidate/internal/maths/laws"
	"github.com/mcvalidate/mcvalidate/internal/maths/numeric"
	"github.com/mcvalidate/mcvalidate/model"
)

// A Method is something that can be asked of a law, as in lifetime.cdf(x).
type Method struct {
	Name      string
	Arguments []string
	Meaning   string
	// Numerical ones have an error bound, and a described system asks them of parameters alone.
	Numerical bool
	// atTime says that the last argument is a time, on the scale of the law.
	atTime bool
	steps  float64
	answer func(sums Convolutions, law *Law, x []float64) (numeric.Bounded, error)
}

// Usage shows the method, as in "cdf(x)".
func (m *Method) Usage() string {
	if len(m.Arguments) == 0 {
		return m.Name
	}
	return m.Name + "(" + strings.Join(m.Arguments, ", ") + ")"
}

// Hazard is the method that a simulator can invert.
var Hazard = pointwise("hazard", "x", "the failure rate at age x", laws.Hazard)

// Methods lists those with arguments. Their steps are about the nanoseconds that a call takes, over 4.
var Methods = []*Method{
	pointwise("cdf", "x", "P(X ≤ x)", laws.CDF),
	pointwise("survival", "x", "P(X > x)", laws.Survival),
	pointwise("pdf", "x", "the density", laws.PDF),
	Hazard,
	pointwise("cumulative_hazard", "x", "the integral of the hazard up to x", laws.CumulativeHazard),
	pointwise("quantile", "p", "the x at which the cdf reaches p", laws.Quantile),
	{"moment", []string{"k"}, "E X^k", true, false, 5000,
		func(_ Convolutions, law *Law, x []float64) (numeric.Bounded, error) {
			return laws.Moment(law.Law, x[0])
		}},
	{"laplace", []string{"s"}, "E exp(−sX)", true, false, 5000,
		func(_ Convolutions, law *Law, x []float64) (numeric.Bounded, error) {
			return laws.Laplace(law.Law, x[0])
		}},
	{"sum_cdf", []string{"n", "t"}, "the chance that n draws add up to at most t; 1 for n = 0", true, true, 10_000,
		func(sums Convolutions, law *Law, x []float64) (numeric.Bounded, error) {
			return sums.SumCDF(law.Law, x[0], x[1])
		}},
	{"renewal", []string{"t"}, "the renewal function: the sum of that over n ≥ 1", true, true, 20_000,
		func(sums Convolutions, law *Law, x []float64) (numeric.Bounded, error) {
			return sums.Renewal(law.Law, x[0])
		}},
}

func pointwise(name, argument, meaning string, f func(model.Law, float64) float64) *Method {
	return &Method{name, []string{argument}, meaning, false, argument == "x", 20,
		func(_ Convolutions, law *Law, x []float64) (numeric.Bounded, error) {
			return numeric.Bounded{Value: f(law.Law, x[0])}, nil
		}}
}

// properties are a law's mean, variance and arguments.
var properties = func() (all []*Method) {
	names := laws.PropertyNames()
	for _, family := range laws.Families {
		names = append(names, family.ArgumentNames()...)
	}
	slices.Sort(names)
	for _, name := range slices.Compact(names) {
		answer := func(_ Convolutions, law *Law, _ []float64) (numeric.Bounded, error) {
			x, ok := laws.Property(law.Law, law.Spec, name)
			if !ok {
				return numeric.Bounded{}, fmt.Errorf("%v has no %s", law.Law, name)
			}
			return numeric.Bounded{Value: x}, nil
		}
		all = append(all, &Method{Name: name, steps: 20, answer: answer})
	}
	return all
}()

func property(name string) *Method {
	return properties[slices.IndexFunc(properties, func(m *Method) bool { return m.Name == name })]
}
