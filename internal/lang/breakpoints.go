package lang

import (
	"math"
	"slices"

	"github.com/mcvalidate/mcvalidate/internal/maths/laws"
	"github.com/mcvalidate/mcvalidate/internal/maths/numeric"
	"github.com/mcvalidate/mcvalidate/model"
)

// No rule that only samples a function can find a narrow peak far from 0. But
// the formula shows where to look: where a difference changes sign, a
// comparison turns, or an argument passes the middle of a law.

// mostCorners are those of the triangular law.
const mostCorners = 3

// break points compiles the search for those places in the body of an integral or a series.
func (m *Machine) breakPoints(binder *Expr) func(from, to float64) []float64 {
	const mostSwitches, costly = 48, 200
	finder := switchFinder{Machine: m, x: m.local(binder.Slot), slot: binder.Slot, seen: map[*Expr]bool{}}
	binder.Args[2].Walk(func(e *Expr) bool {
		if len(finder.switches) < mostSwitches && e.Size < costly && !finder.seen[e] {
			finder.seen[e] = true
			finder.add(e)
		}
		return e.outermost != closed
	})
	return func(from, to float64) (found []float64) {
		cause := m.cause
		for _, g := range finder.switches {
			found = append(found, numeric.Zeros(g, from, to)...)
		}
		m.cause = cause
		return found
	}
}

// A switchFinder collects functions of x whose zeros are break points.
type switchFinder struct {
	*Machine
	x        *numeric.Bounded
	slot     int
	seen     map[*Expr]bool
	switches []func(x float64) float64
}

// usable reports whether expressions move with x, and can be computed cheaply from outside the body.
func (f *switchFinder) usable(args ...*Expr) bool {
	moves, plain := false, true
	for _, a := range args {
		a.Walk(func(e *Expr) bool {
			moves = moves || e.Op == Local && e.Slot == f.slot
			plain = plain && !e.Op.binds() && e.Op != Call &&
				(e.Op != Local || e.Slot <= f.slot) &&
				(e.Op != Ask || !e.Method.Numerical)
			return plain
		})
	}
	return moves && plain
}

// watch adds a function of the values of expressions.
func (f *switchFinder) watch(args []*Expr, g func(values []float64) float64) func(float64) float64 {
	operands, values, steps := make([]Operand, len(args)), make([]float64, len(args)), 1
	for i, a := range args {
		operands[i] = f.Compile(a)
		steps += a.Size
	}
	at := func(x float64) float64 {
		f.Meter.Spend(float64(steps))
		*f.x = numeric.Bounded{Value: x}
		for i := range operands {
			values[i] = operands[i].Value()
		}
		if slices.ContainsFunc(values, math.IsNaN) {
			return math.NaN()
		}
		return g(values)
	}
	f.switches = append(f.switches, at)
	return at
}

func (f *switchFinder) add(e *Expr) {
	if e.Op == Ask {
		f.addLaw(e)
	}
	if e.Op == Ask || !f.usable(e.Args...) {
		return
	}
	switch {
	case e.Op == Add:
		f.watch(e.Args, func(x []float64) float64 { return x[0] + x[1] })
	case e.Op == Subtract || e.Op == Less || e.Op == AtMost:
		f.watch(e.Args, func(x []float64) float64 { return x[0] - x[1] })
	case e.Op == Apply && e.function.Name == "exp": // its scale, and its peak
		excess := f.watch(e.Args, func(x []float64) float64 { return x[0] + 1 })
		const step = 1e-7
		f.switches = append(f.switches, func(x float64) float64 {
			if rise := excess(x*(1+step)) - excess(x); rise != 0 {
				return rise
			}
			return math.NaN()
		})
	case e.Op == Apply && e.function.Centre != nil:
		f.watch(e.Args, e.function.Centre)
	}
}

func (f *switchFinder) addLaw(e *Expr) {
	law := e.Args[0]
	inputs := slices.Concat(law.Args, e.Args[1:])
	if !e.Method.atTime || !f.usable(inputs...) {
		return
	}
	build, last, marks := f.lawBuilder(law), (*Law)(nil), []float64(nil)
	for i := range 1 + mostCorners {
		if law.Op == FixedLaw && i > len(laws.Corners(law.Law.Law)) {
			return
		}
		f.watch(inputs, func(x []float64) float64 {
			if built := build(x[:len(law.Args)]); built != last && built != nil {
				last, marks = built, append([]float64{model.Median(built.Law)}, laws.Corners(built.Law)...)
			}
			if i >= len(marks) {
				return math.NaN()
			}
			if len(e.Args) > 2 { // the sum of so many draws
				return x[len(x)-1] - x[len(x)-2]*marks[i]
			}
			return x[len(x)-1] - marks[i]
		})
	}
}
