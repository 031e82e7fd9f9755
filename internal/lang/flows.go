package lang

import (
	"slices"

	"github.com/mcvalidate/mcvalidate/internal/maths/laws"
)

// Between two events, what flows moves in straight lines. So a comparison that
// is linear in it turns at a time that can be computed. This file makes each
// such comparison a Crossing, whose value stays until that time.

// Piecewise returns a specialized expression with its crossings marked. What is
// left of it has no step between them. Where it would have one, it is refused,
// unless the expression is read only at an instant.
func (p *Program) Piecewise(e *Expr, atAnInstant bool) (_ *Expr, err error) {
	defer catch(&err)
	if atAnInstant {
		return splitter{p, true, map[*Expr]*Expr{}}.split(e), nil
	}
	return splitter{p, false, p.pieces}.split(e), nil
}

type splitter struct {
	*Program
	allowsSteps bool
	done        map[*Expr]*Expr
}

func (s splitter) split(e *Expr) *Expr {
	if !e.Has(Flows) || e.Op == Load {
		return e
	}
	if s.done[e] == nil {
		s.grow(e.position, 1)
		args := make([]*Expr, len(e.Args))
		for i, a := range e.Args {
			args[i] = s.split(a)
		}
		joined := e.with(args...)
		if e.Op == Call {
			joined.Traits |= e.Traits
		}
		s.done[e] = s.splitOperation(joined)
	}
	return s.done[e]
}

func (s splitter) splitOperation(e *Expr) *Expr {
	if !e.Has(Flows) {
		return e
	}
	switch e.Op {
	case Less, AtMost:
		return s.crossing(e)
	case Equal, Unequal:
		s.step(e, "what flows is equal to a level for no time; compare it with <, <=, > or >=")
	case And, Or:
		s.step(e, "what flows is no test by itself; compare it with <, <=, > or >=")
	case If, Element, Item:
		if e.Args[0].Has(Flows) {
			s.step(e, "what flows is no test or index by itself; compare it with <, <=, > or >=")
		}
	case Sum, Product:
		if e.Args[0].Has(Flows) || e.Args[1].Has(Flows) {
			s.step(e, "the bounds of a sum or product may not read what flows")
		}
	case Call:
		s.step(e, "a function that calls itself may not read what flows")
	case Apply:
		return s.splitFunction(e)
	case Ask:
		return s.splitConstantLaw(e)
	}
	return e
}

func (s splitter) step(e *Expr, rule string) {
	if !s.allowsSteps {
		e.refuse("%s", rule)
	}
}

func (s splitter) crossing(comparison *Expr) *Expr {
	left, right := comparison.Args[0], comparison.Args[1]
	switch {
	case left.Has(Curved) || right.Has(Curved):
		s.step(comparison, "both sides of a comparison must be linear in what flows, so that its crossing can be found; "+
			"solve it for the variable")
	case comparison.outermost != closed:
		s.step(comparison, "a comparison of what flows may not stand in a sum whose bounds read the state")
	default:
		return comparison.apply(Crossing, condition, comparison, Slope(comparison.apply(Subtract, number, left, right)))
	}
	return comparison
}

// splitFunction cuts min, max and abs at their kinks, and refuses the functions that step.
func (s splitter) splitFunction(e *Expr) *Expr {
	for _, i := range e.function.Stepped {
		if e.Args[i].Has(Flows) {
			s.step(e, e.function.Name+" makes a step in what flows, whose time cannot be found; "+
				"let an event with an after mark that time")
		}
	}
	name, args := e.function.Name, e.Args
	if name == "abs" {
		name, args = "max", []*Expr{args[0], e.apply(Multiply, number, Number(-1), args[0])}
	}
	if name != "min" && name != "max" || e.apply(Terms, number, args...).Has(Curved) || e.outermost != closed {
		return e
	}
	best := args[0]
	for _, next := range args[1:] {
		low, high := best, next
		if name == "min" {
			low, high = high, low
		}
		best = e.apply(If, number, s.splitOperation(e.apply(Less, condition, low, high)), next, best)
	}
	return best
}

func (s splitter) splitConstantLaw(e *Expr) *Expr {
	law := e.Args[0]
	if law.Op != ConstantLaw && (law.Op != FixedLaw || !laws.IsConstant(law.Law.Law)) {
		return e
	}
	mean := &Detail{Method: property("mean")}
	level := s.simplify(node(Expr{position: e.position, Op: Ask, Type: number, Detail: mean}, law))
	switch e.Method.Name {
	case "cdf":
		return s.crossing(e.apply(AtMost, condition, level, e.Args[1]))
	case "survival":
		return s.crossing(e.apply(Less, condition, e.Args[1], level))
	}
	return e
}

// Slope returns the rate of change of a specialized expression that is not Curved.
func Slope(e *Expr) *Expr { return slope(e, map[*Expr]*Expr{}) }

func slope(e *Expr, done map[*Expr]*Expr) *Expr {
	switch {
	case !e.Has(Flows):
		return e.constant(0, number)
	case e.Op == Load || e.Op == Element:
		return e.apply(FlowOf, number, e)
	case done[e] != nil:
		return done[e]
	}
	args := slices.Clone(e.Args)
	for i, a := range args {
		if e.Op == Add || e.Op == Subtract || e.Op == Terms || e.Op == If && i > 0 || a.Has(Flows) {
			args[i] = slope(a, done)
		}
	}
	done[e] = e.with(args...)
	done[e].Type = number
	return done[e]
}
