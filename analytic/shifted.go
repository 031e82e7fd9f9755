package analytic

import (
	"math"

	"github.com/mcvalidate/mcvalidate/internal/maths/laws"
	"github.com/mcvalidate/mcvalidate/internal/maths/numeric"
	"github.com/mcvalidate/mcvalidate/model"
)

// shiftedEpochs serves a lifetime that cannot be shorter than some shift. The n-th failure comes
// that of the unshifted law plus n shifts, each at its scale. Inverting the law as it is would put
// the start of G_n, where it is least smooth, in the middle of a Fourier series.
type shiftedEpochs struct {
	process
	shift     float64
	unshifted *inverter
}

// unshift is [laws.Unshifted] for a thinned law too.
func unshift(law model.Law) (unshifted model.Law, shift float64) {
	if t, ok := law.(thinned); ok {
		unshifted, shift = laws.Unshifted(t.Law)
		return thinned{unshifted, t.share}, shift
	}
	return laws.Unshifted(law)
}

// left returns what n shifts leave of a time, and how far rounding may have moved that.
func (e shiftedEpochs) left(n int, t float64) (left, rounding float64) {
	shifts := e.shift * geometric(e.ratio, n)
	growth := max(float64(n)*math.Log(e.ratio), 0) // the exponent in geometric
	return t - shifts, (4 + min(growth, 710)) * numeric.Epsilon * t
}

func (e shiftedEpochs) cdf(n int, t float64) bounded { return e.enclose(e.unshifted.cdf, n, t) }

func (e shiftedEpochs) fineCDF(n int, t float64) bounded { return e.enclose(e.unshifted.fineCDF, n, t) }

// enclose evaluates a CDF on both sides of the rounding, as it can be steep at its start.
func (e shiftedEpochs) enclose(cdf func(int, float64) bounded, n int, t float64) bounded {
	left, rounding := e.left(n, t)
	switch {
	case n == 1: // the difference of two floats is as good as exact
		return cdf(1, left)
	case left+rounding <= 0:
		return bounded{}
	}
	low, high := cdf(n, left-rounding), cdf(n, left+rounding)
	return bounded{(low.v + high.v) / 2, math.Abs(high.v-low.v)/2 + max(low.err, high.err)}
}

func (e shiftedEpochs) area(n int, end, width float64) bounded {
	left, rounding := e.left(n, end)
	if left+rounding <= 0 {
		return bounded{}
	}
	left = max(left, rounding)
	area := e.unshifted.area(n, left, min(width, left))
	area.err += 2 * rounding
	return area
}
