// Package fitting carries out what the fit command is asked: it chooses the models, fits, ranks and tests
// them with package fit, and turns the best into a scenario's parameters.
package fitting

import (
	"fmt"
	"slices"
	"strings"

	"github.com/mcvalidate/mcvalidate/fit"
	"github.com/mcvalidate/mcvalidate/internal/catalog"
	"github.com/mcvalidate/mcvalidate/internal/words"
	"github.com/mcvalidate/mcvalidate/model"
)

const virtualAge, quasiRenewal = "virtual-age", "quasi-renewal"

const (
	// LifeModel is the name under which life data is fitted.
	LifeModel = "life"
	// LifeScenario is the model that takes the fitted law.
	LifeScenario = "age-replacement"
)

// Models lists what can be fitted.
var Models = []string{virtualAge, quasiRenewal, LifeModel}

// Settings are the choices that apply to every model.
type Settings struct {
	fit.Options
	Confidence float64
	// Bootstrap is how many simulated logs test a fit, and Seed chooses them.
	Bootstrap int
	Seed      uint64
	// Plots asks for the curves that a page shows.
	Plots bool
	// StageDone is called after the estimate, and after the intervals.
	StageDone func()
}

// A Request is what "MODEL name=value…" asks to be fitted.
type Request struct {
	// Given also holds what only the written scenario uses, such as costs.
	Given catalog.Parameters
	spec  fit.Spec
}

// NewRequest reads a model's name and name=value pairs.
func NewRequest(name string, pairs []string) (Request, error) {
	m, err := catalog.FindModel(name)
	if err != nil {
		return Request{}, fmt.Errorf("the model is %s; %s", words.Quote(name), words.Suggest(name, Models))
	}
	laws, ok := map[string][]string{
		virtualAge:   {"lifetime=power_law", "pm_lifetime=power_law"},
		quasiRenewal: {"lifetime=weibull"},
	}[m.Name]
	if !ok {
		return Request{}, fmt.Errorf("%s cannot be fitted; %s, %s and %s can", m.Name, virtualAge,
			quasiRenewal, LifeModel)
	}
	given, err := m.Defaults().WithPairs(laws...)
	if err == nil {
		given, err = given.WithPairs(pairs...)
	}
	if err != nil {
		return Request{}, err
	}
	families, fixed, err := heldValues(given)
	if m.Name == quasiRenewal {
		return Request{given, fit.QuasiRenewal{Lifetime: families["lifetime"], Fixed: fixed}}, err
	}
	spec := fit.VirtualAge{Lifetime: families["lifetime"], PMLifetime: families["pm_lifetime"], Fixed: fixed,
		CM: model.Effect(given.Text("cm_effect")), PM: model.Effect(given.Text("pm_effect"))}
	// Here the policy's default follows from the log.
	setsPM := func(pair string) bool { return words.Find(strings.Split(pair, "=")[0], []string{"pm"}) == 0 }
	if slices.ContainsFunc(pairs, setsPM) {
		spec.Policy = model.Policy(given.Text("pm"))
	}
	return Request{given, spec}, err
}

// heldValues returns the family of each law, and the numbers that are not to be estimated.
func heldValues(given catalog.Parameters) (families map[string]string, fixed fit.Fixed, err error) {
	families, fixed = map[string]string{}, fit.Fixed{}
	for _, name := range given.Names() {
		switch name {
		case "cm_efficiency", "pm_efficiency", "pm_share", "ratio":
			fixed[name], _ = given.Number(name)
		case "time", "period", "age", "pm_time", "repair_time", "pm_cost", "repair_cost", "downtime_cost":
			if x, _ := given.Number(name); x < 0 { // or the written scenario would not load
				return nil, nil, &model.ParameterError{Name: name, Value: given.Text(name),
					Rule: "it must not be negative"}
			}
		case "lifetime", "pm_lifetime":
			law, ok := given.Spec(name)
			if !ok {
				return nil, nil, &model.ParameterError{Name: name, Value: given.Text(name),
					Rule: "a fit needs a law, such as weibull or gamma(shape=3)"}
			}
			families[name] = law.Family.Name
			for i, argument := range law.Form.Arguments {
				if law.Given[i] {
					fixed[name+"."+argument] = law.Values[i]
				}
			}
		}
	}
	return families, fixed, nil
}

// Family returns the name of the family that was asked for a law, such as "lifetime".
func (r Request) Family(law string) string {
	spec, _ := r.Given.Spec(law) // NewRequest saw to it
	return spec.Family.Name
}

// estimates writes the parameters that were not held as name=value pairs.
func estimates(parameters []fit.Parameter) []string {
	var pairs []string
	for _, p := range parameters {
		if !p.Fixed {
			pairs = append(pairs, p.Name+"="+words.Short(p.Value, 10))
		}
	}
	return pairs
}
