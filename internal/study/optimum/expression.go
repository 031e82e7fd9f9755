package optimum

import (
	"context"
	"errors"
	"fmt"
	"math"
	"strings"

	"github.com/mcvalidate/mcvalidate/analytic"
	"github.com/mcvalidate/mcvalidate/internal/catalog"
	"github.com/mcvalidate/mcvalidate/internal/lang"
	"github.com/mcvalidate/mcvalidate/internal/maths/search"
	"github.com/mcvalidate/mcvalidate/internal/words"
)

// An expression is a user's formula for the quantity, with what all its evaluations share.
type expression struct {
	*lang.Node
	budget *lang.Meter
	sums   catalog.Convolutions
}

// ByExpression returns the problem with a user's formula in place of the model's.
func (p Problem) ByExpression(ctx context.Context, n *lang.Node, maxSteps int64) (Problem, error) {
	p.expression = &expression{Node: n, budget: lang.NewBudgetOf(ctx, maxSteps)}
	base, _, _ := strings.Cut(p.Over, ".")
	parameter, _ := p.Parameters.Model.Parameter(base) // Pose has found it
	without := lang.NewProgram(p.Parameters.ScopeSeeking(parameter.Name), p.expression.budget)
	if _, err := without.Number(n, lang.ClaimContext); err == nil {
		return p, n.Source().Errorf("it must give %s as a function of %s, which it does not read",
			p.Quantity.Name, p.Over)
	}
	return p, nil
}

func (e *expression) at(p Problem, x float64) (analytic.Result, error) {
	parameters, err := p.Parameters.WithNumber(p.Over, x)
	if err != nil {
		return analytic.Result{}, err
	}
	scope := parameters.Scope()
	scope.Convolutions = &e.sums
	e.budget.Reset()
	value, err := lang.NewProgram(scope, e.budget).Evaluate(e.Node, lang.ClaimContext)
	switch {
	case errors.Is(err, lang.ErrTooManySteps):
		err = search.Fatal{Err: fmt.Errorf("%w, or narrow the search with --from and --to", err)}
	case err == nil && (math.IsNaN(value.Value) || math.IsInf(value.Value, 0)):
		err = e.Source().Errorf("it has no finite value at %s=%s", p.Over, words.Short(x, 6))
	}
	// An expression's bound leaves out the rounding of its arithmetic, which would make dips on a plateau.
	const rounding = 1e-14
	return analytic.Result{Value: value.Value, ErrorBound: value.Bound + rounding*math.Abs(value.Value)}, err
}
