package lang

import (
	"cmp"
	"context"
	"errors"
	"fmt"
	"math"

	"github.com/mcvalidate/mcvalidate/internal/maths/numeric"
)

// A Program holds the expressions of one scope, so that they share what they have in common.
// It belongs to one goroutine.
type Program struct {
	Scope
	budget  *Meter
	machine *Machine // computes what is known before any run
	lenient bool
	nodes   int

	instances map[instanceKey]*instance
	known     map[*Expr]*Expr // the closed parts of checked expressions, specialized
	calls     map[callKey]*Expr
	routines  map[callKey]*routine
	unsealed  []*routine
	pieces    map[*Expr]*Expr
}

// NewProgram starts a program, whose work is paid from the budget.
func NewProgram(scope Scope, budget *Meter) *Program {
	return &Program{
		Scope: scope, budget: budget, machine: &Machine{Meter: budget, Convolutions: scope.Convolutions},
		instances: map[instanceKey]*instance{}, known: map[*Expr]*Expr{}, calls: map[callKey]*Expr{},
		routines: map[callKey]*routine{}, pieces: map[*Expr]*Expr{},
	}
}

// grow counts new operations against the limits.
func (p *Program) grow(at position, nodes int) {
	p.nodes += nodes
	if p.nodes > MaxNodes {
		at.refuse("written out, it passes the limit of %d operations", MaxNodes)
	}
	p.budget.Spend(float64(nodes))
}

// ClaimContext is where a claim stands.
var ClaimContext = Context{Why: "a claim reads only parameters", Laws: LawsAreMeans}

// Evaluate computes an expression that reads no state, with a bound on its
// numerical error. A value that is NaN or infinite is no error. Passing a limit
// is one, and so is an integral or a series that does not converge.
func (p *Program) Evaluate(n *Node, context Context) (numeric.Bounded, error) {
	e, err := p.Number(n, context)
	if err == nil {
		e, err = p.Specialize(e, nil)
	}
	switch {
	case err != nil:
		return numeric.Bounded{}, err
	case e.Op == Failure:
		return numeric.Bounded{}, e.failure
	}
	return e.bounded(), nil
}

func (e *Expr) bounded() numeric.Bounded {
	if e.Has(inexact) {
		return numeric.Bounded{Value: e.Value, Bound: e.bound}
	}
	return numeric.Bounded{Value: e.Value}
}

// A Meter counts steps of work.
type Meter struct {
	Steps float64
	// Review is called every million steps or so. It may panic to end the work.
	Review func()
	due    float64
}

// Spend pays for work ahead.
func (m *Meter) Spend(steps float64) {
	m.Steps += steps
	if m.Steps > m.due {
		m.Review()
		m.due = m.Steps + 1e6
	}
}

// Reset starts the count again.
func (m *Meter) Reset() { m.Steps, m.due = 0, m.due-m.Steps }

// ErrTooManySteps ends the work of a spent budget.
var ErrTooManySteps = errors.New("it takes more steps than the limit for one point")

// NewBudget returns a meter that ends a [Program]'s work after [MaxSteps], or once the context is done.
func NewBudget(ctx context.Context) *Meter { return NewBudgetOf(ctx, 0) }

// NewBudgetOf takes another limit, unless that is 0.
func NewBudgetOf(ctx context.Context, steps int64) *Meter {
	steps = cmp.Or(steps, MaxSteps)
	m := &Meter{}
	m.Review = func() {
		if err := ctx.Err(); err != nil {
			panic(bailout{err})
		}
		if m.Steps > float64(steps) || math.IsNaN(m.Steps) {
			panic(bailout{fmt.Errorf("%w, which is %d; use fewer terms or a table, or raise --max-steps",
				ErrTooManySteps, steps)})
		}
	}
	return m
}
