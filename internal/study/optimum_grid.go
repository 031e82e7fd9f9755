package study

import (
	"cmp"
	"context"
	"errors"
	"fmt"
	"math"
	"slices"

	"github.com/mcvalidate/mcvalidate/analytic"
	"github.com/mcvalidate/mcvalidate/compare"
	"github.com/mcvalidate/mcvalidate/internal/maths/numeric"
	"github.com/mcvalidate/mcvalidate/internal/results"
	"github.com/mcvalidate/mcvalidate/internal/study/optimum"
	"github.com/mcvalidate/mcvalidate/internal/words"
)

// A gridComparison holds a claimed argument against each argument of a grid. Its first stage simulates
// the quantity at the claim, which sets the tolerance. Each of the others pairs the claim with
// one rival. The stages share the claim's risk equally (Bonferroni), and are saved as they finish.
type gridComparison struct {
	comparison
	grid optimum.Grid
}

func (c gridComparison) judge(ctx context.Context) (results.Point, error) {
	claimed, err := c.claimedOptimum(ctx)
	if err != nil {
		return results.Point{}, err
	}
	argument := c.nearest(claimed.Argument, c.grid.Best)
	rivals := c.grid.Rivals(argument)
	level, err := c.stage(0, func(options compare.Options) (compare.Result, error) {
		return c.measure(ctx, argument, options)
	})
	if verdict, settled := impossible(compare.Claim{}, err); settled {
		return c.conclude(verdict, claimed, c.grid.Best, math.NaN()), nil
	}
	if errors.Is(err, optimum.ErrEndless) {
		return results.Point{}, fmt.Errorf("%w; claim a long %s in place of none", err, c.problem.Over)
	}
	if err != nil {
		return results.Point{}, c.problem.Blame(argument, err)
	}
	noLoss := c.noLoss(level.Estimate)
	if doubt := c.doubt(level, argument); doubt != "" {
		unknown := level.Estimate
		unknown.Value, unknown.StdError, unknown.Low, unknown.High = math.NaN(), math.NaN(), 0, math.Inf(1)
		unknown.Doubt = doubt
		return c.conclude(compare.Judge(noLoss, unknown), claimed, c.grid.Best, level.Estimate.Value), nil
	}
	differences, err := c.pairedDifferences(ctx, argument, rivals, noLoss)
	if err != nil {
		return results.Point{}, err
	}
	verdict, best := c.greatestLoss(noLoss, rivals, differences)
	verdict.Estimate.Replications += level.Estimate.Replications
	verdict.Estimate.Events += level.Estimate.Events
	verdict.Estimate.Warnings = joinWarnings(level.Estimate.Warnings, verdict.Estimate.Warnings)
	point := c.conclude(verdict, claimed, best, level.Estimate.Value)
	if c.plotted() {
		point.Optimum.Curve = c.curve(argument, level.Estimate.Value, rivals, differences)
	}
	return point, nil
}

// stage does the i-th simulation, unless it is saved. The result always passes through its
// saved form, so that a pause changes nothing.
func (c gridComparison) stage(i int, simulate func(compare.Options) (compare.Result, error)) (compare.Result, error) {
	if i == len(c.progress.Stages) {
		options := c.options()
		options.Among *= len(c.grid.Arguments) + 1
		found, err := simulate(options)
		if err != nil {
			return found, err
		}
		c.progress = Progress{Points: c.progress.Points, Stages: append(slices.Clip(c.progress.Stages), asStage(found))}
		c.report(c.progress)
	}
	return fromStage(c.progress.Stages[i]), nil
}

// asStage keeps an estimate that is in doubt as one with no bounds.
func asStage(r compare.Result) results.Point {
	e := r.Estimate
	if e.Doubt != "" {
		e.Low, e.High, r.Reason = math.Inf(-1), math.Inf(1), e.Doubt
	}
	return results.Point{
		Estimate: results.Number(e.Value), StdError: results.Number(e.StdError),
		Low: results.Number(e.Low), High: results.Number(e.High),
		Replications: e.Replications, Events: e.Events, Method: e.Technique, Warnings: e.Warnings,
		Verdict: r.Verdict, Reason: r.Reason, ReplicationsNeeded: min(r.ReplicationsNeeded, mostNeeded),
	}
}

func fromStage(p results.Point) compare.Result {
	or := func(x results.Number, undefined float64) float64 {
		if x.Defined() {
			return float64(x)
		}
		return undefined
	}
	return compare.Result{
		Verdict: p.Verdict, Reason: p.Reason, ReplicationsNeeded: p.ReplicationsNeeded,
		Estimate: compare.Estimate{
			Value: or(p.Estimate, math.NaN()), StdError: or(p.StdError, math.NaN()),
			Low: or(p.Low, math.Inf(-1)), High: or(p.High, math.Inf(1)),
			Replications: p.Replications, Events: p.Events, Technique: p.Method, Warnings: p.Warnings,
		},
	}
}

// measure simulates the quantity at the claimed argument.
func (c gridComparison) measure(
	ctx context.Context, argument float64, options compare.Options,
) (compare.Result, error) {
	const (
		sharpness = 0.02  // of the tolerance, so that few losses fall where its edge is blurred
		finest    = 1e-12 // for a probability that seems to be 1, as a precision of 0 would spend the budget
	)
	rough, err := c.simulation().Glance(ctx, c.problem, argument)
	if err != nil {
		return compare.Result{}, err
	}
	precision := sharpness
	if share := c.problem.Case.Range().Size(rough) / math.Abs(rough); share < 1 {
		precision = max(sharpness*share, finest)
	}
	e, err := c.simulation().Experiment(ctx, c.problem, argument)
	if err != nil {
		return compare.Result{}, err
	}
	found, err := compare.Measure(ctx, e, options, precision)
	return compare.Result{Estimate: found}, err
}

// doubt says why no pairing could lead to a verdict, if so.
func (c gridComparison) doubt(level compare.Result, argument float64) string {
	const sharp = 1e-4 // far finer than the grid
	switch {
	case c.claim.stated.Bound > sharp*math.Abs(argument):
		return fmt.Sprintf("the claimed %s is known only to within %.2g", c.problem.Over, c.claim.stated.Bound)
	case !results.Number(level.Estimate.High - level.Estimate.Low).Defined():
		return c.at(argument) + cmp.Or(level.Reason, "the sample is too small to bound the estimate")
	}
	return ""
}

func (c gridComparison) at(x float64) string {
	return fmt.Sprintf("at %s=%s, ", c.problem.Over, words.Short(x, 6))
}

// noLoss is the claim that nothing is lost. What the level leaves open of the tolerance is its error bound.
func (c gridComparison) noLoss(level compare.Estimate) compare.Claim {
	allowed := c.allowedLoss(level.Value)
	blur := max(math.Abs(c.allowedLoss(level.Low)-allowed), math.Abs(c.allowedLoss(level.High)-allowed))
	return compare.Claim{Tolerance: compare.Tolerance{Absolute: allowed}, ErrorBound: blur}
}

// allowedLoss is the greatest loss within the tolerance, for a claim that reaches the given value. The
// tolerance is a share of the best value, which lies that loss away: this solves for both.
func (c gridComparison) allowedLoss(reached float64) float64 {
	tolerance, size := c.toleranceOf(c.claim.check), c.problem.Case.Range().Size
	excess := func(loss float64) float64 { return loss - tolerance.Width(size(c.improved(reached, loss))) }
	if !results.Number(reached).Defined() || size(reached) == 0 {
		return tolerance.Width(size(reached))
	}
	// The bracket doubles from far below the size, and so stops on the size itself, where the tolerance is least.
	const octaves = 60
	for i := -octaves; i <= octaves; i++ {
		if high := math.Ldexp(size(reached), i); excess(high) >= 0 {
			return numeric.Root(excess, 0, high, 0)
		}
	}
	return max(tolerance.Absolute, math.Ldexp(size(reached), octaves))
}

// improved returns the quantity that is better than a value by an amount.
func (c gridComparison) improved(value, amount float64) float64 {
	if c.problem.Maximize() {
		return value + amount
	}
	return value - amount
}

// pairedDifferences pairs the claim with each rival. Each has the whole budget for as long as the claim
// may still agree, and after that they share one.
func (c gridComparison) pairedDifferences(
	ctx context.Context, argument float64, rivals []float64, noLoss compare.Claim,
) ([]compare.Result, error) {
	differences, budget := make([]compare.Result, len(rivals)), c.job.maxReplications
	for i, rival := range rivals {
		var err error
		differences[i], err = c.stage(i+1, func(options compare.Options) (compare.Result, error) {
			loss, err := c.simulation().Loss(ctx, c.problem, argument, rival)
			if err != nil {
				return compare.Result{}, err
			}
			options.MaxReplications = budget
			return compare.CheckAtMost(ctx, loss, options, noLoss)
		})
		if err != nil {
			return nil, c.problem.Blame(rival, err)
		}
		if differences[i].Verdict != compare.Agrees {
			budget = max(c.job.maxReplications/int64(len(rivals)), 1)
		}
	}
	return differences, nil
}

// greatestLoss judges the most that the claim loses against any rival, and returns the best
// argument: the pilot's, unless another is clearly better.
func (c gridComparison) greatestLoss(
	noLoss compare.Claim, rivals []float64, differences []compare.Result,
) (compare.Result, float64) {
	best, loss := c.grid.Best, compare.Estimate{Technique: differences[0].Estimate.Technique}
	if i := slices.Index(rivals, best); i >= 0 {
		loss = differences[i].Estimate
	}
	var all compare.Estimate // its interval starts as that of the claim against itself
	for i, difference := range differences {
		e := difference.Estimate
		if e.Low > loss.High || e.Low > loss.Low && difference.Verdict == compare.Differs {
			best, loss = rivals[i], e
		}
		all.Low, all.High = max(all.Low, e.Low), max(all.High, e.High)
		all.Replications, all.Events = all.Replications+e.Replications, all.Events+e.Events
	}
	all.Value, all.StdError = min(max(loss.Value, all.Low), all.High), loss.StdError
	all.Technique, all.Warnings = loss.Technique, loss.Warnings
	verdict := compare.Judge(noLoss, all)
	open := slices.IndexFunc(differences, func(r compare.Result) bool { return r.Verdict == compare.Inconclusive })
	if verdict.Verdict == compare.Inconclusive && open >= 0 {
		verdict.Reason = c.at(rivals[open]) + differences[open].Reason
		verdict.ReplicationsNeeded = differences[open].ReplicationsNeeded
	}
	return verdict, best
}

func (c gridComparison) conclude(
	verdict compare.Result, claimed analytic.Optimum, argument, reached float64,
) results.Point {
	best := analytic.Optimum{Argument: argument}
	best.Value = c.improved(reached, verdict.Estimate.Value)
	all := c.grid.Arguments
	best.Warnings = []string{fmt.Sprintf("the best %s was sought on a grid: %d values from %s to %s",
		c.problem.Over, len(all), words.Short(all[0], 6), words.Short(all[len(all)-1], 6))}
	if argument == all[0] || argument == all[len(all)-1] {
		best.Warnings = append(best.Warnings,
			"the best of the grid lies at an end of between, so a wider range may hold a better one")
	}
	point := c.point(verdict, claimed, best, reached)
	point.Optimum.Grid = all
	return point
}

// curve gives the quantity at each argument of the grid, from its pairing with the claim.
func (c gridComparison) curve(
	argument, reached float64, rivals []float64, differences []compare.Result,
) (curve []results.CurvePoint) {
	for _, x := range c.grid.Arguments {
		value := reached
		if x != argument {
			value = c.improved(reached, differences[slices.Index(rivals, x)].Estimate.Value)
		}
		if results.Number(value).Defined() {
			curve = append(curve, results.CurvePoint{Argument: x, Value: value})
		}
	}
	return curve
}
