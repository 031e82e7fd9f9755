package fitting

import (
	"cmp"
	"context"
	"fmt"
	"slices"
	"strings"

	"github.com/mcvalidate/mcvalidate/fit"
	"github.com/mcvalidate/mcvalidate/internal/catalog"
	"github.com/mcvalidate/mcvalidate/internal/files/logfile"
	"github.com/mcvalidate/mcvalidate/internal/results"
	"github.com/mcvalidate/mcvalidate/internal/words"
	"github.com/mcvalidate/mcvalidate/model"
)

// A Repairable is all that was found out about a log of repairs and PMs.
type Repairable struct {
	Request
	Settings
	Log *logfile.Log

	Ranking []*fit.Fit // the best first
	Best    *fit.Fit   // with intervals
	// Tests are those of the first candidates, down to one that passes.
	Tests    []fit.Goodness
	Trend    fit.Trend
	Curves   fit.Curves // if Plots is set
	Warnings []string
}

// OfLog fits the request to a log.
func OfLog(ctx context.Context, request Request, log *logfile.Log, settings Settings) (*Repairable, error) {
	a := &Repairable{Request: request, Settings: settings, Log: log}
	leftOut, err := a.rank(ctx)
	if err != nil {
		return nil, err
	}
	a.StageDone()
	a.Best, err = a.Ranking[0].WithIntervals(ctx, a.Confidence)
	if err != nil {
		return nil, err
	}
	a.StageDone()
	a.Ranking[0], a.Warnings = a.Best, slices.Concat(log.Warnings, a.Best.Warnings, leftOut)
	a.Trend = a.Best.Trend()
	a.test(ctx)
	if a.Plots {
		a.Curves, err = a.Best.Curves(ctx)
	}
	return a, cmp.Or(err, ctx.Err())
}

func (a *Repairable) rank(ctx context.Context) (leftOut []string, err error) {
	if spec, ok := a.spec.(fit.VirtualAge); ok {
		a.Ranking, leftOut, err = fit.Fleet(a.Log.Records).Rank(ctx, spec, a.Options)
		return leftOut, err
	}
	only, err := fit.Fleet(a.Log.Records).Estimate(ctx, a.spec, a.Options)
	a.Ranking = []*fit.Fit{only}
	return nil, err
}

const (
	significance = 0.05
	// mostTested is how far down the ranking a model that fits is looked for.
	mostTested = 5
	// leastBootstrap is the size from which a clear misfit is sure to be significant.
	leastBootstrap = 39
)

// Rejects reports whether a test speaks against its model.
func Rejects(g fit.Goodness) bool { return Significant(g.P) }

// Significant reports whether a p-value speaks against its hypothesis.
func Significant(p float64) bool { return p <= significance }

// test goes down the ranking until a model passes.
func (a *Repairable) test(ctx context.Context) {
	if a.Bootstrap == 0 {
		return
	}
	if a.Bootstrap < leastBootstrap {
		a.Warnings = append(a.Warnings, fmt.Sprintf("a bootstrap of fewer than %d logs may pass any model",
			leastBootstrap))
	}
	for _, candidate := range a.Ranking[:min(len(a.Ranking), mostTested)] {
		goodness, err := candidate.Test(ctx, a.Bootstrap, a.Seed)
		if err != nil {
			a.Warnings = append(a.Warnings, fmt.Sprintf("the fit of %s could not be tested: %v",
				a.Label(candidate), err))
			return
		}
		a.Tests = append(a.Tests, goodness)
		if !Rejects(goodness) {
			return
		}
	}
}

// Misfits reports whether the best model was tested and rejected.
func (a *Repairable) Misfits() bool { return len(a.Tests) > 0 && Rejects(a.Tests[0]) }

// Choices returns the parameters of a fit that are words.
func Choices(f *fit.Fit) results.Parameters {
	m, ok := f.System.(model.VirtualAge)
	if !ok {
		return results.Parameters{}
	}
	all := results.Parameters{{Name: "cm_effect", Text: string(m.CM.Effect)}, {Name: "pm", Text: string(m.Policy)}}
	if m.HasPM() {
		all = append(all, results.Parameter{Name: "pm_effect", Text: string(m.PM.Effect)})
	}
	return all
}

// Label tells a candidate from the others, as one would ask for it.
func (a *Repairable) Label(f *fit.Fit) string {
	effects := slices.DeleteFunc(Choices(f), func(p results.Parameter) bool { return p.Name == "pm" })
	if len(effects) == 0 {
		return a.Given.Model.Name
	}
	return strings.ReplaceAll(effects.String(), ",", "")
}

// FittedParameters returns what was given, with what was found.
func (a *Repairable) FittedParameters() (catalog.Parameters, error) {
	given := a.Given
	var pairs []string
	for _, choice := range Choices(a.Best) {
		pairs = append(pairs, choice.Name+"="+choice.Text)
	}
	pairs = append(pairs, estimates(a.Best.Parameters)...)
	byDefault := func(name string, x float64) {
		if !given.Has(name) && x > 0 {
			pairs = append(pairs, name+"="+words.Short(x, 10))
		}
	}
	switch m := a.Best.System.(type) {
	case model.VirtualAge:
		byDefault("time", m.Time)
		byDefault("period", m.Period)
	case model.QuasiRenewal:
		byDefault("time", m.Time)
		if m.Ratio < 1 {
			longest := slices.MaxFunc(a.Log.Records, func(a, b model.Observation) int {
				return len(a.Events) - len(b.Events)
			})
			byDefault("max_failures", float64(max(50, 2*len(longest.Events))))
		}
	}
	return given.WithPairs(pairs...)
}
