// Package fit estimates models from maintenance records by maximum likelihood.
//
// [Estimate] fits one model, and [Rank] fits one for each maintenance effect. A
// [Fit] then gives intervals, a test of whether it suits the records, and curves
// to plot. No result depends on the unit of time or on the number of workers.
package fit

import (
	"context"
	"errors"
	"fmt"
	"math"
	"runtime"
	"slices"

	"golang.org/x/sync/errgroup"

	"github.com/mcvalidate/mcvalidate/internal/words"
	"github.com/mcvalidate/mcvalidate/model"
)

// Options apply to every model.
type Options struct {
	// BurnIn leaves each record's time up to it out of the likelihood. The
	// maintenance done in that time still sets the system's state.
	BurnIn float64
	// Workers is how many goroutines may work at once; 0 means one for each core.
	Workers int
}

// A Fit is a model at the maximum of its likelihood.
type Fit struct {
	// System is a model.VirtualAge or a model.QuasiRenewal. Its Time is that of
	// the longest record, and its Period the median time between PMs.
	System        model.System
	Parameters    []Parameter
	LogLikelihood float64
	// AIC is twice the number of estimated parameters, less twice LogLikelihood.
	AIC      float64
	Warnings []string

	problem *problem
	terrain terrain
	runaway bool // the likelihood still rose where the search had to stop
}

// A Parameter is one number of a fitted model.
type Parameter struct {
	Name  string // as in a scenario, such as "lifetime.shape"
	Value float64
	Fixed bool
	// Low and High are NaN until [Fit.WithIntervals] finds them. Where the
	// records set no limit they are the ends of the parameter's range, such as +Inf.
	Low, High float64
	// Note says whether the value lies on a bound, or the records cannot tell it.
	Note string
}

// Estimate fits a model to the records of systems that are alike and independent.
//
// Events of one kind at one time count as one, a failure comes before a PM at
// the same time, and events at time 0 are left out. A warning says so.
func Estimate(ctx context.Context, spec Spec, records []model.Record, options Options) (*Fit, error) {
	data, err := newHistory(records, options.BurnIn)
	if err != nil {
		return nil, err
	}
	return estimate(ctx, spec, data, options.Workers)
}

func estimate(ctx context.Context, spec Spec, data *history, workers int) (*Fit, error) {
	p, err := spec.pose(data)
	if err != nil {
		return nil, err
	}
	p.workers = workers
	if err := p.validate(); err != nil {
		return nil, err
	}
	land := p.explore(ctx)
	if err := ctx.Err(); err != nil {
		return nil, err
	}
	return newFit(p, land)
}

func newFit(p *problem, land terrain) (*Fit, error) {
	if len(land.peaks) == 0 {
		return nil, errors.New("the records cannot happen under this model with the values that are held fixed")
	}
	best := land.peaks[0]
	f := &Fit{problem: p, terrain: land, Warnings: slices.Concat(p.data.warnings, p.warnings)}
	values := p.values(best.at)
	for i, u := range p.unknowns {
		parameter := Parameter{Name: u.name, Value: values[i], Fixed: u.fixed(), Low: math.NaN(), High: math.NaN()}
		if !u.fixed() {
			parameter.Note = u.boundNote(best.at[i], values[i])
			f.runaway = f.runaway || u.axis.cutsShort(best.at[i])
		}
		f.Parameters = append(f.Parameters, parameter)
	}
	f.System = p.build(values)
	f.LogLikelihood = best.height - float64(p.events())*p.data.logUnit
	f.AIC = 2*float64(p.freeCount()) - 2*f.LogLikelihood
	if err := f.System.Validate(p.quantity); err != nil {
		if f.runaway || !best.settled {
			return nil, errors.New("the likelihood has no maximum, because the failures are too few or too regular; hold a parameter fixed")
		}
		return nil, fmt.Errorf("the estimate is out of range (%w); take another law or unit of time", err)
	}
	f.Warnings = slices.Concat(f.Warnings, f.doubts(), f.System.Warnings())
	return f, nil
}

// eventsPerParameter is the fewest events for which intervals pass without a warning.
const eventsPerParameter = 5

func (f *Fit) doubts() []string {
	var doubts []string
	p, peaks := f.problem, f.terrain.peaks
	if !peaks[0].settled {
		doubts = append(doubts, "the search did not settle, so this may not be the maximum of the likelihood")
	}
	if events, free := p.events(), p.freeCount(); events < eventsPerParameter*free {
		doubts = append(doubts, fmt.Sprintf("with %s for %s, expect biased estimates and intervals that are too narrow",
			words.Count(events, "event"), words.Count(free, "parameter")))
	}
	if len(peaks) > 1 {
		if drop := peaks[0].height - peaks[1].height; drop < 2 {
			doubts = append(doubts, fmt.Sprintf("the likelihood has a second maximum, only %s lower in its logarithm, at %s",
				words.Short(drop, 2), p.describe(peaks[1].at)))
		}
	}
	return doubts
}

// each calls work for 0 to n−1, on several goroutines.
func each(ctx context.Context, workers, n int, work func(i int)) error {
	if workers <= 0 {
		workers = runtime.GOMAXPROCS(0)
	}
	var group errgroup.Group
	group.SetLimit(workers)
	for i := 0; i < n && ctx.Err() == nil; i++ {
		group.Go(func() error {
			work(i)
			return nil
		})
	}
	return errors.Join(group.Wait(), ctx.Err())
}
