package lang

import (
	"errors"
	"math"
	"slices"

	"github.com/mcvalidate/mcvalidate/internal/maths/laws"
)

// This file is partial evaluation: it puts in the indices, writes out
// definitions and sums over the state, and computes all that is then known. A
// claim comes out as a constant. An event's expressions come out reading just
// the members of the state that they need, which is what the simulator watches.

// A specializer holds what the locals of a checked expression stand for.
type specializer struct {
	*Program
	env   []*Expr
	depth int // the first slot that no local of the result uses
}

// Number is the value of an index that is known.
func Number(x float64) *Expr { return position{}.constant(x, number) }

// Index is the value of an index that is known only in a run, where it is the machine's local in that slot.
func Index(slot int) *Expr { return node(Expr{Op: Local, Slot: slot}) }

// Specialize takes a checked expression, and a value for each of its context's indices.
func (p *Program) Specialize(e *Expr, indices []*Expr) (_ *Expr, err error) {
	defer func() {
		if errors.Is(err, ErrTooManySteps) {
			err = &spentError{e.source.Errorf("%v", err)}
		}
	}()
	defer catch(&err)
	return specializer{p, indices, len(indices)}.rewrite(e), nil
}

// A spentError is [ErrTooManySteps] with its place.
type spentError struct{ error }

func (e *spentError) Unwrap() []error { return []error{e.error, ErrTooManySteps} }

func (s specializer) rewrite(e *Expr) *Expr {
	switch {
	case e.Op == Local && s.env[e.Slot].source == nil: // an index, which a mistake must be able to point at
		placed := *s.env[e.Slot]
		placed.position = e.position
		return &placed
	case e.Op == Local:
		return s.env[e.Slot]
	case len(e.Args) == 0 && e.Op != Call:
		return e
	case s.known[e] != nil:
		return s.known[e]
	}
	s.grow(e.position, 1)
	result := s.rewriteOperation(e)
	if result.Size > MaxNodes {
		e.refuse("written out, it passes the limit of %d operations", MaxNodes)
	}
	if e.outermost == closed && !result.Has(pending) {
		s.known[e] = result
	}
	return result
}

func (s specializer) rewriteOperation(e *Expr) *Expr {
	switch e.Op {
	case If, And, Or:
		return s.branch(e)
	case Let:
		return s.bind(s.rewrite(e.Args[0]), func(s specializer) *Expr { return s.rewrite(e.Args[1]) })
	case Sum, Product, Integral, Root:
		return s.loop(e)
	}
	args := make([]*Expr, len(e.Args))
	for i, a := range e.Args {
		args[i] = s.rewrite(a)
	}
	if e.Op == Call {
		return s.call(e, args)
	}
	return s.simplify(e.with(args...))
}

// branch leaves out the side that a known test rules out.
func (s specializer) branch(e *Expr) *Expr {
	test := s.rewrite(e.Args[0])
	decided := test.isExact()
	switch {
	case test.Op == Failure || decided && math.IsNaN(test.Value):
		return test
	case e.Op == If && decided && test.Value != 0:
		return s.rewrite(e.Args[1])
	case e.Op == If && decided:
		return s.rewrite(e.Args[2])
	case e.Op == If:
		return s.simplify(e.with(test, s.rewrite(e.Args[1]), s.rewrite(e.Args[2])))
	case decided && (test.Value != 0) == (e.Op == Or):
		return s.Truth(test)
	case decided:
		return s.Truth(s.rewrite(e.Args[1]))
	}
	return s.simplify(e.with(test, s.rewrite(e.Args[1])))
}

// Truth returns the condition that a specialized expression is not 0.
func (p *Program) Truth(e *Expr) *Expr {
	if e.Type.Kind == ConditionKind {
		return e
	}
	return p.simplify(e.apply(Unequal, condition, e, Number(0)))
}

// Scaled returns a specialized expression times a number.
func (p *Program) Scaled(e *Expr, factor float64) *Expr {
	return p.simplify(e.apply(Multiply, number, e, Number(factor)))
}

// bind gives the next local a value. It writes the value in wherever it is
// read, unless that would repeat a draw, or costly work inside a loop.
func (s specializer) bind(value *Expr, body func(specializer) *Expr) *Expr {
	const cheap = 16
	costly := value.outermost != closed && (value.Size > cheap || value.Has(inexact)) && !value.Has(Flows)
	if value.Op == Local || value.Type.Kind == LawKind || !costly && !value.Has(Random) {
		return body(s.with(value))
	}
	local := node(Expr{position: value.position, Op: Local, Type: value.Type, Slot: s.depth, Traits: value.Traits})
	s.depth++
	result := body(s.with(local))
	return s.simplify(node(Expr{position: value.position, Op: Let, Type: result.Type, Slot: local.Slot}, value, result))
}

func (s specializer) with(value *Expr) specializer {
	s.env = append(slices.Clip(s.env), value)
	return s
}

func (s specializer) loop(e *Expr) *Expr {
	from, to := s.rewrite(e.Args[0]), s.rewrite(e.Args[1])
	inner := s.with(Index(s.depth))
	inner.depth++
	body := inner.rewrite(e.Args[2])
	first, count := WholeNumbers(from.Value, to.Value)
	const few = 8 // inside an integral, so few terms are written out to show it their break points
	known := from.isExact() && to.isExact() && (e.Op == Sum || e.Op == Product)
	fits := float64(s.nodes)+count*float64(body.Size) < MaxNodes/2 || body.Has(Flows) && count <= MaxTerms
	if !known || !fits || !body.Has(ReadsState) && (count > few || body.outermost >= s.depth) {
		return s.simplify(node(Expr{position: e.position, Op: e.Op, Type: number, Slot: s.depth}, from, to, body))
	}
	terms := make([]*Expr, int(count))
	s.grow(e.position, len(terms))
	for i := range terms {
		terms[i] = s.with(Number(first + float64(i))).rewrite(e.Args[2])
	}
	if e.Op == Sum {
		return s.simplify(e.apply(Terms, number, terms...))
	}
	return s.simplify(e.apply(Factors, number, terms...))
}

// WholeNumbers returns the first of the whole numbers between two bounds, and how many they are.
func WholeNumbers(from, to float64) (first, count float64) {
	first = math.Ceil(from - indexSlack)
	return first, max(math.Floor(to+indexSlack)-first+1, 0)
}

// indexSlack is what a whole number may be off by: 0.3/0.1 falls just short of 3.
const indexSlack = 1e-9

// Place returns the whole number that an index stands for, counted from first, if it is in range.
func Place(index float64, first, count int) (int, bool) {
	place := int(index+0.5) - first
	if index < 0 {
		place = int(index-0.5) - first
	}
	return place, uint(place) < uint(count) && math.Abs(index-float64(place+first)) <= indexSlack
}

// simplify takes a new operation on specialized arguments.
func (p *Program) simplify(e *Expr) *Expr {
	switch e.Op {
	case Element:
		if member, ok := Place(e.Args[0].Value, 1, e.Variable.Size); ok && e.Args[0].isExact() {
			return node(Expr{position: e.position, Op: Load, Type: e.Type, Slot: e.Variable.Slot + member, Detail: e.Detail})
		}
	case Item, WrittenLaw, ConstantLaw, If:
		if e.Type.Kind == LawKind {
			return p.simplifyLaw(e)
		}
	case Ask, Draw:
		if simpler := p.simplifyUseOfLaw(e); simpler != nil {
			return simpler
		}
	case Chance:
		if e.Args[0].Is(0) || e.Args[0].Is(1) {
			return e.constant(e.Args[0].Value, condition)
		}
	case Multiply:
		isOne := func(a *Expr) bool { return a.Is(1) }
		if i := slices.IndexFunc(e.Args, isOne); i >= 0 && e.Args[1-i].Type.Kind == NumberKind {
			return e.Args[1-i]
		}
	}
	numerical := e.Op == Integral || e.Op == Root ||
		e.Op == Sum && e.Args[1].Is(math.Inf(1)) ||
		e.Op == Ask && e.Method.Numerical
	switch {
	case numerical && e.Has(ReadsState|Random):
		e.refuse("an integral, a series, a root, and a law's moment, laplace, sum_cdf and renewal may read only parameters")
	case e.outermost == closed && !e.Has(ReadsState|Random|pending):
		return p.fold(e)
	}
	return e
}

// fold computes an expression. A failure becomes an error only if its value is used.
func (p *Program) fold(e *Expr) *Expr {
	p.machine.cause = cause{}
	got := p.machine.rescued(e)()
	if err := p.machine.Cause(); math.IsNaN(got.Value) && err != nil {
		return node(Expr{position: e.position, Op: Failure, Type: e.Type, Detail: &Detail{failure: err}})
	}
	folded := e.constant(got.Value, e.Type)
	if wide := p.machine.wideValue(e, got); wide != nil || got.Bound > 0 {
		folded.Detail = &Detail{bound: got.Bound, wide: wide}
	}
	if got.Bound > 0 {
		folded.Traits |= inexact
	}
	return folded
}

func (p *Program) simplifyLaw(e *Expr) *Expr {
	if e.Op == If || slices.ContainsFunc(e.Args, func(a *Expr) bool { return !a.isExact() }) {
		return e
	}
	if law := p.machine.Law(e)(); law != nil {
		return e.fixedLaw(law)
	}
	return e
}

// simplifyUseOfLaw returns nil if there is nothing to gain.
func (p *Program) simplifyUseOfLaw(e *Expr) *Expr {
	law := e.Args[0]
	of := func(law *Expr) *Expr { return p.simplify(e.with(append([]*Expr{law}, e.Args[1:]...)...)) }
	switch {
	case law.Op == If:
		return p.simplify(law.apply(If, number, law.Args[0], of(law.Args[1]), of(law.Args[2])))
	case law.Type.Kind != LawKind: // a test that failed, in place of its branches
		return law
	case e.Op == Draw && law.Op == FixedLaw && laws.IsConstant(law.Law.Law):
		return e.constant(law.Law.Mean(), number)
	}
	return nil
}
