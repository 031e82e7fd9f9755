package optimum

import (
	"cmp"
	"context"
	"errors"
	"math"

	"github.com/mcvalidate/mcvalidate/analytic"
	"github.com/mcvalidate/mcvalidate/compare"
	"github.com/mcvalidate/mcvalidate/internal/catalog"
	"github.com/mcvalidate/mcvalidate/internal/results"
)

// A Policy is an optimum with what is needed to explain it.
type Policy struct {
	analytic.Optimum
	// Problem has what gave the values: the formula, or a quick simulation.
	Problem Problem
	// Simulated is the value at the optimum, or nil if a formula gave it.
	Simulated *compare.Estimate
	// TiedFrom and TiedTo span the arguments that simulation cannot tell from the best, or are NaN.
	TiedFrom, TiedTo float64
}

func newPolicy(p Problem) Policy { return Policy{Problem: p, TiedFrom: math.NaN(), TiedTo: math.NaN()} }

// Find searches by the problem's expression or formula, and by simulation where no formula reaches.
func Find(ctx context.Context, p Problem, simulation Simulation) (found Policy, err error) {
	found, simulable := newPolicy(p), true
	if p.expression == nil {
		err = p.Searchable(ctx)
	}
	if err == nil {
		found.Optimum, err = p.Solve(ctx, new(catalog.Workspace))
		// Only a formula can tell where the cap's false branch begins.
		simulable = p.expression == nil && p.Formula == analytic.Exact && !p.Has(catalog.Cap)
	}
	if errors.Is(err, analytic.ErrNoFormula) && simulable {
		found, err = simulation.optimize(ctx, p)
	}
	if err == nil && math.IsNaN(found.Value) {
		err = errors.New("the quantity is undefined over the whole range")
	}
	return found, err
}

// Searchable returns nil if the problem's formula exists, and is quick enough to be searched.
func (p Problem) Searchable(ctx context.Context) error {
	solvable, isDescribed := p.Case.(catalog.Solvable)
	if err := p.Case.Offers(cmp.Or(p.Formula, analytic.Exact)); err != nil || !isDescribed || solvable.IsChain() {
		return err
	}
	_, err := solvable.Briefly(ctx, SecondsForOneValue)
	return err
}

// SecondsForOneValue is about the most that one of the values in a search may take.
const SecondsForOneValue = 0.05

// Method names what gave the values.
func (p Policy) Method() string {
	switch {
	case p.Simulated != nil:
		return "simulation"
	case p.Problem.expression != nil:
		return "expression"
	}
	return string(p.Problem.Formula)
}

// Loss returns what is minimised at a value of the quantity: a probability that is maximised counts
// by its complement, and any other quantity as it is.
func (p Policy) Loss(value float64) float64 {
	if p.Problem.Quantity.Probability {
		return p.Problem.sense().Loss(value)
	}
	return value
}

// Gain is the share of the loss without PM that the optimum saves.
func (p Policy) Gain() float64 { return 1 - p.Loss(p.Value)/p.Loss(p.WithoutPM) }

// Curve samples the quantity round the optimum, for a plot.
func (p Policy) Curve(ctx context.Context) []results.CurvePoint {
	samples := 121 // a smooth line across a page
	if p.Simulated != nil {
		samples = 41
	}
	return p.Problem.Curve(ctx, new(catalog.Workspace), samples, p.Argument, p.NearFrom, p.NearTo)
}
