package catalog

import (
	"context"

	"github.com/mcvalidate/mcvalidate/analytic"
	"github.com/mcvalidate/mcvalidate/compare"
	"github.com/mcvalidate/mcvalidate/model"
	"github.com/mcvalidate/mcvalidate/sim"
)

// A Case is one quantity of a model, with valid values for the parameters that it needs.
// One is made for each point of a study as it loads, so costly work belongs in the methods.
type Case interface {
	// Range returns the values that the quantity can take.
	Range() compare.Range
	// Warnings says what about the system may surprise its user. Estimates and formulas repeat it.
	Warnings() []string
	// Experiment prepares the simulation, which may take pilot runs.
	Experiment(ctx context.Context, method sim.Method) (sim.Experiment, error)
	// Tracer prepares a simulation for [sim.Trace] alone, which shows the system as it is.
	Tracer(ctx context.Context) (sim.Experiment, error)
	// Offers returns what Evaluate would refuse before it computes anything. The error for a
	// formula that does not reach this case wraps [analytic.ErrNoFormula], here and in Evaluate.
	Offers(f analytic.Formula) error
	// Evaluate computes the quantity with a formula.
	Evaluate(ctx context.Context, w *Workspace, f analytic.Formula) (analytic.Result, error)
}

// A Workspace holds what one evaluation leaves for the next, which changes no result.
// The zero Workspace is ready, and belongs to one goroutine.
type Workspace struct {
	// Progress, if set, is told now and then how far a long evaluation has come.
	Progress func(status string)

	solver analytic.Solver
}

// A Solvable is a [Case] whose exact value is the default judge of its claims, where that takes little work.
type Solvable interface {
	// Briefly returns the exact value if that takes at most about so many seconds, by a count of the work.
	Briefly(ctx context.Context, seconds float64) (analytic.Result, error)
	// Witness prepares a plain simulation. Where its histories would be long, it has a doubt and costs nothing.
	Witness(ctx context.Context) (sim.Experiment, error)
	// IsChain reports whether the system is a plain Markov chain.
	IsChain() bool
	// MayBeInfinite reports whether the quantity is earned until an end that may never come.
	MayBeInfinite() bool
}

// A Recorder is a [Case] that can write maintenance records.
type Recorder interface {
	// Records returns a function that plays one more system at each call.
	Records(seed uint64) (func() (model.Record, error), error)
}
