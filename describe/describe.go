// Package describe turns the system of a scenario into a [sim.Experiment], so
// that Go code can judge its own formulas about it with package compare.
// docs/systems.md says how a system is described.
package describe

import (
	"context"
	"errors"

	"github.com/mcvalidate/mcvalidate/internal/catalog"
	"github.com/mcvalidate/mcvalidate/internal/scenario"
	"github.com/mcvalidate/mcvalidate/sim"
)

// A System is a scenario's model, described or built in, with values for its
// parameters. It is never changed in place, so goroutines may share it.
type System struct{ parameters catalog.Parameters }

var errNoSystem = errors.New("describe: the System is empty; get one from Load or Parse")

// Load reads a scenario file, or a built-in scenario such as "classics/age-replacement". It leaves the checks aside.
func Load(path string) (System, error) {
	parameters, err := scenario.LoadParameters(path, nil)
	return System{parameters}, err
}

// Parse is [Load] for a scenario's text. Errors give the name as their file.
func Parse(name, text string) (System, error) {
	parameters, err := scenario.ParseParameters(name, text)
	return System{parameters}, err
}

// With returns the system with some parameters set as on the command line:
// "T=50", "lifetime.shape=3", "lifetime=gamma(shape=2, mean=100)" or "rates=[1, 2]".
func (s System) With(pairs ...string) (System, error) {
	if s.parameters.Model == nil {
		return System{}, errNoSystem
	}
	parameters, err := s.parameters.WithPairs(pairs...)
	if err != nil {
		return System{}, err
	}
	return System{parameters}, nil
}

// Experiment checks the description, and prepares the simulation of a quantity. That takes short
// pilot runs, which ctx can cancel. The experiment draws the numbers that mcvalidate would.
func (s System) Experiment(ctx context.Context, quantity string, method sim.Method) (sim.Experiment, error) {
	if s.parameters.Model == nil {
		return sim.Experiment{}, errNoSystem
	}
	q, err := s.parameters.Model.Quantity(quantity)
	if err != nil {
		return sim.Experiment{}, err
	}
	subject, err := s.parameters.Case(q)
	if err != nil {
		return sim.Experiment{}, err
	}
	return subject.Experiment(ctx, method)
}
