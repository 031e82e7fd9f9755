// Package optimum poses the search for a best parameter from names in the
// catalog, and solves it by formula or by simulation.
package optimum

import (
	"cmp"
	"fmt"
	"math"
	"strings"

	"github.com/mcvalidate/mcvalidate/analytic"
	"github.com/mcvalidate/mcvalidate/internal/catalog"
	"github.com/mcvalidate/mcvalidate/internal/results"
	"github.com/mcvalidate/mcvalidate/model"
)

// Pose returns the problem of the best value of one parameter, over all that it can be.
func Pose(p catalog.Parameters, q catalog.Quantity, over string) (analytic.Problem, error) {
	base, argument, dotted := strings.Cut(over, ".")
	parameter, err := p.Model.Parameter(base)
	if err != nil {
		return analytic.Problem{}, err
	}
	_, isLaw := p.Spec(parameter.Name)
	switch {
	case q.Better == catalog.Neither:
		return analytic.Problem{}, fmt.Errorf("%s has no better direction, so it has no optimum", q.Name)
	case parameter.Kind == catalog.Count || parameter.Kind == catalog.Choice:
		return analytic.Problem{}, fmt.Errorf("%s is not continuous; sweep it in a scenario instead", parameter.Name)
	case isLaw && !dotted:
		return analytic.Problem{}, fmt.Errorf("%s is a law; name one of its arguments, as in %[1]s.scale", parameter.Name)
	case parameter.Name == "period" && p.Has("pm") && p.Text("pm") != string(model.Planned):
		return analytic.Problem{}, &model.ParameterError{Name: "pm", Value: p.Text("pm"),
			Rule: "only planned PM has a period; add pm=planned and a pm_effect"}
	}
	problem := analytic.Problem{
		Quantity: q.Name, Formula: analytic.Exact, Maximize: q.Better == catalog.Higher, To: math.Inf(1),
		OverPeriod: parameter.Name == "period" || parameter.Name == "age",
		System: func(x float64) (model.System, error) {
			at, err := p.WithNumber(over, x)
			if err != nil {
				return nil, err
			}
			return at.System(q.Name)
		},
	}
	given, _ := p.Number(over)
	lifetime, _ := p.Number("lifetime")
	horizon, _ := p.Number("time")
	switch {
	case problem.OverPeriod:
		problem.Typical = cmp.Or(horizon/2.5, lifetime, 1)
	case parameter.Kind == catalog.Probability:
		problem.To, problem.Typical = 1, 0.5
	case parameter.Kind == catalog.Real || argument == "mu":
		problem.From, problem.To, problem.Typical = min(given, 0)-10, max(given, 0)+10, given
	case parameter.Kind == catalog.Positive || dotted:
		problem.Typical = cmp.Or(given, 1)
	default:
		problem.Typical = cmp.Or(given, lifetime, 1)
	}
	_, err = problem.System(problem.Typical)
	return problem, err
}

// Check returns what the problem's formula would refuse.
func Check(p analytic.Problem) error {
	system, err := p.System(p.Typical)
	if err != nil {
		return err
	}
	return analytic.Check(system, p.Quantity, p.Formula)
}

// ValueAt evaluates the problem's formula at one argument.
func ValueAt(solver *analytic.Solver, p analytic.Problem, x float64) (analytic.Result, error) {
	system, err := p.System(x)
	if err != nil {
		return analytic.Result{}, err
	}
	if p.Estimate != nil {
		return p.Estimate(system)
	}
	return solver.Evaluate(system, p.Quantity, p.Formula)
}

// Curve samples the problem's quantity round some arguments, for a plot. It
// leaves out what cannot be computed.
func Curve(solver *analytic.Solver, p analytic.Problem, samples int, arguments ...float64) []results.CurvePoint {
	low, high := math.Inf(1), math.Inf(-1)
	for _, x := range arguments {
		if results.Number(x).Defined() {
			low, high = min(low, x), max(high, x)
		}
	}
	if low > high || high == 0 {
		low, high = p.Typical, 4*p.Typical
	}
	low, high = max(low-0.55*math.Abs(low), p.From), min(high+0.9*math.Abs(high), p.To)
	var curve []results.CurvePoint
	for i := range samples {
		x := low + (high-low)*float64(i)/float64(samples-1)
		if r, err := ValueAt(solver, p, x); err == nil {
			curve = append(curve, results.CurvePoint{Argument: x, Value: r.Value})
		}
	}
	return curve
}
