package system

import (
	"github.com/mcvalidate/mcvalidate/internal/lang"
	"github.com/mcvalidate/mcvalidate/internal/maths/numeric"
)

// A Shape is a rate as a steady factor times an expression that reads nothing but one age.
type Shape struct {
	*lang.Expr
	Factor, Age *lang.Expr
}

// shapeOf returns nil for a rate that has no such form.
func shapeOf(rate *lang.Expr) *Shape {
	if inner, scaling, ok := rate.Unscaled(lang.Flows); ok {
		s := shapeOf(inner)
		if s != nil {
			s.Factor = scaling.Of(s.Factor)
		}
		return s
	}
	s, isShape := &Shape{Expr: rate, Factor: lang.Number(1)}, true
	rate.Walk(func(e *lang.Expr) bool {
		if e.Op == lang.Load && e.Variable.Flows && (s.Age == nil || s.Age.Slot == e.Slot) {
			s.Age = e
		} else if e.Op == lang.Load || e.Op == lang.Element {
			isShape = false
		}
		return isShape
	})
	if !isShape || s.Age == nil {
		return nil
	}
	return s
}

// Curve returns the shape as a function of its age, over intervals and at points. Both belong to one goroutine.
func (s Shape) Curve(in *Instance) (_ lang.Curve, value func(age float64) float64) {
	var age float64
	m := &lang.Machine{Meter: &lang.Meter{Review: func() {}}, Convolutions: in.Convolutions}
	m.Own = func(e *lang.Expr) (lang.Operand, bool) {
		if e.Op == lang.Crossing {
			return m.Compile(e.Args[0]), true
		}
		return lang.Operand{Cell: &age}, e.Op == lang.Load
	}
	code := m.Compile(s.Expr)
	over := func(part *lang.Expr, a, b float64) numeric.Interval {
		return (&lang.Ranger{Variable: func(*lang.Variable) numeric.Interval { return numeric.Between(a, b) }}).Of(part)
	}
	moves := func(e *lang.Expr) bool { return e.Has(lang.ReadsState) }
	return lang.Curve{Expr: s.Expr, Moves: moves, Over: over}, func(x float64) float64 {
		age = x
		return code.Value()
	}
}
