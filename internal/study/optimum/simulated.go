package optimum

import (
	"context"
	"errors"
	"math"

	"github.com/mcvalidate/mcvalidate/analytic"
	"github.com/mcvalidate/mcvalidate/compare"
	"github.com/mcvalidate/mcvalidate/internal/catalog"
	"github.com/mcvalidate/mcvalidate/internal/results"
	"github.com/mcvalidate/mcvalidate/sim"
)

// A Simulation stands in for a formula that does not exist.
type Simulation struct {
	Method  sim.Method
	Options compare.Options

	// pilot draws numbers that no seed gives, so that all which follow are fresh.
	pilot bool
}

// An effort ends a simulation after about so many events, or once its relative half-width is the precision.
type effort struct{ events, precision float64 }

// A search tries some fifty arguments in each pass, so these keep it to seconds. Most
// lie far from the best, where a difference that is known to a few percent is enough.
var (
	roughEffort  = effort{events: 5e5}
	pairedEffort = effort{events: 4e6, precision: 0.05}
	// Whether a loss is above 0 is plain once it is known to a third: six standard errors.
	tieEffort   = effort{events: 4e6, precision: 1.0 / 3}
	finalEffort = effort{events: 2e7, precision: 1e-4}
)

// optimize searches twice. The first pass finds a rough optimum, and the second
// simulates every argument paired with it on common random numbers. The value
// then comes from fresh numbers, since the best of many estimates flatters.
func (s Simulation) optimize(ctx context.Context, p Problem) (Policy, error) {
	found := newPolicy(p)
	found.Problem.Estimate = s.estimator(ctx, p, roughEffort, 0, nil)
	rough := found.Problem
	rough.Slack = 0
	best, err := rough.Solve(ctx, new(catalog.Workspace))
	if err != nil {
		return found, err
	}
	paired := found.Problem
	if anchor, err := s.Experiment(ctx, p, best.Argument); err == nil {
		paired.Estimate = s.estimator(ctx, p, pairedEffort, best.Value, &anchor)
	}
	if found.Optimum, err = paired.Solve(ctx, new(catalog.Workspace)); err != nil {
		return found, err
	}
	final, err := s.Experiment(ctx, p, found.Argument)
	if err != nil || found.Status == analytic.None && !p.OverPeriod { // a limit, which no system attains
		found.Simulated = &compare.Estimate{
			Value: found.Value, Low: found.Value - found.ErrorBound, High: found.Value + found.ErrorBound,
		}
		return found, ctx.Err()
	}
	s.Options.Seed = ^s.Options.Seed
	estimate, err := s.measure(ctx, p, final, finalEffort)
	if err != nil {
		return found, err
	}
	found.Simulated, found.Value, found.ErrorBound = &estimate, estimate.Value, (estimate.High-estimate.Low)/2
	if estimate.Doubt != "" {
		found.Warnings = append(found.Warnings, "the interval cannot be trusted: "+estimate.Doubt)
	}
	if found.Status != analytic.None {
		found.TiedFrom, found.TiedTo = s.lastTie(ctx, p, found.Optimum, p.From), s.lastTie(ctx, p, found.Optimum, p.To)
	}
	return found, ctx.Err()
}

// lastTie walks from the best argument towards a bound, and returns the first that is clearly worse,
// or the bound, or the last before a jump. It doubles its steps, and then halves the last one.
func (s Simulation) lastTie(ctx context.Context, p Problem, found analytic.Optimum, bound float64) float64 {
	const (
		firstStep = 0.005 // of the argument: the search's own resolution
		doublings = 12    // to twenty times the argument
		halvings  = 2     // which places the edge within an eighth of its distance
	)
	best, isJump := found.Argument, false
	isWorse := func(x float64) bool {
		e, err := s.Loss(ctx, p, x, best)
		if err != nil {
			return false
		}
		loss, err := s.measure(ctx, p, e, tieEffort)
		if err != nil || loss.Doubt != "" || !(loss.Low > 0) {
			return false
		}
		isJump = loss.Low > p.Slack*math.Abs(p.sense().Loss(found.Value))+found.ErrorBound
		return true
	}
	scale := math.Abs(best)
	if scale == 0 {
		scale = min(p.To-p.From, 1)
	}
	tied, step := best, math.Copysign(firstStep*scale, bound-best)
	for i := 0; i <= doublings && tied != bound; i++ {
		next := min(max(best+math.Ldexp(step, i), p.From), p.To)
		if !isWorse(next) {
			tied = next
			continue
		}
		for range halvings {
			if middle := (tied + next) / 2; isWorse(middle) {
				next = middle
			} else {
				tied = middle
			}
		}
		if isJump {
			return tied
		}
		return next
	}
	return bound
}

// ErrEndless is the error for a period of infinity, where no horizon ends a history.
var ErrEndless = errors.New("a cycle with no PM is endless, and cannot be simulated")

// Experiment returns the simulation of the quantity at one argument.
func (s Simulation) Experiment(ctx context.Context, p Problem, x float64) (sim.Experiment, error) {
	if math.IsInf(x, 1) && p.OverPeriod && !p.Has(catalog.Horizon) {
		return sim.Experiment{}, ErrEndless
	}
	return withCase(p, x, func(c catalog.Case) (sim.Experiment, error) { return c.Experiment(ctx, s.Method) })
}

// Loss returns the paired simulation of how much worse the argument x does than a rival.
func (s Simulation) Loss(ctx context.Context, p Problem, x, rival float64) (sim.Experiment, error) {
	own, err := s.Experiment(ctx, p, x)
	if err != nil {
		return own, err
	}
	other, err := s.Experiment(ctx, p, rival)
	if p.Maximize() {
		return sim.Difference(other, own), err
	}
	return sim.Difference(own, other), err
}

// estimator stands in for a formula. With an anchor it adds to the anchor's level what a case differs by.
func (s Simulation) estimator(
	ctx context.Context, p Problem, spend effort, level float64, anchor *sim.Experiment,
) func(catalog.Case) (analytic.Result, error) {
	return func(c catalog.Case) (analytic.Result, error) {
		e, err := c.Experiment(ctx, s.Method)
		if err != nil {
			return analytic.Result{}, err
		}
		if anchor != nil {
			e = sim.Difference(e, *anchor)
		}
		found, err := s.measure(ctx, p, e, spend)
		if err == nil && !results.Number(found.High-found.Low).Defined() {
			err = errors.New("the simulation gives no bound at some arguments")
		}
		halfWidth := (found.High - found.Low) / 2
		return analytic.Result{Value: level + found.Value, ErrorBound: halfWidth, Warnings: found.Warnings}, err
	}
}

func (s Simulation) measure(ctx context.Context, p Problem, e sim.Experiment, spend effort) (compare.Estimate, error) {
	const (
		fewest   = 64  // replications, for an interval that means something
		shortest = 4   // events that a replication's own cost is worth
		longest  = 1e6 // events in one, at which a search that has no end must stop
	)
	options := s.Options
	if s.pilot {
		e.Name += " pilot"
	}
	for _, replications := range []int64{1, fewest} {
		options.MaxReplications = replications
		trial, err := compare.Measure(ctx, e, options, 0)
		if err != nil {
			return trial, err
		}
		each := max(float64(trial.Events)/float64(replications), shortest)
		if each > longest && math.IsInf(p.To, 1) {
			return trial, errors.New("at some arguments a replication has over 1e6 events, " +
				"too many for a search by simulation without --to")
		}
		options.MaxReplications = min(max(int64(spend.events/each), fewest), s.Options.MaxReplications)
	}
	return compare.Measure(ctx, e, options, spend.precision)
}
