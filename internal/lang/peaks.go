package lang

import (
	"math"
	"slices"

	"github.com/mcvalidate/mcvalidate/internal/maths/laws"
	"github.com/mcvalidate/mcvalidate/model"
)

// A rate or a reward that flows along a curve has break points, as the body of an
// integral has. Here they need no search, since the curve's arguments move in straight lines.

// NextBreakPoint compiles the first time, beyond some wait from now, near which
// a curve may have a narrow peak or a jump. It is +Inf if the formula shows none.
func (m *Machine) NextBreakPoint(curve *Expr) func(wait float64) float64 {
	const mostTimes = 48
	var times []func() float64
	seen := map[*Expr]bool{}
	curve.Walk(func(e *Expr) bool {
		if seen[e] || !e.Has(Flows) || len(times) >= mostTimes {
			return false
		}
		seen[e] = true
		switch {
		case isLine(e):
			times = append(times, m.timeOf(e, func() float64 { return 0 }))
			return false
		case e.Op == Ask && e.Method.atTime && isLine(e.Args[len(e.Args)-1]) && e.Args[0].Closed() && !e.Args[0].Has(Flows):
			times = append(times, m.timesOfLaw(e.Args[0], e.Args[len(e.Args)-1])...)
		case e.Op == Apply && e.function.Centre != nil && isLine(e.Args[0]) &&
			!slices.ContainsFunc(e.Args[1:], func(a *Expr) bool { return a.Has(Flows) || !a.Closed() }):
			times = append(times, m.timeOf(e.Args[0], m.centre(e)))
		}
		return true
	})
	return func(wait float64) float64 {
		next, cause := math.Inf(1), m.cause
		for _, time := range times {
			if t := time(); t > wait && t < next {
				next = t
			}
		}
		m.cause = cause // a branch that is not taken may have no value
		return next
	}
}

func isLine(e *Expr) bool { return e.Has(Flows) && !e.Has(Curved) && e.Closed() }

// timeOf compiles how long a line takes to reach a level.
func (m *Machine) timeOf(line *Expr, level func() float64) func() float64 {
	value, slope := m.Compile(line), m.Compile(Slope(line))
	return func() float64 { return (level() - value.Value()) / slope.Value() }
}

// centre compiles the first argument at which a function has its middle.
func (m *Machine) centre(e *Expr) func() float64 {
	operands, values := make([]Operand, len(e.Args)), make([]float64, len(e.Args))
	for i, a := range e.Args {
		operands[i] = m.Compile(a)
	}
	return func() float64 {
		for i := 1; i < len(values); i++ {
			values[i] = operands[i].Value()
		}
		return -e.function.Centre(values)
	}
}

// timesOfLaw compiles when an age reaches the median of a law, and each of its corners.
func (m *Machine) timesOfLaw(law, age *Expr) (times []func() float64) {
	build, last, marks := m.Law(law), (*Law)(nil), []float64(nil)
	for i := range 1 + mostCorners {
		times = append(times, m.timeOf(age, func() float64 {
			if built := build(); built != last && built != nil {
				last, marks = built, append([]float64{model.Median(built.Law)}, laws.Corners(built.Law)...)
			}
			if i >= len(marks) {
				return math.NaN()
			}
			return marks[i]
		}))
	}
	return times
}
