package lang

import (
	"math"
	"slices"

	"github.com/mcvalidate/mcvalidate/internal/maths/numeric"
)

// This file narrows a ranger's variables by what a condition implies, as in the backward pass of HC4
// (Benhamou, Goualard, Granvilliers and Puget 1999). So under "when: n < 4", n += 1 gives at most 4.

// A fact is the range of one member of a variable, or of all.
type fact struct {
	variable *Variable
	slot     int
	values   numeric.Interval
}

const allMembers = -1

// Slot returns the range of one member of a variable.
func (r *Ranger) Slot(v *Variable, slot int) numeric.Interval {
	for _, f := range slices.Backward(r.facts) {
		if f.variable == v && (f.slot == slot || f.slot == allMembers) {
			return f.values
		}
	}
	return r.Variable(v)
}

// Set notes an assignment to a Load or an Element, until the scope ends.
func (r *Ranger) Set(target *Expr, values numeric.Interval) {
	if target.Op == Load {
		r.facts = append(r.facts, fact{target.Variable, target.Slot, values})
	} else {
		r.facts = append(r.facts, fact{target.Variable, allMembers, values.Hull(r.Variable(target.Variable))})
	}
}

// Scope runs body, and then forgets what it has assumed and set.
func (r *Ranger) Scope(body func()) {
	count := len(r.facts)
	body()
	r.facts = r.facts[:count]
}

// Branch runs each side of a test that is possible, in a scope where that side is assumed.
func (r *Ranger) Branch(test *Expr, then, otherwise func()) {
	values := truthOf(r.Of(test))
	for side, arm := range [2]func(){otherwise, then} {
		r.Scope(func() {
			if values.Holds(float64(side)) && (r.Assume(test, side == 1) || r.Tentative) {
				arm()
			}
		})
	}
}

// Assume takes a condition, or a number that is not 0, to hold or to fail. It reports false if that cannot be.
func (r *Ranger) Assume(e *Expr, holds bool) bool {
	if holds {
		return r.exclude(e, 0)
	}
	return r.Confine(e, False)
}

// quietly returns a range without telling the watcher, since the expression may not be evaluated here.
func (r *Ranger) quietly(e *Expr) numeric.Interval {
	watch, known := r.Watch, r.known
	if values, ok := known[e]; ok && len(r.facts) == 0 {
		return values
	}
	if watch != nil {
		r.Watch, r.known = nil, r.unwatched
		defer func() { r.Watch, r.known, r.unwatched = watch, known, r.known }()
	}
	return r.Of(e)
}

// exclude takes a value from either end of an expression's range.
func (r *Ranger) exclude(e *Expr, x float64) bool {
	values := r.quietly(e)
	if values.Low == x {
		values.Low = math.Nextafter(x, math.Inf(1))
	}
	if values.High == x {
		values.High = math.Nextafter(x, math.Inf(-1))
	}
	return r.Confine(e, values)
}

// Confine takes an expression to lie in an interval. It reports false if that cannot be.
func (r *Ranger) Confine(e *Expr, within numeric.Interval) bool {
	const mostSize = 200 // of an expression that is worth following
	before := r.quietly(e)
	within = within.Meet(before)
	if within.IsEmpty() || within == before || e.Size > mostSize {
		return !within.IsEmpty()
	}
	switch e.Op {
	case Load:
		r.Set(e, within)
	case Less, AtMost, Equal, Unequal:
		return r.compare(e, within.Is(1))
	case And, Or:
		return r.connect(e, within.Is(1))
	case Add, Subtract, Multiply:
		return r.invert(e, within, 0) && r.invert(e, within, 1)
	case Divide:
		if by := r.quietly(e.Args[1]); by.Low > 0 && within.Low > 0 { // a rate over a mean time
			return r.Confine(e.Args[0], numeric.Positive)
		}
	}
	return true
}

func (r *Ranger) compare(e *Expr, holds bool) bool {
	a, b := e.Args[0], e.Args[1]
	if e.Op == Less || e.Op == AtMost {
		if !holds {
			a, b = b, a
		}
		most, least := r.quietly(b).High, r.quietly(a).Low
		if strict := (e.Op == Less) == holds; strict {
			most, least = math.Nextafter(most, math.Inf(-1)), math.Nextafter(least, math.Inf(1))
		}
		return r.Confine(a, numeric.Between(math.Inf(-1), most)) && r.Confine(b, numeric.Between(least, math.Inf(1)))
	}
	left, right := r.quietly(a), r.quietly(b)
	if (e.Op == Equal) == holds {
		return r.Confine(a, right) && r.Confine(b, left)
	}
	return (right.Low != right.High || r.exclude(a, right.Low)) && (left.Low != left.High || r.exclude(b, left.Low))
}

func (r *Ranger) connect(e *Expr, holds bool) bool {
	if (e.Op == And) == holds {
		return r.Assume(e.Args[0], holds) && r.Assume(e.Args[1], holds)
	}
	for i, a := range e.Args { // one of the two decides, which is known only if the other cannot
		if truthOf(r.quietly(a)) == possibly(holds, !holds) {
			return r.Assume(e.Args[1-i], holds)
		}
	}
	return true
}

// invert confines one argument of an operation. Rounding rules that out but for whole numbers and signs.
func (r *Ranger) invert(e *Expr, result numeric.Interval, i int) bool {
	other := r.quietly(e.Args[1-i])
	switch {
	case e.Op == Multiply:
		return !(result.Low > 0 && other.Low >= 0) || r.Confine(e.Args[i], numeric.Positive)
	case !other.Whole || !r.quietly(e.Args[i]).Whole:
		return true
	case e.Op == Add:
		return r.Confine(e.Args[i], result.Minus(other))
	case i == 0:
		return r.Confine(e.Args[i], result.Plus(other))
	}
	return r.Confine(e.Args[i], other.Minus(result))
}
