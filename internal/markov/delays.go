package markov

import (
	"math"
	"slices"

	"github.com/mcvalidate/mcvalidate/internal/lang"
	"github.com/mcvalidate/mcvalidate/internal/maths/laws"
	"github.com/mcvalidate/mcvalidate/internal/system"
	"github.com/mcvalidate/mcvalidate/model"
)

// A delay is shift + scale × a draw from a law, kept between low and high. One with no law is fixed.
type delay struct {
	law                     model.Law
	scale, shift, low, high float64
}

func fixed(length float64) delay { return delay{low: length, high: length} }

func drawn(law model.Law) delay {
	low, high := laws.Support(law)
	return delay{law: law, scale: 1}.between(low, high)
}

func (d delay) between(low, high float64) delay {
	if low >= high {
		return fixed(high)
	}
	d.low, d.high = low, high
	return d
}

func (d delay) isEndless() bool { return math.IsInf(d.low, 1) }

// affine returns factor × the delay + term. The factor may not be negative.
func (d delay) affine(factor, term float64) delay {
	if d.law == nil || factor == 0 || math.IsInf(factor+term, 0) {
		return fixed(factor*d.typical() + term)
	}
	return delay{d.law, factor * d.scale, factor*d.shift + term, factor*d.low + term, factor*d.high + term}
}

func (d delay) typical() float64 {
	if d.law == nil {
		return d.low
	}
	return min(max(d.quantile(math.Ln2), d.low), d.high)
}

// quantile returns the time, before any cut, by which the cumulative hazard has come to h.
func (d delay) quantile(h float64) float64 { return d.shift + d.scale*d.law.InverseCumulativeHazard(h) }

// cumulativeHazard leaves out the cuts.
func (d delay) cumulativeHazard(t float64) float64 {
	return laws.CumulativeHazard(d.law, (t-d.shift)/d.scale)
}

// survival returns the chance that the delay is t or more.
func (d delay) survival(t float64) float64 {
	switch {
	case t <= d.low:
		return 1
	case t > d.high:
		return 0
	}
	return math.Exp(-d.cumulativeHazard(t))
}

// within returns the chance of the times from a to b that lie between the cuts.
func (d delay) within(a, b float64) float64 {
	if a < d.low || b > d.high || d.law == nil {
		return 0
	}
	before := d.cumulativeHazard(a)
	if math.IsInf(before, 1) {
		return 0
	}
	return -math.Exp(-before) * math.Expm1(before-d.cumulativeHazard(b))
}

// density is that just before t, where the law may end.
func (d delay) density(t float64) float64 {
	return laws.PDF(d.law, (t*(1-4*roundoff)-d.shift)/d.scale) / d.scale
}

// An atom is a length that a delay has with a chance above 0.
type atom struct{ length, chance float64 }

func (d delay) atoms() []atom {
	if d.law == nil {
		return []atom{{d.low, 1}}
	}
	var all []atom
	first, last := laws.Support(d.law)
	if d.low > d.shift+d.scale*first {
		all = append(all, atom{d.low, -math.Expm1(-d.cumulativeHazard(d.low))})
	}
	if d.high < d.shift+d.scale*last {
		all = append(all, atom{d.high, d.survival(d.high)})
	}
	return slices.DeleteFunc(all, func(a atom) bool { return a.chance < tiny })
}

// corners returns the finite times at which the law of the delay is not smooth.
func (d delay) corners() []float64 {
	all := []float64{d.low, d.high}
	if d.law != nil {
		for _, corner := range laws.Corners(d.law) {
			all = append(all, d.shift+d.scale*corner)
		}
	}
	slices.Sort(all)
	isOutside := func(t float64) bool { return t < d.low || t > d.high || math.IsInf(t, 1) }
	return slices.Compact(slices.DeleteFunc(all, isOutside))
}

// isOneDraw reports whether an expression is a [delay], once its coins are tossed.
func isOneDraw(e *lang.Expr) bool {
	if !e.Contains(lang.Draw) {
		return true
	}
	switch {
	case e.Op == lang.Draw:
		return !e.Args[0].Contains(lang.Draw)
	case e.Op == lang.If:
		return !e.Args[0].Contains(lang.Draw) && isOneDraw(e.Args[1]) && isOneDraw(e.Args[2])
	case e.Op == lang.Subtract || e.Op == lang.Divide:
		return isOneDraw(e.Args[0]) && !e.Args[1].Contains(lang.Draw)
	case e.Op == lang.Add || e.Op == lang.Multiply || (e.IsCallOf("min") || e.IsCallOf("max")) && len(e.Args) == 2:
		draw, other := drawFirst(e)
		return isOneDraw(draw) && !other.Contains(lang.Draw)
	}
	return false
}

func drawFirst(e *lang.Expr) (draw, other *lang.Expr) {
	if e.Args[0].Contains(lang.Draw) {
		return e.Args[0], e.Args[1]
	}
	return e.Args[1], e.Args[0]
}

func (x *explorer) compileLaw(draw *lang.Expr) func() model.Law {
	code := x.machine.Law(draw.Args[0])
	return func() model.Law {
		law := code()
		if law == nil {
			x.Fail(system.NotANumber(draw, x.machine))
		}
		return law.Law
	}
}

// compileDelay takes an expression for which isOneDraw holds.
func (x *explorer) compileDelay(e *lang.Expr) func() delay {
	switch {
	case !e.Contains(lang.Draw):
		length := x.number(e)
		return func() delay { return fixed(length()) }
	case e.Op == lang.Draw:
		law := x.compileLaw(e)
		return func() delay { return drawn(law()) }
	case e.Op == lang.If:
		test, then, otherwise := x.number(e.Args[0]), x.compileDelay(e.Args[1]), x.compileDelay(e.Args[2])
		return func() delay {
			if test() != 0 {
				return then()
			}
			return otherwise()
		}
	}
	draw, other := drawFirst(e)
	inner, operand := x.compileDelay(draw), x.number(other)
	return func() delay {
		d, y := inner(), operand()
		switch {
		case e.Op == lang.Add:
			return d.affine(1, y)
		case e.Op == lang.Subtract:
			return d.affine(1, -y)
		case e.IsCallOf("min"):
			return d.between(d.low, min(d.high, y))
		case e.IsCallOf("max"):
			return d.between(max(d.low, y), max(d.high, y))
		case y < 0:
			x.Fail(Obstacle{e.Errorf("it turns the sign of a draw, for which there is no exact value")})
		case e.Op == lang.Divide:
			y = 1 / y
		}
		return d.affine(y, 0)
	}
}
