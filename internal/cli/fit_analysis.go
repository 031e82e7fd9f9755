package cli

import (
	"context"
	"fmt"
	"slices"
	"strings"

	"github.com/spf13/cobra"

	"github.com/mcvalidate/mcvalidate/fit"
	"github.com/mcvalidate/mcvalidate/internal/catalog"
	"github.com/mcvalidate/mcvalidate/internal/logfile"
	"github.com/mcvalidate/mcvalidate/internal/words"
	"github.com/mcvalidate/mcvalidate/model"
)

// A fitRequest is what "MODEL name=value…" asks to be fitted.
type fitRequest struct {
	// given also holds what only the written scenario uses, such as costs.
	given catalog.Parameters
	spec  fit.Spec
}

func readFitRequest(name string, pairs []string) (fitRequest, error) {
	m, err := catalog.FindModel(name)
	if err != nil {
		return fitRequest{}, err
	}
	laws, ok := map[string][]string{
		virtualAge:   {"lifetime=power_law", "pm_lifetime=power_law"},
		quasiRenewal: {"lifetime=weibull"},
	}[m.Name]
	if !ok {
		return fitRequest{}, fmt.Errorf("%s cannot be fitted; %s and %s can", m.Name, virtualAge, quasiRenewal)
	}
	given, err := m.Defaults().WithPairs(laws...)
	if err == nil {
		given, err = given.WithPairs(pairs...)
	}
	if err != nil {
		return fitRequest{}, err
	}
	families, fixed, err := heldValues(given)
	if m.Name == quasiRenewal {
		return fitRequest{given, fit.QuasiRenewal{Lifetime: families["lifetime"], Fixed: fixed}}, err
	}
	spec := fit.VirtualAge{Lifetime: families["lifetime"], PMLifetime: families["pm_lifetime"], Fixed: fixed,
		CM: model.Effect(given.Text("cm_effect")), PM: model.Effect(given.Text("pm_effect"))}
	// Here the policy's default follows from the log.
	if slices.ContainsFunc(pairs, func(pair string) bool { return words.Find(strings.Split(pair, "=")[0], []string{"pm"}) == 0 }) {
		spec.Policy = model.Policy(given.Text("pm"))
	}
	return fitRequest{given, spec}, err
}

// heldValues returns the family of each law, and the numbers that are not to be estimated.
func heldValues(given catalog.Parameters) (families map[string]string, fixed fit.Fixed, err error) {
	families, fixed = map[string]string{}, fit.Fixed{}
	for _, name := range given.Names() {
		switch name {
		case "cm_efficiency", "pm_efficiency", "pm_share", "ratio":
			fixed[name], _ = given.Number(name)
		case "time", "period", "pm_cost", "repair_cost", "downtime_cost":
			if x, _ := given.Number(name); x < 0 { // or the written scenario would not load
				return nil, nil, &model.ParameterError{Name: name, Value: given.Text(name), Rule: "it must not be negative"}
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

// An analysis is all that the fit command finds out about a log.
type analysis struct {
	command *fitCommand
	request fitRequest
	file    string
	log     *logfile.Log

	ranking  []*fit.Fit // the best first
	best     *fit.Fit   // with intervals
	tests    []fit.Goodness
	warnings []string
}

const (
	significance = 0.05
	// mostTested is how far down the ranking a model that fits is looked for.
	mostTested = 5
	// leastBootstrap is the size from which a clear misfit is sure to be significant.
	leastBootstrap = 39
)

func rejects(g fit.Goodness) bool { return g.P <= significance }

func (a *analysis) carryOut(cmd *cobra.Command) (err error) {
	ctx, c := cmd.Context(), a.command
	bar := newProgressBar(cmd.ErrOrStderr(), 3, "stages (estimate, intervals, test)")
	defer bar.close()
	var leftOut []string
	if spec, ok := a.request.spec.(fit.VirtualAge); ok {
		a.ranking, leftOut, err = fit.Rank(ctx, spec, a.log.Records, c.options)
	} else {
		a.ranking = make([]*fit.Fit, 1)
		a.ranking[0], err = fit.Estimate(ctx, a.request.spec, a.log.Records, c.options)
	}
	if err != nil {
		return err
	}
	bar.add(1)
	if a.best, err = a.ranking[0].WithIntervals(ctx, c.confidence); err != nil {
		return err
	}
	bar.add(1)
	a.ranking[0], a.warnings = a.best, slices.Concat(a.log.Warnings, a.best.Warnings, leftOut)
	a.test(ctx)
	return ctx.Err()
}

// test goes down the ranking until a model passes.
func (a *analysis) test(ctx context.Context) {
	c := a.command
	if c.bootstrap == 0 {
		return
	}
	if c.bootstrap < leastBootstrap {
		a.warnings = append(a.warnings, fmt.Sprintf("a bootstrap of fewer than %d logs may pass any model", leastBootstrap))
	}
	for _, candidate := range a.ranking[:min(len(a.ranking), mostTested)] {
		goodness, err := candidate.Test(ctx, c.bootstrap, c.seed)
		if err != nil {
			a.warnings = append(a.warnings, fmt.Sprintf("the fit of %s could not be tested: %v", a.label(candidate), err))
			return
		}
		if a.tests = append(a.tests, goodness); !rejects(goodness) {
			return
		}
	}
}

func (a *analysis) misfits() bool { return len(a.tests) > 0 && rejects(a.tests[0]) }
