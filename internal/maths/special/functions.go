// Package special holds the functions that an expression may call. Each is right to about 1e-10
// of its value over its whole domain, or says that it cannot be.
package special

import (
	"math"
	"slices"
)

// A Function is one that an expression may call.
type Function struct {
	Name      string
	Arguments string // ends in "…" if there may be more
	Meaning   string
	// Cost is the work of a call, in steps of about one addition.
	Cost func(x []float64) float64
	// Apply is NaN outside the function's domain.
	Apply func(x []float64) float64
	// Beyond is asked when Apply gave NaN. It names the limit if the arguments are in the
	// domain, but past what can be computed. It is nil for most.
	Beyond func(x []float64) error
	// Stepped lists the arguments in which the function jumps.
	Stepped []int
	// Centre is a signed distance that is 0 at the function's peak, kink or steepest part.
	// It is nil for most.
	Centre func(x []float64) float64
}

// Usage shows a call, as in "pow(x, y)".
func (f Function) Usage() string { return f.Name + "(" + f.Arguments + ")" }

// Functions lists the functions.
var Functions = slices.Concat(elementary, higher, distributions)

func quick([]float64) float64 { return 12 }
func slow([]float64) float64  { return 150 }

// iterated is the cost of a series whose length grows as the root of a shape.
func iterated(shape float64) float64 { return 150 + 10*math.Sqrt(math.Abs(shape)) }

func of1(f func(a float64) float64) func([]float64) float64 {
	return func(x []float64) float64 { return f(x[0]) }
}

func of2(f func(a, b float64) float64) func([]float64) float64 {
	return func(x []float64) float64 { return f(x[0], x[1]) }
}

func of3(f func(a, b, c float64) float64) func([]float64) float64 {
	return func(x []float64) float64 { return f(x[0], x[1], x[2]) }
}

// at is the Centre of a function whose first argument matters most at a fixed point.
func at(point float64) func([]float64) float64 {
	return func(x []float64) float64 { return x[0] - point }
}

// atSecond is the Centre of a function whose first two arguments meet there.
func atSecond(x []float64) float64 { return x[0] - x[1] }

// within is the value if the arguments are in the function's domain, and otherwise NaN.
func within(domain bool, value float64) float64 {
	if !domain {
		return math.NaN()
	}
	return value
}

func whole(x float64) bool { return x == math.Floor(x) }
