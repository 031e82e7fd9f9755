package special

import (
	"math"
	"slices"

	"github.com/mcvalidate/mcvalidate/internal/maths/numeric"
)

// This file encloses a function's values over a box of arguments.

// A shape is what is known of a function over all its domain.
type shape struct {
	// monotone says that it only rises or only falls along each argument, so that its extremes are at corners.
	monotone bool
	// domain is that of its first argument, and image holds all its values.
	domain, image numeric.Interval
}

var shapes = func() map[string]shape {
	all := map[string]shape{}
	add := func(s shape, names ...string) {
		for _, name := range names {
			all[name] = s
		}
	}
	entire, positive := numeric.Entire, numeric.NotNegative
	unit, signed := numeric.Between(0, 1), numeric.Between(-1, 1)
	add(shape{true, entire, entire}, "exp", "expm1", "atan", "sinh", "tanh", "erf", "erfc", "floor", "ceil", "round")
	add(shape{true, positive, entire}, "log", "ln", "log2", "log10")
	add(shape{true, positive, positive}, "sqrt", "e1", "beta")
	add(shape{true, numeric.Between(-1, math.Inf(1)), entire}, "log1p")
	add(shape{true, signed, entire}, "asin", "acos")
	add(shape{true, unit, entire}, "normal_quantile")
	add(shape{true, entire, unit}, "normal_cdf", "exponential_cdf", "gamma_cdf", "weibull_cdf", "lognormal_cdf",
		"poisson_cdf", "binomial_cdf", "gamma_p", "gamma_q", "beta_inc")
	add(shape{false, entire, unit}, "poisson_pmf", "binomial_pmf")
	add(shape{false, entire, positive}, "normal_pdf", "gamma_pdf")
	return all
}()

// Over returns an interval that holds the function's values for all arguments in a box.
func (f *Function) Over(box []numeric.Interval) numeric.Interval {
	if slices.ContainsFunc(box, numeric.Interval.IsEmpty) {
		return numeric.Empty
	}
	switch x := box[0]; f.Name {
	case "min", "max":
		return f.extremeOver(box)
	case "abs":
		return x.Abs()
	case "cosh":
		return f.atCorners(numeric.Entire, x.Abs())
	case "sin":
		return waveOver(x, math.Sin, math.Pi/2)
	case "cos":
		return waveOver(x, math.Cos, 0)
	case "mod":
		return f.modOver(x, box[1])
	case "pow":
		return f.powOver(x, box[1])
	}
	return f.shapeOver(box)
}

func (f *Function) shapeOver(box []numeric.Interval) numeric.Interval {
	s, known := shapes[f.Name]
	if !known {
		s = shape{false, numeric.Entire, numeric.Entire}
	}
	box = append([]numeric.Interval{box[0].Meet(s.domain)}, box[1:]...)
	switch isWide := func(x numeric.Interval) bool { return x.Low < x.High }; {
	case box[0].IsEmpty():
		return numeric.Empty
	case turns[f.Name] != nil && isWide(box[0]) && !slices.ContainsFunc(box[1:], isWide):
		return f.turningOver(s.image, box)
	case !s.monotone && slices.ContainsFunc(box, isWide):
		return s.image
	}
	values := f.atCorners(s.image, box...)
	values.Whole = values.Whole || len(f.Stepped) > 0 && len(box) == 1
	return values
}

// turns gives the one place where a function of a positive first argument turns, from its other arguments.
var turns = map[string]func(x []float64) float64{
	"lgamma":       func([]float64) float64 { return leastGammaAt },
	"gamma":        func([]float64) float64 { return leastGammaAt },
	"factorial":    func([]float64) float64 { return leastGammaAt - 1 },
	"normal_pdf":   func(x []float64) float64 { return x[1] },
	"gamma_pdf":    func(x []float64) float64 { return max(x[1]-1, 0) * x[2] },
	"poisson_pmf":  func(x []float64) float64 { return math.Floor(x[1]) },
	"binomial_pmf": func(x []float64) float64 { return min(math.Floor((x[1]+1)*x[2]), x[1]) },
}

const leastGammaAt = 1.4616321449683623

func (f *Function) turningOver(image numeric.Interval, box []numeric.Interval) numeric.Interval {
	x, others, values := box[0], make([]float64, len(box)), numeric.Empty
	if x.Low < 0 {
		return image
	}
	for i := range box {
		others[i] = box[i].Low
	}
	if len(f.Stepped) > 0 { // it is 0 between the whole numbers
		x, values = numeric.Between(math.Floor(x.Low), math.Ceil(x.High)), numeric.Point(0)
	}
	for _, at := range []float64{x.Low, x.High, min(max(turns[f.Name](others), x.Low), x.High)} {
		others[0] = at
		y := f.Apply(others)
		if math.IsNaN(y) {
			return image
		}
		values = values.With(y)
	}
	const rounding = 1e-9
	values.Whole = false
	return values.Hull(values.Scaled(1 + rounding)).Hull(values.Scaled(1 - rounding))
}

// atCorners returns the hull of the values at the corners, or the image if one of them has none.
func (f *Function) atCorners(image numeric.Interval, box ...numeric.Interval) numeric.Interval {
	values := numeric.Empty
	numeric.Corners(box, func(corner []float64) {
		if y := f.Apply(corner); math.IsNaN(y) {
			values = values.Hull(image)
		} else {
			values = values.With(y)
		}
	})
	values.Whole = values.Whole && values.Low == values.High
	return values
}

func (f *Function) extremeOver(box []numeric.Interval) numeric.Interval {
	values := box[0]
	for _, x := range box[1:] {
		low, high := f.Apply([]float64{values.Low, x.Low}), f.Apply([]float64{values.High, x.High})
		values = numeric.Interval{Low: low, High: high, Whole: values.Whole && x.Whole}
	}
	return values
}

// waveOver takes a sine or cosine, and one of the places where it is 1.
func waveOver(x numeric.Interval, wave func(float64) float64, crest float64) numeric.Interval {
	if !(x.High-x.Low < 2*math.Pi) {
		return numeric.Between(-1, 1)
	}
	values := numeric.Point(wave(x.Low)).With(wave(x.High))
	for turn := math.Ceil((x.Low - crest) / math.Pi); turn <= (x.High-crest)/math.Pi; turn++ {
		values = values.With(1 - 2*math.Abs(math.Mod(turn, 2)))
		if turn+1 == turn {
			return numeric.Between(-1, 1)
		}
	}
	return numeric.Between(values.Low, values.High)
}

func (f *Function) modOver(x, y numeric.Interval) numeric.Interval {
	values := y.With(0)
	if y.Low == y.High && math.Floor(x.Low/y.Low) == math.Floor(x.High/y.Low) && x.IsFinite() {
		values = f.atCorners(values, x, y)
	}
	values.Whole = x.Whole && y.Whole
	if values.Whole && y.Low > 0 {
		values.High = min(values.High, y.High-1)
	}
	return values
}

func (f *Function) powOver(x, y numeric.Interval) numeric.Interval {
	values := numeric.Empty
	if above := x.Meet(numeric.NotNegative); !above.IsEmpty() {
		values = f.atCorners(numeric.NotNegative, above, y)
	}
	if below := x.Negated().Meet(numeric.Positive); !below.IsEmpty() && math.Floor(y.High) >= y.Low {
		sizes := f.atCorners(numeric.NotNegative, below, y)
		if y.Low != y.High || math.Mod(y.Low, 2) == 0 {
			values = values.Hull(sizes)
		}
		if y.Low != y.High || math.Mod(y.Low, 2) != 0 {
			values = values.Hull(sizes.Negated())
		}
	}
	values.Whole = x.Whole && y.Whole && y.Low >= 0
	return values
}
