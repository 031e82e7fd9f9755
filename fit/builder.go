package fit

import (
	"cmp"
	"errors"
	"fmt"
	"maps"
	"math"
	"slices"

	"github.com/mcvalidate/mcvalidate/internal/maths/laws"
	"github.com/mcvalidate/mcvalidate/internal/words"
	"github.com/mcvalidate/mcvalidate/model"
)

// A builder adds unknowns to a problem, and keeps the first error. Its methods
// return functions that pick their part from the values of all unknowns.
type builder struct {
	problem
	given Fixed
	// takesLocation lets a Weibull law have a location that is held. It is never estimated: with a shape
	// below 1 the likelihood has no bound as it nears a failure's age, which a virtual age may also do.
	takesLocation bool
	err           error
}

func newBuilder(given Fixed) *builder {
	return &builder{problem: problem{multiplier: -1}, given: given}
}

func zero([]float64) float64 { return 0 }

func (b *builder) number(u unknown) func([]float64) float64 {
	u.held = math.NaN()
	if x, ok := b.given[u.name]; ok {
		u.held = x
		if math.IsNaN(x) {
			b.err = cmp.Or(b.err, fmt.Errorf("%s is NaN; it must be a number", u.name))
		}
	}
	i := len(b.unknowns)
	b.unknowns = append(b.unknowns, u)
	return func(x []float64) float64 { return x[i] }
}

// coinMargin is the margin of a share's axis where nothing hides near its ends.
const coinMargin = 0.05

func (b *builder) efficiency(name string, effect model.Effect, mostEvents int) func([]float64) float64 {
	if !effect.HasEfficiency() {
		return zero
	}
	// Over n events, an efficiency within 1/n of a bound still acts unlike the bound.
	margin := min(coinMargin, 0.25/float64(mostEvents))
	return b.number(unknown{name: name, axis: shareAxis(margin), scanned: true})
}

// law adds a family's arguments. If the likelihood is that of proportional
// hazards, a power law's multiplier needs no search.
func (b *builder) law(parameter, family string, proportional bool) func([]float64) model.Law {
	spec, err := b.lawSpec(parameter, family)
	if err != nil {
		b.err = cmp.Or(b.err, fmt.Errorf("%s is %s; %w", parameter, words.Quote(family), err))
		return nil
	}
	form := spec.Form
	first := len(b.unknowns)
	for _, name := range form.Arguments {
		u := lawArgument(spec.Family.Name, name)
		u.name = parameter + "." + name
		setsLevel := spec.Family.Name == "power_law" && name == "alpha" || spec.Family.Name == "weibull" && name == "scale"
		if proportional && setsLevel {
			b.multiplier = len(b.unknowns)
		}
		b.number(u)
	}
	return func(x []float64) model.Law { return form.Build(x[first : first+len(form.Arguments)]) }
}

// lawSpec returns the family in the form that has the arguments which are held.
func (b *builder) lawSpec(parameter, family string) (laws.Spec, error) {
	spec, err := laws.Parse(family)
	switch {
	case err != nil:
		return spec, err
	case slices.Contains(spec.Given, true):
		return spec, fmt.Errorf("it must name a family such as %s, and Fixed must hold its arguments", spec.Family.Name)
	case !fittable(spec.Family.Name):
		return spec, errors.New("a law with ends cannot be fitted, because its likelihood has no smooth maximum " +
			"and the intervals would be wrong; take one such as weibull or normal")
	case b.given[parameter+".location"] != 0 && !b.takesLocation:
		return spec, errors.New("it can have a location in life data only, because no failure could " +
			"come at a younger virtual age; leave the location out")
	}
	for _, name := range spec.Family.ArgumentNames() {
		if x, held := b.given[parameter+"."+name]; held && err == nil {
			spec, err = spec.With(name, x)
		}
	}
	return spec, err
}

// fittable leaves out the laws with ends, where the likelihood has no smooth maximum.
func fittable(family string) bool { return family != "uniform" && family != "triangular" }

// lawArgument says how an argument of a law is searched, and how it changes with the unit of time.
func lawArgument(family, name string) unknown {
	switch family + "." + name {
	case "power_law.alpha", "bathtub.alpha1":
		return unknown{axis: sizeAxis(), multipliesPower: true}
	case "bathtub.alpha2":
		return unknown{axis: sizeAxis(), multipliesPower: true, start: -3}
	case "bathtub.beta1":
		return unknown{axis: logAxis(0.02, mostShape), start: -0.4}
	case "bathtub.beta2":
		return unknown{axis: logAxis(0.02, mostShape), start: 0.7, shape: true}
	case "power_law.beta", "weibull.shape":
		return unknown{axis: logAxis(0.02, mostShape), shape: true}
	case "gamma.shape":
		return unknown{axis: logAxis(0.02, 1e5), shape: true}
	case "lognormal.mu":
		return unknown{axis: logTimeAxis(), dimension: 1}
	case "lognormal.sigma":
		return unknown{axis: logAxis(1e-3, 9.99)}
	case "normal.mean":
		return unknown{axis: fromZeroAxis(0.5), dimension: 1, start: 1.5}
	case "normal.sd":
		return unknown{axis: logAxis(1e-3, 1e6), dimension: 1}
	case "linear_hazard.alpha":
		return unknown{axis: fromZeroAxis(0.05), dimension: -1, start: 3}
	case "linear_hazard.beta":
		return unknown{axis: fromZeroAxis(1e-4), dimension: -2, start: 6}
	}
	if name == "rate" {
		return unknown{axis: sizeAxis(), dimension: -1}
	}
	return unknown{axis: sizeAxis(), dimension: 1} // a scale, a mean, an sd or a location
}

// mostShape keeps the powers of usual ages inside the range of float64.
const mostShape = 200

// finish returns the problem, or the first error, or one for a fixed value that the model cannot take.
func (b *builder) finish(l likelihood, workers int) (*problem, error) {
	var names []string
	for _, u := range b.unknowns {
		names = append(names, u.name)
	}
	for _, name := range slices.Sorted(maps.Keys(b.given)) {
		if !slices.Contains(names, name) {
			return nil, cmp.Or(b.err, fmt.Errorf("%s is given, but the model that is fitted has no such number; it has %s",
				words.Line(name), list(names)))
		}
	}
	if b.err != nil {
		return nil, b.err
	}
	b.workers = workers
	p := b.on(l)
	return p, p.validate()
}
