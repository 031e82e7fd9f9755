package catalog

import (
	"cmp"
	"context"
	"fmt"
	"math"
	"strings"

	"github.com/mcvalidate/mcvalidate/analytic"
	"github.com/mcvalidate/mcvalidate/internal/maths/laws"
	"github.com/mcvalidate/mcvalidate/model"
)

// A Search asks for the value of one parameter that makes a quantity best.
type Search struct {
	Parameters Parameters
	Quantity   Quantity
	// Over is the parameter that varies. It may be dotted.
	Over string
	// From and To bound the search, and To may be +Inf. Typical is where it starts.
	From, To, Typical float64
	// OverPeriod says that the parameter has the role of the Period.
	OverPeriod bool

	Formula analytic.Formula
	// Estimate, if set, stands in for the formula. Its ErrorBound is its noise.
	Estimate func(Case) (analytic.Result, error)
	// Slack, if above 0, asks for the arguments that lose at most this share.
	Slack float64
}

// An Optimizer is a [Case] whose model knows the shape of its quantities, such as their
// jumps, slopes and limits, and so can search better than a plain search does.
type Optimizer interface {
	Optimize(ctx context.Context, w *Workspace, s Search) (analytic.Optimum, error)
}

// Search poses the search by the exact formula over all that a parameter can be.
func (p Parameters) Search(q Quantity, over string) (Search, error) {
	base, argument, dotted := strings.Cut(over, ".")
	parameter, err := p.Model.Parameter(base)
	if err != nil {
		return Search{}, err
	}
	_, isLaw := p.Spec(parameter.Name)
	switch {
	case q.Better == Neither:
		err = fmt.Errorf("%s has no better direction, so it has no optimum", q.Name)
	case !parameter.Continuous():
		err = fmt.Errorf("%s is not continuous; sweep it in a scenario instead", parameter.Name)
	case isLaw && !dotted:
		err = fmt.Errorf("%s is a law; name one of its arguments, as in %[1]s.scale", parameter.Name)
	case parameter.idle != nil:
		err = parameter.idle(p)
	}
	if err != nil {
		return Search{}, err
	}
	s := Search{
		Parameters: p, Quantity: q, Over: over, To: math.Inf(1), OverPeriod: parameter.Role == Period,
		Formula: analytic.Exact,
	}
	const (
		periodsInHorizon = 2.5 // not whole, so that no PM falls on the horizon
		signedReach      = 10  // an exponent or a logarithm this far from 0 is extreme
	)
	given, _ := p.Number(over)
	lifetime, _ := p.Number(p.Model.InRole(Lifetime))
	horizon, _ := p.Number(p.Model.InRole(Horizon))
	spec, _ := p.Spec(parameter.Name)
	from, to, inside, confined := spec.Range(argument)
	switch {
	case s.OverPeriod:
		s.Typical = cmp.Or(horizon/periodsInHorizon, lifetime, 1)
		s.stayBeforeTheEnd(p.Law(p.Model.InRole(Lifetime)))
	case confined:
		s.From, s.To, s.Typical = from, to, inside
	case parameter.Kind == Probability:
		s.To, s.Typical = 1, 0.5
	case parameter.Kind == Real || argument == "mu" || given < 0:
		s.From, s.To, s.Typical = min(given, 0)-signedReach, max(given, 0)+signedReach, given
	case parameter.Kind == Positive || dotted:
		s.Typical = cmp.Or(given, 1)
	default:
		s.Typical = cmp.Or(given, lifetime, 1)
	}
	return s, nil
}

// stayBeforeTheEnd keeps a period short of the end of a bounded lifetime, if the model needs that.
func (s *Search) stayBeforeTheEnd(lifetime model.Law) {
	_, end := laws.Support(lifetime)
	if math.IsInf(end, 1) {
		return
	}
	_, refused := s.At(end)
	if refused != nil {
		const margin = 1e-9 // closer to the end, an age has too few digits left
		s.To, s.Typical = end*(1-margin), min(s.Typical, lifetime.Mean())
	}
}

// At returns the case in which the parameter is x.
func (s Search) At(x float64) (Case, error) {
	p, err := s.Parameters.WithNumber(s.Over, x)
	if err != nil {
		return nil, err
	}
	return p.Case(s.Quantity)
}

// Maximize reports whether more of the quantity is better.
func (s Search) Maximize() bool { return s.Quantity.Better == Higher }

// Has reports whether the parameter in a role has a value.
func (s Search) Has(role Role) bool { return s.Parameters.Has(s.Parameters.Model.InRole(role)) }

// Flat returns an error if the quantity is 0 throughout for want of prices.
func (s Search) Flat() error {
	if !s.Quantity.Priced {
		return nil
	}
	for _, p := range s.Parameters.Model.Parameters {
		price, _ := s.Parameters.Number(p.Name)
		if p.Role == Price && (price > 0 || p.Name == s.Over) {
			return nil
		}
	}
	return fmt.Errorf("every cost is 0, so %s has no optimum; give pm_cost and repair_cost", s.Quantity.Name)
}
