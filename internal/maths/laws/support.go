package laws

import (
	"math"
	"math/cmplx"
	"slices"

	"github.com/mcvalidate/mcvalidate/internal/words"
	"github.com/mcvalidate/mcvalidate/model"
)

// Support returns the least and the greatest value that a law can take.
func Support(law model.Law) (low, high float64) {
	switch l := law.(type) {
	case model.Constant:
		return float64(l), float64(l)
	case model.Uniform:
		return l.Low, l.High
	case model.Triangular:
		return l.Low, l.High
	case model.ShiftedWeibull:
		return l.Location, math.Inf(1)
	}
	return 0, math.Inf(1)
}

// Corners returns the points where the density may jump or have a kink, in ascending order.
func Corners(law model.Law) []float64 {
	low, high := Support(law)
	corners := []float64{low}
	if triangle, ok := law.(model.Triangular); ok {
		corners = append(corners, triangle.Mode)
	}
	if !math.IsInf(high, 1) {
		corners = append(corners, high)
	}
	return slices.Compact(corners)
}

// Range returns the values that a corner of a uniform or triangular law can take beside the others,
// and one that is well inside. It reports false for any other argument. A law that starts at 0 or
// later is taken for a time, and stays there.
func (s Spec) Range(argument string) (from, to, inside float64, confined bool) {
	i, last := words.Find(argument, s.Form.Arguments), len(s.Values)-1
	if i < 0 || s.Form.Arguments[last] != "high" {
		return 0, 0, 0, false
	}
	low, high := s.Values[0], s.Values[last]
	// Twice the least width that a system accepts.
	const narrowest = 2e-6
	switch i {
	case 0:
		to = min(s.Values[1], high-narrowest*math.Abs(high))
		if low < 0 || to <= 0 {
			from = min(low, to) - (high - low)
		}
	case last:
		from = max(s.Values[last-1], low+narrowest*math.Abs(low))
		return from, math.Inf(1), from + max(high-low, math.Abs(from)), true
	default:
		from, to = low, high
	}
	return from, to, (from + to) / 2, true
}

// Unshifted returns the law moved so that its support starts at 0, and where it started before.
func Unshifted(law model.Law) (unshifted model.Law, shift float64) {
	switch l := law.(type) {
	case model.Constant:
		return model.Constant(0), float64(l)
	case model.Uniform:
		return model.Uniform{High: l.High - l.Low}, l.Low
	case model.Triangular:
		return model.Triangular{Mode: l.Mode - l.Low, High: l.High - l.Low}, l.Low
	case model.ShiftedWeibull:
		return model.Weibull{Shape: l.Shape, Scale: l.Scale}, l.Location
	}
	return law, 0
}

// A Polygon is a density that is made of straight lines.
type Polygon []segment

// A segment is a stretch of a density, with its values at the two ends.
type segment struct{ from, to, start, end float64 }

// AsPolygon returns the density of a uniform or triangular law, and nil for any other.
func AsPolygon(law model.Law) Polygon {
	low, high := Support(law)
	height := 1 / (high - low)
	switch l := law.(type) {
	case model.Uniform:
		return Polygon{{low, high, height, height}}
	case model.Triangular:
		return Polygon{{low, l.Mode, 0, 2 * height}, {l.Mode, high, 2 * height, 0}}
	}
	return nil
}

// Laplace returns E exp(−sX).
func (p Polygon) Laplace(s complex128) (sum complex128) {
	for _, g := range p {
		width := g.to - g.from
		z := s * complex(width, 0)
		if real(s) < 0 { // from the other end, so that nothing overflows before the result does
			g, z = segment{g.to, g.from, g.end, g.start}, -z
		}
		falling, rising := rampTransforms(z)
		line := complex(g.start*width, 0)*falling + complex(g.end*width, 0)*rising
		sum += cmplx.Exp(-s*complex(g.from, 0)) * line
	}
	return sum
}

// rampTransforms returns the integrals over [0, 1] of (1 − u)e^(−zu) and of u·e^(−zu).
func rampTransforms(z complex128) (falling, rising complex128) {
	if math.Abs(real(z))+math.Abs(imag(z)) > 1 {
		far := cmplx.Exp(-z)
		flat := (1 - far) / z
		return (1 - flat) / z, (flat - far) / z
	}
	term := complex(0.5, 0) // (−z)^k / (k + 2)!, which is below rounding after 18 terms
	for k := 0.0; k < 18; k++ {
		falling += term
		rising += complex(k+1, 0) * term
		term *= z * complex(-1/(k+3), 0)
	}
	return falling, rising
}
