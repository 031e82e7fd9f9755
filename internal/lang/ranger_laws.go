package lang

import (
	"math"
	"slices"

	"github.com/mcvalidate/mcvalidate/internal/maths/laws"
	"github.com/mcvalidate/mcvalidate/internal/maths/numeric"
	"github.com/mcvalidate/mcvalidate/model"
)

// This file gives the ranges of draws, of the functions of laws, and of the items of lists.

func (r *Ranger) lookedUp(e *Expr) numeric.Interval {
	switch e.Op {
	case Chance:
		p := r.Of(e.Args[0])
		return possibly(p.Low < 1, p.High > 0)
	case Item:
		values := numeric.Empty
		for _, item := range r.items(e) {
			values = values.With(item.Number)
		}
		return values
	case Draw:
		return r.overLaws(e.Args[0], r.Draw)
	}
	return r.answer(e)
}

// places returns the first and the last place in a list, counted from 0, that an Item may read.
func (r *Ranger) places(e *Expr) (first, last int) {
	index := r.quietly(e.Args[0])
	low, count := WholeNumbers(max(index.Low, 1), min(index.High, float64(len(e.List.Items))))
	if !(count > 0) {
		return 0, -1
	}
	return int(low) - 1, int(low+count) - 2
}

func (r *Ranger) items(e *Expr) []Value {
	r.Of(e.Args[0])
	first, last := r.places(e)
	return e.List.Items[first : last+1]
}

// overLaws returns the hull of a range over all laws that an expression may give. The range must move one
// way with each argument of a written law, as a quantile does.
func (r *Ranger) overLaws(law *Expr, of func(model.Law) numeric.Interval) numeric.Interval {
	values := numeric.Empty
	switch law.Op {
	case FixedLaw:
		return of(law.Law.Law)
	case ConstantLaw:
		return r.Of(law.Args[0])
	case Item:
		for _, item := range r.items(law) {
			values = values.Hull(of(item.AsLaw().Law))
		}
		return values
	}
	if standard, scaling, ok := law.ScaleFamily(); ok {
		scale := r.Of(scaling.By).Meet(numeric.NotNegative)
		if scaling.Divides {
			return of(standard).Over(scale)
		}
		return of(standard).Times(scale)
	}
	box, spec := r.all(law.Args), law.Spec
	numeric.Corners(box, func(corner []float64) {
		spec.Values = slices.Clone(corner)
		if built, err := spec.Law(""); err == nil {
			values = values.Hull(of(built))
			return
		}
		// A law is a mistake at this corner, and next to it is anything from 0 to its arguments.
		for _, x := range corner {
			values = values.With(0).With(x)
		}
	})
	if values.Whole = false; values.Is(0) {
		return numeric.NotNegative
	}
	return values
}

func (r *Ranger) answer(e *Expr) numeric.Interval {
	law, image := e.Args[0], numeric.NotNegative
	switch e.Method.Name {
	case "cdf", "survival":
		image = numeric.Between(0, 1)
	case "quantile":
		p := r.Of(e.Args[1]).Meet(numeric.Between(0, 1))
		return r.overLaws(law, func(law model.Law) numeric.Interval {
			// Floats stop short of 1, as draws stop short of infinity.
			most := min(laws.Quantile(law, p.High), r.Draw(law).High)
			return numeric.Between(min(laws.Quantile(law, p.Low), most), max(most, laws.Quantile(law, p.Low)))
		})
	case "mean":
		return r.overLaws(law, func(law model.Law) numeric.Interval { return numeric.Point(law.Mean()) })
	case "hazard", "pdf", "cumulative_hazard":
	default:
		return numeric.Entire
	}
	x := r.Of(e.Args[1])
	if law.Op != FixedLaw || x.IsEmpty() {
		return image
	}
	at := func(x float64) float64 {
		y, _ := e.Method.answer(nil, law.Law, []float64{x}) // these methods never fail
		return y.Value
	}
	values := numeric.Point(at(x.Low)).With(at(x.High))
	if e.Method.Name == "hazard" || e.Method.Name == "pdf" {
		values = values.Hull(turningValues(law.Law.Law, x, at))
	}
	if values.IsEmpty() {
		return image
	}
	return numeric.Between(values.Low, values.High)
}

// turningValues covers the peaks and troughs of a hazard or a density within a range of times. It reads them at
// the law's corners and at its quantiles, in steps of a factor of two in the cumulative hazard.
func turningValues(law model.Law, within numeric.Interval, at func(float64) float64) numeric.Interval {
	// No law's hazard or density passes its neighbours on that grid by more than this factor.
	const lowest, highest, overshoot = -40, 9, 2
	values, times := numeric.Empty, laws.Corners(law)
	for power := lowest; power <= highest; power++ {
		times = append(times, law.InverseCumulativeHazard(math.Ldexp(1, power)))
	}
	slices.Sort(times)
	heights := make([]float64, len(times))
	for i, t := range times {
		heights[i] = at(t)
		if within.Holds(t) {
			values = values.With(heights[i])
		}
	}
	for i := 1; i+1 < len(times); i++ {
		before, y, after := heights[i-1], heights[i], heights[i+1]
		if (y-before)*(after-y) < 0 && times[i-1] < within.High && times[i+1] > within.Low {
			values = values.With(y * overshoot).With(y / overshoot)
		}
	}
	return values
}
