package study

import (
	"context"
	"math"

	"github.com/mcvalidate/mcvalidate/analytic"
	"github.com/mcvalidate/mcvalidate/compare"
	"github.com/mcvalidate/mcvalidate/internal/results"
)

// curveSamples draw a smooth line, and keep results.json small.
const curveSamples = 41

// An exactComparison holds a claimed argument against the optimum of the exact formula.
type exactComparison struct {
	comparison
	best analytic.Optimum
	// isExact says that the loss too is taken from the formula, and not simulated.
	isExact bool
}

func (c exactComparison) judge(ctx context.Context) (point results.Point, err error) {
	check, claimed := c.claim.check, c.best
	if check.Formula != analytic.Exact {
		if claimed, err = c.claimedOptimum(ctx); err != nil {
			return point, err
		}
	}
	allowed := c.toleranceOf(check).Width(c.problem.Case.Range().Size(c.best.Value))
	noLoss := compare.Claim{Tolerance: compare.Tolerance{Absolute: allowed}}
	argument := c.nearest(claimed.Argument, c.best.Argument)
	reached, err := c.valueAt(ctx, argument)
	verdict, settled := impossible(noLoss, err)
	switch {
	case settled:
		reached.Value = math.NaN()
	case err != nil:
		return point, err
	default:
		noLoss.ErrorBound = c.effectOfBound(ctx, argument, reached.Value)
		if verdict, err = c.judgeLoss(ctx, argument, reached, noLoss); err != nil {
			return point, err
		}
	}
	if c.isExact && c.claim.mayBeExact && c.claim.isWitnessed() {
		if atBest, err := c.problem.At(c.best.Argument); err == nil && !math.IsInf(c.best.Argument, 0) {
			if objection := c.witness(ctx, atBest, c.best.Result); objection != "" {
				verdict.Verdict, verdict.Reason = compare.Inconclusive, objection
			}
		}
	}
	point = c.point(verdict, claimed, c.best, reached.Value)
	if o := point.Optimum; c.plotted() {
		o.Curve = c.problem.Curve(ctx, c.workspace, curveSamples, claimed.Argument, c.best.Argument)
		if check.Claim.Kind == results.FormulaClaim && check.Formula != analytic.Exact {
			o.ClaimedCurve = c.claimingProblem().Curve(ctx, c.workspace, curveSamples, claimed.Argument, c.best.Argument)
		}
	}
	return point, ctx.Err() // an interrupted curve has gaps
}

func (c exactComparison) valueAt(ctx context.Context, argument float64) (analytic.Result, error) {
	switch {
	case argument == c.best.Argument:
		return c.best.Result, nil
	case math.IsInf(argument, 1) && !math.IsNaN(c.best.WithoutPM):
		return analytic.Result{Value: c.best.WithoutPM}, nil
	}
	return c.problem.ValueAt(ctx, c.workspace, argument)
}

// effectOfBound is how far the numerical error of a claimed argument can move the quantity.
func (c exactComparison) effectOfBound(ctx context.Context, argument, value float64) (effect float64) {
	bound := c.claim.stated.Bound
	if bound == 0 {
		return 0
	}
	effect = math.Inf(-1)
	for _, x := range []float64{argument - bound, argument + bound} {
		if moved, err := c.problem.ValueAt(ctx, c.workspace, x); err == nil {
			effect = max(effect, math.Abs(moved.Value-value))
		}
	}
	return math.Abs(effect) // infinite if neither end has a value
}

// judgeLoss judges how much worse an argument does than the best one.
func (c exactComparison) judgeLoss(
	ctx context.Context, argument float64, reached analytic.Result, noLoss compare.Claim,
) (compare.Result, error) {
	// A claim from outside the range of the search may gain, which is no fault.
	mayGain := argument < c.problem.From || argument > c.problem.To
	// An endless cycle cannot be simulated.
	if c.isExact || math.IsInf(argument, 1) || c.best.Status == analytic.None {
		loss := analytic.Result{Value: reached.Value - c.best.Value, ErrorBound: reached.ErrorBound + c.best.ErrorBound}
		if c.problem.Maximize() {
			loss.Value = 0 - loss.Value // and not −0
		}
		if mayGain {
			loss.Value = max(loss.Value, 0)
		}
		return compare.Judge(noLoss, asEstimate(loss)), nil
	}
	loss, err := c.simulation().Loss(ctx, c.problem, argument, c.best.Argument)
	if err != nil {
		return compare.Result{}, err
	}
	if mayGain {
		verdict, err := compare.CheckAtMost(ctx, loss, c.options(), noLoss)
		verdict.Estimate = withoutGain(verdict.Estimate)
		return verdict, err
	}
	verdicts, err := compare.Check(ctx, loss, c.options(), noLoss)
	if err != nil {
		return compare.Result{}, err
	}
	return verdicts[0], nil
}

// withoutGain counts a negative loss as none.
func withoutGain(loss compare.Estimate) compare.Estimate {
	loss.Value, loss.Low, loss.High = max(loss.Value, 0), max(loss.Low, 0), max(loss.High, 0)
	return loss
}
