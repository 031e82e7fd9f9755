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

// Not returns the opposite of a condition.
func Not(e *Expr) *Expr {
	if e.IsNot() {
		return e.Args[0]
	}
	return Combine(Equal, e, Number(0))
}

// Operands lists those of a chain of one operation, such as a, b and c for a or b or c. Terms count as a
// chain of Add, and Factors as one of Multiply.
func (e *Expr) Operands(op Op) (all []*Expr) {
	if e.Op != op && (op != Add || e.Op != Terms) && (op != Multiply || e.Op != Factors) {
		return []*Expr{e}
	}
	for _, a := range e.Args {
		all = append(all, a.Operands(op)...)
	}
	return all
}

// Chain joins one or more operands by an operation.
func Chain(op Op, operands []*Expr) *Expr {
	if op == Add && len(operands) > 1 {
		return operands[0].apply(Terms, number, operands...)
	}
	joined := operands[0]
	for _, next := range operands[1:] {
		joined = Combine(op, joined, next)
	}
	return joined
}

// Summands lists the terms of a sum, with differences and constant factors multiplied out.
func (e *Expr) Summands() (terms []*Expr) {
	inner, scaling, scaled := e.Unscaled(ReadsState | Random)
	switch {
	case e.Op == Add || e.Op == Terms:
		for _, a := range e.Args {
			terms = append(terms, a.Summands()...)
		}
		return terms
	case e.Op == Subtract:
		return append(e.Args[0].Summands(), Scaling{By: Number(-1)}.Of(e.Args[1]).Summands()...)
	case scaled && scaling.By.IsFiniteConstant():
		for _, term := range inner.Summands() {
			terms = append(terms, scaling.Of(term))
		}
		return terms
	}
	return []*Expr{e}
}

// AmountIf takes apart an "if" that is a constant where a condition holds, and otherwise 0.
func (e *Expr) AmountIf() (test, amount *Expr, ok bool) {
	switch {
	case e.Op != If || e.Args[0].Type.Kind != ConditionKind:
	case e.Args[1].IsFiniteConstant() && e.Args[2].Is(0):
		return e.Args[0], e.Args[1], true
	case e.Args[2].IsFiniteConstant() && e.Args[1].Is(0):
		return Not(e.Args[0]), e.Args[2], true
	}
	return nil, nil, false
}

// Vote takes apart a comparison of a sum of conditions with a constant. It says for each count whether that holds.
func (e *Expr) Vote() (votes *Expr, accepts []bool) {
	if e.Op < Less || e.Op > Unequal {
		return nil, nil
	}
	for side, sum := range e.Args {
		conditions := sum.Operands(Add)
		isNumber := func(a *Expr) bool { return a.Type.Kind != ConditionKind }
		if !e.Args[1-side].IsFiniteConstant() || slices.ContainsFunc(conditions, isNumber) {
			continue
		}
		sides := [2]float64{e.Args[0].Value, e.Args[1].Value}
		holds := binaryCode(e.Op, Operand{Cell: &sides[0]}, Operand{Cell: &sides[1]})
		for count := range len(conditions) + 1 {
			sides[side] = float64(count)
			accepts = append(accepts, holds() != 0)
		}
		return sum, accepts
	}
	return nil, nil
}

// LinearIn returns the variable of which the expression is a constant multiple, or nil.
func (e *Expr) LinearIn() *Variable {
	if inner, scaling, ok := e.Unscaled(ReadsState); ok && scaling.By.IsFiniteConstant() {
		return inner.LinearIn()
	}
	if e.Op == Load {
		return e.Variable
	}
	return nil
}

// Reads reports whether the expression, which may be nil, reads one of the variables.
func (e *Expr) Reads(among func(*Variable) bool) (found bool) {
	if e == nil {
		return false
	}
	e.Walk(func(part *Expr) bool {
		found = found || (part.Op == Load || part.Op == Element) && among(part.Variable)
		return !found && part.Has(ReadsState)
	})
	return found
}

// ReadsVariable reports whether the expression, which may be nil, reads one variable.
func (e *Expr) ReadsVariable(v *Variable) bool {
	return e.Reads(func(read *Variable) bool { return read == v })
}

// IsLinear reports whether the expression is a sum of constants and of constant multiples of variables.
func (e *Expr) IsLinear() bool {
	return !slices.ContainsFunc(e.Summands(), func(term *Expr) bool {
		return term.Has(ReadsState|Random) && term.LinearIn() == nil
	})
}

// Replaced returns the expression with another in place of each Load of a variable. It must call no routine.
func (e *Expr) Replaced(v *Variable, by *Expr) *Expr {
	return e.Rewritten(func(part *Expr) *Expr {
		if part.Op == Load && part.Variable == v {
			return by
		}
		return part
	})
}

// Rewritten passes each part of an expression, which may be nil, through a function, the innermost first.
// It does not go into routines, nor into what reads no state.
func (e *Expr) Rewritten(change func(*Expr) *Expr) *Expr {
	done := map[*Expr]*Expr{}
	var rewrite func(e *Expr) *Expr
	rewrite = func(e *Expr) *Expr {
		if e == nil || !e.Has(ReadsState) {
			return e
		}
		if done[e] == nil {
			next, args := e, slices.Clone(e.Args)
			for i, a := range args {
				args[i] = rewrite(a)
			}
			if !slices.Equal(args, e.Args) {
				next = e.with(args...)
			}
			done[e] = change(next)
		}
		return done[e]
	}
	return rewrite(e)
}

// Simplified computes a specialized expression if it reads nothing.
func (p *Program) Simplified(e *Expr) *Expr { return p.simplify(e) }

// Named returns a name that stands where the expression was typed.
func (e *Expr) Named(text string) *Node {
	return &Node{position: e.position, Kind: NameNode, Text: text}
}

// Of returns a Load of another variable that is no array, placed where this one was typed.
func (e *Expr) Of(v *Variable) *Expr {
	return node(Expr{position: e.position, Op: Load, Type: v.Type, Slot: v.Slot, Detail: &Detail{Variable: v}})
}

// IsLinearInDraws reports whether the expression keeps its mean when each draw is replaced by that of its law.
func (e *Expr) IsLinearInDraws() bool {
	if !e.Has(Random) || !e.Contains(Draw) {
		return true
	}
	linear := 0 // so many of the last arguments may hold draws
	switch e.Op {
	case Add, Subtract, Multiply, Terms, Factors: // no two factors share a draw
		linear = len(e.Args)
	case If:
		linear = 2
	case Sum:
		linear = 1
	case Divide:
		return e.Args[0].IsLinearInDraws() && !e.Args[1].Contains(Draw)
	case Draw:
		return !e.Args[0].Has(Random)
	}
	for i, a := range e.Args {
		if i < len(e.Args)-linear && a.Contains(Draw) || !a.IsLinearInDraws() {
			return false
		}
	}
	return linear > 0
}
