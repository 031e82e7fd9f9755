package study

import (
	"context"
	"errors"
	"fmt"
	"math"
	"sync"

	"github.com/mcvalidate/mcvalidate/analytic"
	"github.com/mcvalidate/mcvalidate/compare"
	"github.com/mcvalidate/mcvalidate/internal/catalog"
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
	best := sync.OnceValues(func() (analytic.Optimum, error) { return problem.Solve(ctx, t.workspace) })
	grid := sync.OnceValues(func() (optimum.Grid, error) { return t.simulation().LayGrid(ctx, problem) })
	for _, c := range t.job.claims[len(t.progress.Points):] {
		point, err := comparison{t, c, problem}.judge(ctx, best, grid)
		if err != nil {
			return c.blame(err)
		}
		t.finish(point)
	}
	return nil
}

// judge holds the claim against the exact optimum, or failing that a grid.
func (c comparison) judge(
	ctx context.Context, solve func() (analytic.Optimum, error), layGrid func() (optimum.Grid, error),
) (results.Point, error) {
	solvable, isDescribed := c.problem.Case.(catalog.Solvable)
	isExact := c.job.against == results.ExactFormula
	mayUseGrid := c.claim.check.Bounded() && !isExact
	if isDescribed && c.claim.mayBeExact {
		_, err := solvable.Briefly(ctx, optimum.SecondsForOneValue)
		isExact = err == nil
	}
	var best analytic.Optimum
	err := c.problem.Case.Offers(analytic.Exact)
	switch {
	case err != nil:
	case isDescribed && mayUseGrid && !isExact && !solvable.IsChain():
		err = analytic.ErrNoFormula
	default:
		best, err = solve()
	}
	switch {
	case best.Capped:
		err = errors.New("there is no exact optimum to judge by, because max_failures takes over first; " +
			"raise it, or use clock: calendar")
	case err == nil:
		point, err := exactComparison{c, best, isExact}.judge(ctx)
		if isExact {
			point.Against = results.ExactFormula
		}
		return point, err
	case mayUseGrid && errors.Is(err, analytic.ErrNoFormula):
		var grid optimum.Grid
		if grid, err = layGrid(); err == nil {
			return gridComparison{c, grid}.judge(ctx)
		}
	case !isExact && errors.Is(err, analytic.ErrNoFormula) && isDescribed:
		err = fmt.Errorf("the check needs between: [A, B], to seek the best %s by simulation, since %w", c.job.optimum, err)
	}
	return results.Point{}, err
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
	point.Against = results.Simulation // even if a loss that cannot be simulated came from the formula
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
