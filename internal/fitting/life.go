package fitting

import (
	"context"
	"errors"
	"fmt"
	"slices"
	"strings"

	"github.com/mcvalidate/mcvalidate/fit"
	"github.com/mcvalidate/mcvalidate/internal/catalog"
	"github.com/mcvalidate/mcvalidate/internal/files/logfile"
	"github.com/mcvalidate/mcvalidate/internal/words"
)

// A LifeRequest is what "life name=value…" asks to be fitted.
type LifeRequest struct {
	// Given has the parameters of age-replacement, the model that the written scenario is of.
	Given catalog.Parameters
	// AllLaws asks for every family, ranked.
	AllLaws bool
	spec    fit.Lifetime
}

// NewLifeRequest reads name=value pairs.
func NewLifeRequest(pairs []string) (LifeRequest, error) {
	others := slices.DeleteFunc(slices.Clone(pairs), func(pair string) bool {
		return strings.EqualFold(strings.ReplaceAll(words.Plain(pair), " ", ""), "lifetime=all")
	})
	m, err := catalog.FindModel(LifeScenario)
	if err != nil {
		return LifeRequest{}, err
	}
	given, err := m.Defaults().WithPairs("lifetime=weibull")
	if err == nil {
		given, err = given.WithPairs(others...)
	}
	if err != nil {
		return LifeRequest{}, err
	}
	families, fixed, err := heldValues(given)
	request := LifeRequest{given, len(others) < len(pairs), fit.Lifetime{Family: families["lifetime"], Fixed: fixed}}
	if err == nil && request.AllLaws && len(fixed) > 0 {
		err = errors.New("lifetime is all, so none of its arguments can be held fixed; name one law")
	}
	return request, err
}

// A Life is all that was found out about life data. Either Best or Bound is set.
type Life struct {
	LifeRequest
	Settings
	Data *logfile.Lives

	Ranking []*fit.LifeFit // the best first
	Best    *fit.LifeFit   // with intervals
	Curves  fit.LifeCurves // if Plots is set
	// Bound is what the data shows if no unit failed.
	Bound    *fit.LifeBound
	Warnings []string
}

// OfLives fits the request to life data.
func OfLives(ctx context.Context, request LifeRequest, data *logfile.Lives, settings Settings) (*Life, error) {
	a := &Life{LifeRequest: request, Settings: settings, Data: data}
	leftOut, err := a.rank(ctx)
	if errors.Is(err, fit.ErrNoFailures) {
		return a, a.bound()
	}
	if err != nil {
		return nil, err
	}
	a.StageDone()
	a.Best, err = a.Ranking[0].WithIntervals(ctx, a.Confidence)
	if err != nil {
		return nil, err
	}
	a.StageDone()
	a.Ranking[0], a.Warnings = a.Best, slices.Concat(data.Warnings, a.Best.Warnings, leftOut)
	if a.Plots {
		a.Curves, err = a.Best.Curves(ctx)
	}
	return a, err
}

func (a *Life) rank(ctx context.Context) (leftOut []string, err error) {
	if a.AllLaws {
		a.Ranking, leftOut, err = fit.RankLives(ctx, a.Data.Lives, a.Options)
		return leftOut, err
	}
	only, err := fit.EstimateLife(ctx, a.spec, a.Data.Lives, a.Options)
	a.Ranking = []*fit.LifeFit{only}
	return nil, err
}

// bound fails if the law's shape is open, and then shows what some shapes would allow.
func (a *Life) bound() error {
	a.Ranking, a.Warnings = nil, slices.Concat(a.Data.Warnings, []string{fit.ErrNoFailures.Error()})
	var err error
	a.Bound, err = fit.BoundLife(a.spec, a.Data.Lives, a.Confidence)
	if err == nil {
		return nil
	}
	var examples strings.Builder
	for _, shape := range []float64{1, 2, 3} {
		bound, err := fit.BoundLife(fit.Lifetime{Fixed: fit.Fixed{"lifetime.shape": shape}}, a.Data.Lives, a.Confidence)
		if err == nil {
			fmt.Fprintf(&examples, "\n  with 'lifetime=weibull(shape=%v)' the scale is at least %s and B10 at "+
				"least %s, at %s confidence",
				shape, words.Short(bound.Parameters[1].Low, 5), words.Short(bound.B10.Low, 5),
				words.Percent(a.Confidence))
		}
	}
	return fmt.Errorf("%w; %w%s", fit.ErrNoFailures, err, &examples)
}

// Family returns the name of the family that was fitted or bounded.
func (a *Life) Family() string {
	if a.Best != nil {
		return a.Best.Family
	}
	return a.spec.Family
}

// FittedParameters returns what was given, with the law that was found. The age of replacement is B10 unless
// it was given.
func (a *Life) FittedParameters() (catalog.Parameters, error) {
	if a.Best == nil {
		return catalog.Parameters{}, errors.New("no unit failed, so there is no fitted law to write as a scenario")
	}
	var pairs []string
	if a.AllLaws {
		pairs = append(pairs, "lifetime="+a.Best.Family)
	}
	if !a.Given.Has("age") {
		pairs = append(pairs, "age="+words.Short(a.Best.B10.Value, 4))
	}
	return a.Given.WithPairs(append(pairs, estimates(a.Best.Parameters)...)...)
}
