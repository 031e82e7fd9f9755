// Package optimum holds every search for the best value of a model's parameter,
// by a formula, an expression or simulation.
package optimum

import (
	"context"
	"errors"
	"fmt"
	"math"
	"slices"

	"github.com/mcvalidate/mcvalidate/analytic"
	"github.com/mcvalidate/mcvalidate/internal/catalog"
	"github.com/mcvalidate/mcvalidate/internal/lang"
	"github.com/mcvalidate/mcvalidate/internal/maths/search"
	"github.com/mcvalidate/mcvalidate/internal/results"
)

// A Problem is a search that has been found valid at its typical argument.
type Problem struct {
	catalog.Search
	// Case is the one at the typical argument.
	Case catalog.Case

	expression *expression // stands in for the formula, if set
}

// withCase uses the case at an argument. Where the model takes no infinite one, a huge one stands for it.
func withCase[T any](p Problem, x float64, use func(catalog.Case) (T, error)) (result T, err error) {
	const never = 1e100 // no history lasts so long, and its square is still a number
	c, err := p.At(x)
	if err == nil {
		result, err = use(c)
	}
	if err != nil && math.IsInf(x, 1) {
		return withCase(p, never, use)
	}
	return result, err
}

// Pose returns the problem of the best value of one parameter, over all that it can be.
func Pose(p catalog.Parameters, q catalog.Quantity, over string) (Problem, error) {
	s, err := p.Search(q, over)
	if err != nil {
		return Problem{}, err
	}
	typical, err := s.At(s.Typical)
	return Problem{Search: s, Case: typical}, err
}

// Solve searches by the problem's formula, or by what stands in for it.
func (p Problem) Solve(ctx context.Context, w *catalog.Workspace) (analytic.Optimum, error) {
	if specialist, ok := p.Case.(catalog.Optimizer); ok && p.expression == nil {
		return specialist.Optimize(ctx, w, p.Search)
	}
	return p.solvePlainly(ctx, w)
}

// solvePlainly knows nothing of the quantity but its values.
func (p Problem) solvePlainly(ctx context.Context, w *catalog.Workspace) (analytic.Optimum, error) {
	plain, sense := search.New(p.From, p.To, p.Typical), p.sense()
	_, isKnownShape := p.Case.(catalog.Optimizer)
	plain.Slack, plain.Scouts = p.Slack, !isKnownShape
	plain.Allows = func(x float64) bool {
		_, err := p.At(x)
		return err == nil
	}
	var refused error // at the greatest argument so far, if the description refused that
	greatest := math.Inf(-1)
	plain.Loss = func(x float64) (search.Value, error) {
		r, err := p.ValueAt(ctx, w, x)
		if x > greatest {
			greatest, refused = x, nil
			if errors.As(err, new(*lang.Error)) && (p.expression == nil || !math.IsInf(p.To, 1)) {
				refused = p.Blame(x, err)
			}
		}
		return search.Value{Loss: sense.Loss(r.Value), ErrorBound: r.ErrorBound, Warnings: r.Warnings}, err
	}
	if p.Estimate != nil {
		plain.Coarsen()
	}
	best, err := search.Minimize(ctx, plain)
	if err == nil && refused != nil && best.Status == search.None && best.Argument == p.To {
		err = fmt.Errorf("%s improves for as far as %s can go, so end the search there, with --to or between: %w",
			p.Quantity.Name, p.Over, refused)
	}
	if err == nil && p.Estimate == nil && jumpsAtWhole(plain.Loss, best) {
		best.Warnings = append(best.Warnings, fmt.Sprintf("%s jumps where %s is a whole number, so the search may have "+
			"missed a better one; if %[2]s is a count, sweep it", p.Quantity.Name, p.Over))
	}
	if best.Gap != "" {
		best.Warnings = append(best.Warnings, best.Gap)
	}
	return analytic.Optimum{
		Status: analytic.Status(best.Status), Argument: best.Argument,
		Result:   analytic.Result{Value: sense.Quantity(best.Loss), ErrorBound: best.ErrorBound, Warnings: best.Warnings},
		NearFrom: best.NearFrom, NearTo: best.NearTo, WithoutPM: math.NaN(),
	}, err
}

func jumpsAtWhole(loss func(float64) (search.Value, error), best search.Minimum) bool {
	const near, jump = 1e-5, 1e-3
	whole := math.Round(best.Argument)
	if whole < 1 || !(math.Abs(best.Argument-whole) <= near*whole) || whole > 1e3 {
		return false
	}
	return slices.ContainsFunc([]float64{whole - 1e-7, whole + 1e-7}, func(x float64) bool {
		beside, err := loss(x)
		return err == nil && math.Abs(beside.Loss-best.Loss) > jump*math.Abs(best.Loss)
	})
}

func (p Problem) sense() search.Sense { return search.SenseOf(p.Maximize(), p.Quantity.Probability) }

// ValueAt evaluates the problem's formula at one argument.
func (p Problem) ValueAt(ctx context.Context, w *catalog.Workspace, x float64) (analytic.Result, error) {
	return withCase(p, x, func(c catalog.Case) (analytic.Result, error) {
		switch {
		case p.expression != nil:
			r, err := p.expression.at(p, x)
			r.Warnings = c.Warnings()
			return r, err
		case p.Estimate != nil:
			return p.Estimate(c)
		}
		return c.Evaluate(ctx, w, p.Formula)
	})
}

// Curve samples the problem's quantity round some arguments, for a plot. It
// leaves out what cannot be computed.
func (p Problem) Curve(
	ctx context.Context, w *catalog.Workspace, samples int, arguments ...float64,
) []results.CurvePoint {
	low, high := math.Inf(1), math.Inf(-1)
	for _, x := range arguments {
		if results.Number(x).Defined() {
			low, high = min(low, x), max(high, x)
		}
	}
	if low > high || high == 0 {
		low, high = p.Typical, 4*p.Typical
	}
	// The curve reaches from about half the least argument to about twice the greatest.
	low, high = max(low-0.55*math.Abs(low), p.From), min(high+0.9*math.Abs(high), p.To)
	var curve []results.CurvePoint
	for i := range samples {
		x := low + (high-low)*float64(i)/float64(samples-1)
		if r, err := p.ValueAt(ctx, w, x); err == nil {
			curve = append(curve, results.CurvePoint{Argument: x, Value: r.Value})
		}
	}
	return curve
}
