package lang

import (
	"math"
	"slices"

	"github.com/mcvalidate/mcvalidate/internal/maths/numeric"
)

// Textbooks print a^k / k!, whose parts overflow long before the whole does. The machine notes when a function's
// value strays that far, and the term or the constant is then computed again with a wide exponent.

type wideCode func() numeric.Wide

// strays reports whether a product of two such numbers could leave the range of floats.
func strays(x float64) bool {
	const far = 1e150
	return !(math.Abs(x) > 1/far && math.Abs(x) < far)
}

func (e *Expr) isWide() bool { return e.Op == Constant && e.Detail != nil && e.wide != nil }

// widens reports whether a wide exponent can change what the operation itself gives.
func (e *Expr) widens() bool {
	isSeries := e.Op == Sum && e.Args[1].Is(math.Inf(1))
	return e.Op >= Add && e.Op <= Product && e.Op != Call && len(e.Args) > 0 && !isSeries &&
		!e.Has(ReadsState|Random)
}

// rescued compiles an expression so that no part of it overflows or underflows.
func (m *Machine) rescued(e *Expr) boundedCode {
	code, wide := m.bounded(e), wideCode(nil)
	if !e.widens() {
		return code
	}
	return func() numeric.Bounded {
		outer := m.strayed
		m.strayed = false
		x := code()
		if m.strayed || math.IsNaN(x.Value-x.Value) {
			if wide == nil {
				wide = m.wide(e)
			}
			m.Meter.Spend(float64(e.Size))
			cause := m.cause
			x, m.cause = better(x, wide().Narrow()), cause
		}
		m.strayed = outer || m.strayed && strays(x.Value)
		return x
	}
}

// better keeps what floats gave, unless a wide exponent shows that to be wrong.
func better(narrow, wide numeric.Bounded) numeric.Bounded {
	const rounding = 1e-13
	agrees := math.Abs(narrow.Value-wide.Value) <= narrow.Bound+wide.Bound+rounding*math.Abs(wide.Value)
	isSharp := wide.Bound <= max(1e3*rounding*math.Abs(wide.Value), 2*narrow.Bound, 1e-300)
	if agrees && isSharp || math.IsNaN(wide.Value) || !(wide.Bound < math.Inf(1)) {
		return narrow
	}
	return wide
}

func (m *Machine) wide(e *Expr) wideCode {
	switch {
	case e.isWide():
		return func() numeric.Wide { return *e.wide }
	case e.Op == Local:
		return func() numeric.Wide {
			if w, ok := m.wideLocals[e.Slot]; ok && w.Narrow() == *m.local(e.Slot) {
				return w
			}
			return numeric.Widen(*m.local(e.Slot))
		}
	case !e.widens() || e.Op == And || e.Op == Or:
		code := m.bounded(e)
		return func() numeric.Wide { return e.widened(code()) }
	}
	if code := m.wideShared[e]; code != nil {
		return code
	}
	args := make([]wideCode, len(e.Args))
	for i, a := range e.Args {
		args[i] = m.wide(a)
	}
	if m.wideShared == nil {
		m.wideShared, m.wideLocals = map[*Expr]wideCode{}, map[int]numeric.Wide{}
	}
	m.wideShared[e] = m.wideOperation(e, args)
	return m.wideShared[e]
}

// widened takes the value of an operation that has no wide form.
func (e *Expr) widened(x numeric.Bounded) numeric.Wide {
	if e.Op == Constant || e.Op == Item || e.Type.Kind == ConditionKind || e.Op == Apply && e.function.HasExactZeros() {
		return numeric.Widen(x)
	}
	return numeric.WidenComputed(x)
}

var wideArithmetic = map[Op]func(a, b numeric.Wide) numeric.Wide{
	Add: numeric.Wide.Plus, Terms: numeric.Wide.Plus, Sum: numeric.Wide.Plus, Subtract: numeric.Wide.Minus,
	Multiply: numeric.Wide.Times, Factors: numeric.Wide.Times, Product: numeric.Wide.Times, Divide: numeric.Wide.Over,
}

func (m *Machine) wideOperation(e *Expr, args []wideCode) wideCode {
	switch join := wideArithmetic[e.Op]; e.Op {
	case Let:
		return func() numeric.Wide { return m.withWide(e.Slot, args[0](), args[1]) }
	case Sum, Product:
		return m.wideLoop(e, args, join)
	case If:
		return func() numeric.Wide {
			switch test := args[0]().Narrow(); {
			case test.Bound > 0 || math.IsNaN(test.Value):
				return numeric.Widen(notANumber)
			case test.Value != 0:
				return args[1]()
			}
			return args[2]()
		}
	case Apply:
		return m.wideFunction(e, args)
	case Less, AtMost, Equal, Unequal:
		compare, scratch := m.operation(e), make([]float64, 2)
		return func() numeric.Wide {
			a, b := numeric.Align(args[0](), args[1]())
			return numeric.Widen(m.propagate([]numeric.Bounded{a, b}, scratch, compare))
		}
	default:
		return func() numeric.Wide {
			total := args[0]()
			for _, next := range args[1:] {
				total = join(total, next())
			}
			return total
		}
	}
}

func (m *Machine) withWide(slot int, value numeric.Wide, body wideCode) numeric.Wide {
	local := m.local(slot)
	old := *local
	*local, m.wideLocals[slot] = value.Narrow(), value
	result := body()
	*local = old
	delete(m.wideLocals, slot)
	return result
}

func (m *Machine) wideLoop(e *Expr, args []wideCode, join func(a, b numeric.Wide) numeric.Wide) wideCode {
	return func() numeric.Wide {
		from, to := args[0]().Narrow(), args[1]().Narrow()
		first, count := WholeNumbers(from.Value, to.Value)
		if !(count <= MaxTerms) || from.Bound+to.Bound > indexSlack {
			return numeric.Widen(notANumber)
		}
		m.Meter.Spend(count * float64(e.Args[2].Size))
		total := numeric.Widen(numeric.Bounded{Value: verdict(e.Op == Product, true)})
		for i := range int(count) {
			total = join(total, m.withWide(e.Slot, numeric.Widen(numeric.Bounded{Value: first + float64(i)}), args[2]))
		}
		return total
	}
}

// logBases holds the natural logarithm of each logarithm's base.
var logBases = map[string]float64{"log": 1, "ln": 1, "log2": math.Ln2, "log10": math.Ln10}

func (m *Machine) wideFunction(e *Expr, args []wideCode) wideCode {
	apply, scratch, name := m.operation(e), make([]float64, len(args)), e.function.Name
	logOf := func(x []float64) numeric.Bounded { return numeric.Bounded{Value: e.function.Log(x)} }
	return func() numeric.Wide {
		first := args[0]()
		values := []numeric.Bounded{first.Narrow()}
		for _, next := range args[1:] {
			values = append(values, next().Narrow())
		}
		if slices.ContainsFunc(values, func(x numeric.Bounded) bool { return math.IsNaN(x.Value) }) {
			return numeric.Widen(notANumber)
		}
		y := m.propagate(values, scratch, apply)
		if !isBeyondFloats(y.Value) && first.Fits() || math.IsNaN(y.Value) {
			return numeric.Widen(y)
		}
		switch log, sign := first.Log(); {
		case math.IsNaN(log.Value - log.Value): // the argument is 0 or infinite in earnest
		case logBases[name] > 0 && sign > 0 && !first.Fits():
			return numeric.Widen(log.Times(numeric.Bounded{Value: 1 / logBases[name]}))
		case name == "abs":
			return numeric.WideExp(log, 1)
		case name == "sqrt" || name == "pow":
			power := append(values, numeric.Bounded{Value: 0.5})[1]
			return numeric.WideExp(log.Times(power), math.Pow(sign, power.Value))
		}
		if log := m.propagate(values, scratch, logOf); isBeyondFloats(y.Value) && !math.IsNaN(log.Value) {
			return numeric.WideExp(log, 1)
		}
		return e.widened(y)
	}
}

func isBeyondFloats(x float64) bool { return math.Abs(x) < 1e-305 || math.IsInf(x, 0) }

// wideValue returns that of a closed expression whose value x may have lost its digits, or else nil.
func (m *Machine) wideValue(e *Expr, x numeric.Bounded) *numeric.Wide {
	if !strays(x.Value) || math.IsNaN(x.Value) || e.Type.Kind != NumberKind {
		return nil
	}
	w := e.widened(x)
	if e.widens() {
		w = m.wide(e)()
	}
	if math.IsNaN(w.Narrow().Value) || w == numeric.Widen(x) && (x.Value == 0 || math.IsInf(x.Value, 0)) {
		return nil
	}
	return &w
}
