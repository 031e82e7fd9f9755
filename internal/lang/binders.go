package lang

import (
	"math"

	"github.com/mcvalidate/mcvalidate/internal/maths/numeric"
	"github.com/mcvalidate/mcvalidate/internal/words"
)

// A body is the last argument of a binder, as a function of its local.
type body func(x float64) numeric.Bounded

// binder compiles an operation that gives a local its values. It puts the old
// value back afterwards, so that no expression needs a frame of its own.
func (m *Machine) binder(e *Expr) boundedCode {
	local := m.local(e.Slot)
	if e.Op == Let {
		args := m.boundedAll(e.Args)
		return func() numeric.Bounded {
			value, old := args[0](), *local
			*local = value
			result := args[1]()
			*local = old
			return result
		}
	}
	args, inner, steps := m.boundedAll(e.Args[:2]), m.rescued(e.Args[2]), float64(e.Args[2].Size+1)
	f := func(x float64) numeric.Bounded {
		m.Meter.Spend(steps)
		*local = numeric.Bounded{Value: x}
		return inner()
	}
	over := m.loop(e, f)
	return func() numeric.Bounded {
		from, to, old := args[0](), args[1](), *local
		if math.IsNaN(from.Value) || math.IsNaN(to.Value) {
			return notANumber
		}
		result, err := over(from, to)
		*local = old
		if err != nil {
			return m.fail(e, e.errorf("%v", err))
		}
		return result
	}
}

func (m *Machine) loop(e *Expr, f body) func(from, to numeric.Bounded) (numeric.Bounded, error) {
	switch e.Op {
	case Root:
		return func(from, to numeric.Bounded) (numeric.Bounded, error) {
			return numeric.SignChange(f, from.Value, to.Value)
		}
	case Integral:
		breakPoints, enclosed := m.breakPoints(e), m.enclose(e)
		return func(from, to numeric.Bounded) (numeric.Bounded, error) {
			x := between(from.Value, to.Value)
			result, err := enclosed.integral(f, x.Low, x.High, breakPoints(x.Low, x.High))
			if from.Value > to.Value {
				result.Value = 0 - result.Value
			}
			result.Bound += f.areaWithin(from, to.Value) + f.areaWithin(to, from.Value)
			return result, err
		}
	}
	var breakPoints func(from, to float64) []float64
	var enclosed *enclosure
	return func(from, to numeric.Bounded) (numeric.Bounded, error) {
		first, count := WholeNumbers(from.Value, to.Value)
		switch {
		case e.Op == Sum && math.IsInf(to.Value, 1) && !math.IsInf(first, 0):
			if breakPoints == nil {
				breakPoints, enclosed = m.breakPoints(e), m.enclose(e)
			}
			clear(enclosed.fixed)
			hints := numeric.Hints{
				BreakPoints: breakPoints(first, to.Value), Size: enclosed.size, IsCostly: e.Args[2].Has(inexact),
			}
			return numeric.Series(f, first, hints, MaxTerms)
		case count > MaxTerms:
			return notANumber, ruleError("it has " + words.Exact(count) + " terms; the limit is " + words.Exact(MaxTerms))
		case math.IsNaN(count):
			return notANumber, nil
		}
		total := join(e.Op == Sum, int(count), func(i int) numeric.Bounded { return f(first + float64(i)) })
		if from.Bound+to.Bound > 0 {
			_, fewest := WholeNumbers(from.Value+from.Bound, to.Value-to.Bound)
			if _, most := WholeNumbers(from.Value-from.Bound, to.Value+to.Bound); fewest != most {
				return notANumber, ruleError("the numerical error of its bounds leaves open which terms it has")
			}
		}
		return total, nil
	}
}

type ruleError string

func (r ruleError) Error() string { return string(r) }

// areaWithin is what the error of one end of an integral could add.
func (f body) areaWithin(end numeric.Bounded, other float64) float64 {
	if end.Bound == 0 {
		return 0
	}
	const margin = 4 // enough for an end as singular as x^−0.75
	return margin * end.Bound * distance(numeric.Bounded{}, f(end.Value+math.Copysign(end.Bound, other-end.Value)))
}

func (m *Machine) joined(e *Expr) boundedCode {
	parts := m.boundedAll(e.Args)
	return func() numeric.Bounded {
		return join(e.Op == Terms, len(parts), func(i int) numeric.Bounded { return parts[i]() })
	}
}

// join adds or multiplies parts.
func join(adds bool, count int, part func(i int) numeric.Bounded) numeric.Bounded {
	total := numeric.Bounded{Value: verdict(!adds, true)}
	for i := 0; i < count && !math.IsNaN(total.Value); i++ {
		if adds {
			total = total.Plus(part(i))
		} else {
			total = total.Times(part(i))
		}
	}
	return total
}
