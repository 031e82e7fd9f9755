// Package laws holds how a law is spelled, and what an expression may ask of one.
package laws

import (
	"fmt"
	"math"
	"slices"
	"strings"

	"github.com/mcvalidate/mcvalidate/internal/words"
	"github.com/mcvalidate/mcvalidate/model"
)

// A Family is a law with its arguments left open.
type Family struct {
	Name    string
	Meaning string
	// Forms are the ways to give the arguments. The first is that of the law's own type.
	Forms []Form
}

// A Form is one way to name a family's arguments.
type Form struct {
	Arguments []string
	Build     func(x []float64) model.Law
	// ScalePower is ±1 if the law is that with its last argument at 1, times that argument to
	// this power. Otherwise it is 0.
	ScalePower int
	positive   []string // the arguments that the law does not keep as typed, which must be above 0
}

// Families lists the laws.
var Families = []*Family{
	{"exponential", "a constant hazard", []Form{
		{Arguments: []string{"rate"}, ScalePower: -1, Build: func(x []float64) model.Law {
			return model.Exponential{Rate: x[0]}
		}},
		{Arguments: []string{"mean"}, ScalePower: 1, positive: []string{"mean"}, Build: func(x []float64) model.Law {
			return model.Exponential{Rate: 1 / x[0]}
		}},
	}},
	{"gamma", "density ∝ t^(shape−1) e^(−t/scale)", []Form{
		{Arguments: []string{"shape", "scale"}, ScalePower: 1, Build: func(x []float64) model.Law {
			return model.Gamma{Shape: x[0], Scale: x[1]}
		}},
		{
			Arguments: []string{"shape", "rate"}, ScalePower: -1, positive: []string{"rate"},
			Build: func(x []float64) model.Law { return model.Gamma{Shape: x[0], Scale: 1 / x[1]} },
		},
		{Arguments: []string{"shape", "mean"}, ScalePower: 1, positive: []string{"mean"}, Build: func(x []float64) model.Law {
			return model.Gamma{Shape: x[0], Scale: x[1] / x[0]}
		}},
	}},
	{"weibull", "cumulative hazard ((t − location)/scale)^shape", []Form{
		{Arguments: []string{"shape", "scale"}, ScalePower: 1, Build: func(x []float64) model.Law {
			return model.Weibull{Shape: x[0], Scale: x[1]}
		}},
		{Arguments: []string{"shape", "scale", "location"}, Build: shiftedWeibull},
	}},
	{"power_law", "the Weibull law as the hazard αβt^(β−1)", []Form{
		{Arguments: []string{"alpha", "beta"}, Build: func(x []float64) model.Law {
			return model.PowerLaw{Alpha: x[0], Beta: x[1]}
		}},
	}},
	{"lognormal", "mu and sigma are those of the logarithm; mean and sd, of the law", []Form{
		{Arguments: []string{"mu", "sigma"}, Build: func(x []float64) model.Law {
			return model.Lognormal{Mu: x[0], Sigma: x[1]}
		}},
		{Arguments: []string{"mean", "sd"}, positive: []string{"mean", "sd"}, Build: lognormalByMoments},
	}},
	{"normal", "drawn again when negative", []Form{
		{Arguments: []string{"mean", "sd"}, Build: func(x []float64) model.Law {
			return model.Normal{Mu: x[0], Sigma: x[1]}
		}},
	}},
	{"linear_hazard", "hazard α + 2βt", []Form{
		{Arguments: []string{"alpha", "beta"}, Build: func(x []float64) model.Law {
			return model.LinearHazard{Alpha: x[0], Beta: x[1]}
		}},
	}},
	{"bathtub", "the sum of two power-law hazards", []Form{
		{Arguments: []string{"alpha1", "beta1", "alpha2", "beta2"}, Build: func(x []float64) model.Law {
			return model.Bathtub{Alpha1: x[0], Beta1: x[1], Alpha2: x[2], Beta2: x[3]}
		}},
	}},
	{"uniform", "spread evenly", []Form{
		{Arguments: []string{"low", "high"}, Build: func(x []float64) model.Law {
			return model.Uniform{Low: x[0], High: x[1]}
		}},
	}},
	{"triangular", "a density that peaks at the mode", []Form{
		{Arguments: []string{"low", "mode", "high"}, Build: func(x []float64) model.Law {
			return model.Triangular{Low: x[0], Mode: x[1], High: x[2]}
		}},
	}},
}

func shiftedWeibull(x []float64) model.Law {
	if x[2] == 0 {
		return model.Weibull{Shape: x[0], Scale: x[1]}
	}
	return model.ShiftedWeibull{Shape: x[0], Scale: x[1], Location: x[2]}
}

func lognormalByMoments(x []float64) model.Law {
	spread := x[1] / x[0]
	variance := math.Log1p(spread * spread)
	return model.Lognormal{Mu: math.Log(x[0]) - variance/2, Sigma: math.Sqrt(variance)}
}

// Names lists the laws' names.
func Names() []string {
	names := make([]string, len(Families))
	for i, family := range Families {
		names[i] = family.Name
	}
	return names
}

// FindFamily returns the family that a typed name means, or an error with a suggestion.
func FindFamily(name string) (*Family, error) {
	i, err := find(name, Names(), "a law")
	if err != nil {
		return nil, err
	}
	return Families[i], nil
}

func find(text string, names []string, what string) (int, error) {
	i := words.Find(text, names)
	if i < 0 {
		return 0, fmt.Errorf("%s is not %s; %s", words.Quote(text), what, words.Suggest(text, names))
	}
	return i, nil
}

// Usage shows each form, as in "gamma(shape=, scale=) or gamma(shape=, rate=)".
func (f *Family) Usage() string {
	calls := make([]string, len(f.Forms))
	for i, form := range f.Forms {
		calls[i] = f.Name + "(" + strings.Join(form.Arguments, "=, ") + "=)"
	}
	return strings.Join(calls, " or ")
}

// ArgumentNames lists the arguments of all forms.
func (f *Family) ArgumentNames() []string {
	var all []string
	for _, form := range f.Forms {
		for _, name := range form.Arguments {
			if !slices.Contains(all, name) {
				all = append(all, name)
			}
		}
	}
	return all
}
