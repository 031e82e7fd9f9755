package lang

import (
	"math"
	"slices"

	"github.com/mcvalidate/mcvalidate/internal/maths/numeric"
	"github.com/mcvalidate/mcvalidate/model"
)

// This file carries the numerical error of integrals, series and roots through
// the operations round them. Each uncertain input is moved to either end of its
// bound, and the largest changes are added up. So a function needs no
// derivative, and a comparison that could go either way shows as an error of 1.

type boundedCode func() numeric.Bounded

// CompileBounded is [Machine.Compile] with the numerical errors.
func (m *Machine) CompileBounded(e *Expr) func() numeric.Bounded { return m.bounded(e) }

func (m *Machine) bounded(e *Expr) boundedCode {
	randomSum := e.Has(Random) && (e.Op == Sum || e.Op == Terms) // which a solver takes as one draw
	if e.Has(inexact) && e.Op != Element && e.Op != Draw && e.Op != Chance && !randomSum {
		if tell := m.watcher(e); tell != nil {
			return m.watching(e, tell, func() boundedCode { return m.tracked(e) })
		}
		return m.tracked(e)
	}
	return m.Compile(e).bounded()
}

func (o Operand) bounded() boundedCode {
	return func() numeric.Bounded { return numeric.Bounded{Value: o.Value()} }
}

func (m *Machine) boundedAll(args []*Expr) []boundedCode {
	codes := make([]boundedCode, len(args))
	for i, a := range args {
		codes[i] = m.bounded(a)
	}
	return codes
}

func (m *Machine) tracked(e *Expr) boundedCode {
	m.Meter.Spend(1)
	switch e.Op {
	case Constant:
		if e.isWide() {
			return func() numeric.Bounded { m.strayed = true; return e.bounded() }
		}
		return e.bounded
	case Failure:
		return func() numeric.Bounded { return m.fail(e, e.failure) }
	case Local:
		local := m.local(e.Slot)
		return func() numeric.Bounded { return *local }
	case If:
		return m.choice(m.bounded(e.Args[0]), m.bounded(e.Args[1]), m.bounded(e.Args[2]))
	case And, Or:
		second := m.bounded(e.apply(Unequal, condition, e.Args[1], Number(0)))
		if e.Op == And {
			return m.choice(m.bounded(e.Args[0]), second, Number(0).bounded)
		}
		return m.choice(m.bounded(e.Args[0]), Number(1).bounded, second)
	case Terms, Factors:
		return m.joined(e)
	case Call:
		return m.call(e)
	case Let, Sum, Product, Integral, Root:
		return m.binder(e)
	case Ask:
		return m.propagated(slices.Concat(e.Args[0].Args, e.Args[1:]), m.answer(e))
	}
	return m.propagated(e.Args, m.operation(e))
}

func (m *Machine) choice(test, then, otherwise boundedCode) boundedCode {
	return func() numeric.Bounded {
		x, taken, other := test(), then, otherwise
		if math.IsNaN(x.Value) {
			return x
		}
		if x.Value == 0 {
			taken, other = other, taken
		}
		result := taken()
		if x.Bound > 0 && x.Bound >= math.Abs(x.Value) {
			result.Bound = max(result.Bound, distance(result, other()))
		}
		return result
	}
}

// distance is how far b may lie from a's value. An end of a bound that lies
// outside a function's domain gives NaN, and counts for nothing.
func distance(a, b numeric.Bounded) float64 {
	if d := math.Abs(b.Value-a.Value) + b.Bound; !math.IsNaN(d) {
		return d
	}
	return 0
}

// push puts the values of arguments on the stack, and stops at a NaN.
func (m *Machine) push(args []boundedCode) bool {
	for _, argument := range args {
		x := argument()
		if math.IsNaN(x.Value) {
			return false
		}
		m.inputs = append(m.inputs, x)
	}
	return true
}

type operation func(x []float64) numeric.Bounded

func (m *Machine) propagated(inputs []*Expr, apply operation) boundedCode {
	args, x := m.boundedAll(inputs), make([]float64, len(inputs))
	return func() numeric.Bounded {
		top := len(m.inputs)
		complete := m.push(args)
		values := m.inputs[top:]
		m.inputs = m.inputs[:top]
		if !complete {
			return notANumber
		}
		return m.propagate(values, x, apply)
	}
}

// propagate is given room for the arguments in x.
func (m *Machine) propagate(values []numeric.Bounded, x []float64, apply operation) numeric.Bounded {
	for i, v := range values {
		x[i] = v.Value
	}
	result := apply(x)
	for i, v := range values {
		if v.Bound > 0 && !math.IsNaN(result.Value) {
			cause, reach := m.cause, max(v.Bound, 4*numeric.Epsilon*math.Abs(v.Value)) // or rounding would lose it
			x[i] = v.Value - reach
			below := apply(x)
			x[i] = v.Value + reach
			above := apply(x)
			x[i], m.cause = v.Value, cause
			below.Bound, above.Bound = 0, 0
			result.Bound += max(distance(result, below), distance(result, above))
		}
	}
	return result
}

// Operation returns the code for a binary operation, an If, an Apply or an Item, given the values of its arguments.
// Terms and Factors take two at a time.
func (m *Machine) Operation(e *Expr) func(x []float64) float64 {
	switch e.Op {
	case If:
		var x [3]float64
		code := ifCode(Operand{Cell: &x[0]}, Operand{Cell: &x[1]}, Operand{Cell: &x[2]})
		return func(values []float64) float64 { copy(x[:], values); return code() }
	case Terms:
		e = &Expr{Op: Add}
	case Factors:
		e = &Expr{Op: Multiply}
	}
	code, guards := m.operation(e), e.Op == And || e.Op == Or
	return func(x []float64) float64 {
		if !guards && slices.ContainsFunc(x, math.IsNaN) {
			return math.NaN()
		}
		return code(x).Value
	}
}

func (m *Machine) operation(e *Expr) operation {
	switch e.Op {
	case Apply:
		f := e.function
		grows := f.Grows()
		return func(x []float64) numeric.Bounded {
			m.Meter.Spend(f.Cost(x))
			value := f.Apply(x)
			m.strayed = m.strayed || grows && strays(value)
			if math.IsNaN(value) && f.Beyond != nil {
				if err := f.Beyond(x); err != nil {
					return m.fail(e, e.errorf("%v", err))
				}
			}
			return numeric.Bounded{Value: value}
		}
	case Item:
		return func(x []float64) numeric.Bounded {
			if place, ok := m.Place(e, x[0], len(e.List.Items)); ok {
				return numeric.Bounded{Value: e.List.Items[place].Number}
			}
			return notANumber
		}
	}
	var a, b float64
	code := binaryCode(e.Op, Operand{Cell: &a}, Operand{Cell: &b})
	return func(x []float64) numeric.Bounded {
		a, b = x[0], x[1]
		return numeric.Bounded{Value: code()}
	}
}

func (m *Machine) answer(e *Expr) operation {
	build, own := m.lawBuilder(e.Args[0]), len(e.Args[0].Args)
	return func(x []float64) numeric.Bounded {
		m.Meter.Spend(e.Method.steps)
		law := build(x[:own])
		if law == nil {
			return notANumber
		}
		result, err := e.Method.answer(m.Convolutions, law, x[own:])
		if err != nil {
			return m.fail(e, e.errorf("%v", err))
		}
		return result
	}
}

// Law compiles a specialized law. Its code gives nil for one that cannot be made.
func (m *Machine) Law(e *Expr) func() *Law {
	build, args, x := m.lawBuilder(e), m.boundedAll(e.Args), make([]float64, len(e.Args))
	return func() *Law {
		for i, argument := range args {
			x[i] = argument().Value
		}
		if slices.ContainsFunc(x, math.IsNaN) {
			return nil
		}
		return build(x)
	}
}

func (m *Machine) lawBuilder(e *Expr) func(x []float64) *Law {
	switch e.Op {
	case FixedLaw:
		return func([]float64) *Law { return e.Law }
	case ConstantLaw:
		return func(x []float64) *Law { return &Law{Law: model.Constant(x[0])} }
	case Item:
		return func(x []float64) *Law {
			if place, ok := m.Place(e, x[0], len(e.List.Items)); ok {
				return e.List.Items[place].AsLaw()
			}
			return nil
		}
	}
	var last *Law
	return func(x []float64) *Law {
		if last != nil && slices.Equal(last.Spec.Values, x) {
			return last
		}
		const stepsToBuild = 100
		m.Meter.Spend(stepsToBuild)
		spec := e.Spec
		spec.Values = slices.Clone(x)
		law, err := spec.Law(spec.Family.Name)
		if err != nil {
			m.fail(e, e.errorf("%v", err))
			return nil
		}
		last = &Law{law, &spec}
		return last
	}
}
