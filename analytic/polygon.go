package analytic

import (
	"math"
	"slices"

	"github.com/mcvalidate/mcvalidate/internal/maths/laws"
	"github.com/mcvalidate/mcvalidate/internal/maths/numeric"
	"github.com/mcvalidate/mcvalidate/model"
)

// polygonTransform is that of a [model.Polygonal] law that starts at 0. Its corners need so
// many terms that only a closed form is fast enough.
type polygonTransform laws.Polygon

func (p polygonTransform) along(damping, step float64, count int) (row, float64) {
	r := row{values: make([]complex128, count), logScale: -1e12}
	total := real(laws.Polygon(p).Laplace(complex(damping, 0)))
	if !(total > 0) { // the lifetime's scale overflowed
		return r, 0
	}
	r.logScale = math.Log(total)
	for k := range r.values {
		value := laws.Polygon(p).Laplace(complex(damping, float64(k)*step))
		r.values[k] = complex(real(value)/total, imag(value)/total)
	}
	return r, 150 * float64(count*len(p))
}

// cubicRule is exact for a straight density times a quadratic CDF.
var cubicRule = numeric.NewRule(2)

// secondCDF returns G_2(t) for a polygonal density. Its second derivative jumps, and near such a
// point the Fourier series would stall at about 1e-8.
func secondCDF(lifetime model.Law, ratio, t float64) bounded {
	// The integral runs over the shorter of the two lifetimes, so that the other's argument is
	// not what remains of a cancellation.
	short, long := min(ratio, 1), max(ratio, 1)
	corners := laws.Corners(lifetime)
	breaks := slices.Clone(corners)
	for _, corner := range corners {
		breaks = append(breaks, min(max((t-long*corner)/short, corners[0]), corners[len(corners)-1]))
	}
	slices.Sort(breaks)
	sum := 0.0
	for i := 1; i < len(breaks); i++ {
		if breaks[i] > breaks[i-1] {
			sum += cubicRule.Apply(func(x float64) float64 {
				return laws.PDF(lifetime, x) * model.CDF(lifetime, (t-short*x)/long)
			}, breaks[i-1], breaks[i])
		}
	}
	return closedForm(sum).upTo(1)
}
