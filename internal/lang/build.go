package lang

import (
	"slices"

	"github.com/mcvalidate/mcvalidate/model"
)

// This file builds specialized expressions from others, and takes some common shapes apart.

// Combine returns an arithmetic operation, a comparison, an And or an Or on two specialized expressions.
func Combine(op Op, a, b *Expr) *Expr {
	at := a.position
	if at.source == nil {
		at = b.position
	}
	if op >= Less && op <= Or {
		return at.apply(op, condition, a, b)
	}
	return at.apply(op, number, a, b)
}

// Contains reports whether the expression, which may be nil, has an operation anywhere in it.
func (e *Expr) Contains(op Op) (found bool) {
	if e == nil {
		return false
	}
	e.Walk(func(part *Expr) bool {
		found = found || part.Op == op
		return !found
	})
	return found
}

// A Scaling multiplies or divides by an expression.
type Scaling struct {
	By      *Expr
	Divides bool
}

// Of returns an expression with the scaling applied.
func (s Scaling) Of(e *Expr) *Expr {
	if s.Divides {
		return Combine(Divide, e, s.By)
	}
	return Combine(Multiply, e, s.By)
}

// Unscaled takes apart a product or a quotient in which only one factor, and no divisor, has the traits.
func (e *Expr) Unscaled(traits Traits) (factor *Expr, s Scaling, ok bool) {
	if e.Op != Multiply && e.Op != Divide || e.Args[0].Has(traits) == e.Args[1].Has(traits) {
		return nil, Scaling{}, false
	}
	if e.Args[0].Has(traits) {
		return e.Args[0], Scaling{e.Args[1], e.Op == Divide}, true
	}
	return e.Args[1], Scaling{By: e.Args[0]}, e.Op == Multiply
}

// ScaleFamily takes apart a written law of which only the scale is not known before the run.
// A draw from it is a draw from the standard law, scaled.
func (e *Expr) ScaleFamily() (standard model.Law, s Scaling, ok bool) {
	if e.Op != WrittenLaw || e.Spec.Form.ScalePower == 0 {
		return nil, Scaling{}, false
	}
	spec, last := e.Spec, len(e.Args)-1
	spec.Values = slices.Repeat([]float64{1}, len(e.Args))
	for i, a := range e.Args[:last] {
		if a.Op != Constant {
			return nil, Scaling{}, false
		}
		spec.Values[i] = a.Value
	}
	standard, err := spec.Law("")
	return standard, Scaling{e.Args[last], spec.Form.ScalePower < 0}, err == nil
}
