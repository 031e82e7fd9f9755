package study

import (
	"context"
	"errors"
	"math"

	"github.com/mcvalidate/mcvalidate/analytic"
	"github.com/mcvalidate/mcvalidate/compare"
	"github.com/mcvalidate/mcvalidate/internal/results"
	"github.com/mcvalidate/mcvalidate/internal/study/optimum"
	"github.com/mcvalidate/mcvalidate/model"
)

// judgeOptima judges each claimed best argument by what it loses against the best.
func (t *task) judgeOptima(ctx context.Context) error {
	first := t.job.claims[0]
	problem, err := optimum.Pose(first.at().Parameters, first.check.Quantity, t.job.optimum)
	if err != nil {
		return first.blame(err)
	}
	if first.check.Bounded() {
		problem.From, problem.To = t.job.between[0], t.job.between[1]
	}
	judge, err := t.judgeFor(ctx, problem)
	if err != nil {
		return first.blame(err)
	}
	for _, c := range t.job.claims[len(t.progress.Points):] {
		point, err := judge(ctx, comparison{t, c, problem})
		if err != nil {
			return c.blame(err)
		}
		t.finish(point)
	}
	return nil
}

// judgeFor finds what the job's claims are held against: the exact optimum, or failing that a grid.
func (t *task) judgeFor(
	ctx context.Context, problem optimum.Problem,
) (func(context.Context, comparison) (results.Point, error), error) {
	var best analytic.Optimum
	err := problem.Case.Offers(analytic.Exact)
	if err == nil {
		best, err = problem.Solve(ctx, t.workspace)
	}
	switch mayUseGrid := t.job.claims[0].check.Bounded() && t.job.against == results.Simulation; {
	case best.Capped:
		err = errors.New("there is no exact optimum to judge by, because max_failures takes over first; " +
			"raise it, or use clock: calendar")
	case mayUseGrid && errors.Is(err, analytic.ErrNoFormula):
		grid, err := t.simulation().LayGrid(ctx, problem)
		return func(ctx context.Context, c comparison) (results.Point, error) {
			return gridComparison{c, grid}.judge(ctx)
		}, err
	}
	return func(ctx context.Context, c comparison) (results.Point, error) {
		return exactComparison{c, best}.judge(ctx)
	}, err
}

func (t *task) simulation() optimum.Simulation {
	return optimum.Simulation{Method: t.job.method, Options: compare.Options{Workers: t.workers}}
}

// A comparison is one claimed argument against the best.
type comparison struct {
	*task
	claim   claim
	problem optimum.Problem
}

func (c comparison) claimingProblem() optimum.Problem {
	p := c.problem
	p.Formula = c.claim.check.Formula
	return p
}

func (c comparison) claimedOptimum(ctx context.Context) (analytic.Optimum, error) {
	if c.claim.check.Claim.Kind == results.FormulaClaim {
		return c.claimingProblem().Solve(ctx, c.workspace)
	}
	return analytic.Optimum{Argument: c.claim.stated.Value, Result: analytic.Result{Value: math.NaN()}}, nil
}

// nearest returns the argument that is judged. A printed one stands for all that
// round to it, and of those the nearest to the best counts.
func (c comparison) nearest(claimed, best float64) float64 {
	if rounding := c.claim.at().Rounding; rounding > 0 {
		return min(max(best, claimed-rounding), claimed+rounding)
	}
	return claimed
}

// impossible returns the verdict on an argument that breaks a rule of the model, if that is the error.
func impossible(noLoss compare.Claim, err error) (compare.Result, bool) {
	broken, ok := errors.AsType[*model.ParameterError](err)
	if !ok {
		return compare.Result{}, false
	}
	nan := math.NaN()
	return compare.Result{
		Claim: noLoss, Verdict: compare.Differs, Reason: "the claimed optimum is impossible: " + broken.Error(),
		Estimate: compare.Estimate{Value: nan, StdError: nan, Low: nan, High: nan, Technique: string(analytic.Exact)},
	}, true
}

// point completes a verdict on the loss. reached is the quantity at the argument that was judged.
func (c comparison) point(verdict compare.Result, claimed, best analytic.Optimum, reached float64) results.Point {
	point := newPoint(c.claim, verdict, joinWarnings(claimed.Warnings, best.Warnings))
	point.RelativeError = results.Number(verdict.Estimate.Value / c.problem.Case.Range().Size(best.Value))
	point.Optimum = &results.Optimum{
		ClaimedArgument: results.Number(claimed.Argument), ExactArgument: results.Number(best.Argument),
		ArgumentError:  results.Number((claimed.Argument - best.Argument) / best.Argument),
		ValueAtClaimed: results.Number(reached), ExactValue: results.Number(best.Value),
		ClaimedValue: results.Number(claimed.Value),
	}
	return point
}

// plotted reports whether the point keeps curves, which a sweep has no room for.
func (c comparison) plotted() bool { return len(c.claim.check.Points) == 1 }
