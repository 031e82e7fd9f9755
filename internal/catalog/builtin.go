package catalog

import (
	"context"
	"math"

	"github.com/mcvalidate/mcvalidate/analytic"
	"github.com/mcvalidate/mcvalidate/compare"
	"github.com/mcvalidate/mcvalidate/internal/maths/laws"
	"github.com/mcvalidate/mcvalidate/model"
	"github.com/mcvalidate/mcvalidate/sim"
)

// A builtIn is the case of a model that packages sim and analytic know as a [model.System].
type builtIn struct {
	system     model.System
	parameters Parameters
	quantity   Quantity
}

// builtBy makes the cases of a built-in model.
func builtBy(build func(*reader) model.System) func(Parameters, Quantity) (Case, error) {
	return func(p Parameters, q Quantity) (Case, error) {
		r := reader{Parameters: p, quantity: q.Name}
		system := build(&r)
		if r.err != nil {
			return nil, r.err
		}
		if err := system.Validate(q.Name); err != nil {
			return nil, err
		}
		return builtIn{system, p, q}, nil
	}
}

func (c builtIn) Range() compare.Range {
	r := compare.Range{High: math.Inf(1), Probability: c.quantity.Probability}
	// The instant clock can charge more repair time than a period holds.
	overdrawn := c.parameters.Text("clock") == string(model.Instant)
	switch {
	case overdrawn && c.quantity.Name == model.Availability:
		r.Low, r.High = math.Inf(-1), 1
	case c.quantity.Probability && !overdrawn:
		r.High = 1
	case c.quantity.Name == model.LastRepair:
		if repair := c.parameters.Law("repair_time"); laws.IsConstant(repair) {
			r.High = repair.Mean()
		}
	}
	return r
}

func (c builtIn) Warnings() []string { return c.system.Warnings() }

func (c builtIn) Experiment(_ context.Context, method sim.Method) (sim.Experiment, error) {
	return sim.New(c.system, c.quantity.Name, method)
}

func (c builtIn) Tracer(ctx context.Context) (sim.Experiment, error) {
	return c.Experiment(ctx, sim.Plain)
}

func (c builtIn) Offers(f analytic.Formula) error {
	return analytic.Check(c.system, c.quantity.Name, f)
}

// Evaluate needs no context, because package analytic limits its work to a few seconds.
func (c builtIn) Evaluate(_ context.Context, w *Workspace, f analytic.Formula) (analytic.Result, error) {
	return w.solver.Evaluate(c.system, c.quantity.Name, f)
}

func (c builtIn) Optimize(ctx context.Context, w *Workspace, s Search) (analytic.Optimum, error) {
	problem := analytic.Problem{
		Quantity: s.Quantity.Name, Formula: s.Formula, Maximize: s.Maximize(),
		From: s.From, To: s.To, Typical: s.Typical, OverPeriod: s.OverPeriod, Slack: s.Slack,
		System: func(x float64) (model.System, error) {
			at, err := s.At(x)
			if err != nil {
				return nil, err
			}
			return at.(builtIn).system, nil
		},
	}
	if s.Estimate != nil {
		problem.Estimate = func(system model.System) (analytic.Result, error) {
			return s.Estimate(builtIn{system, c.parameters, c.quantity})
		}
	}
	return w.solver.Optimize(ctx, problem)
}

func (c builtIn) Records(seed uint64) (func() (model.Record, error), error) {
	recorder, err := sim.NewRecorder(c.system, seed)
	if err != nil {
		return nil, err
	}
	end, _ := c.parameters.Number("time")
	limit, _ := c.parameters.Number("max_failures")
	return func() (model.Record, error) { return recorder.Record(sim.Plan{End: end, Failures: int(limit)}) }, nil
}

// System returns a built-in model's system, for tests and benchmarks of the packages that take one.
func System(c Case) model.System { return c.(builtIn).system }
