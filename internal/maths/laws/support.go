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
	if confined, ok := law.(model.Confined); ok {
		return confined.Support()
	}
	return 0, math.Inf(1)
}

// Corners returns the points where the CDF or the density may jump or have a kink, in ascending order.
func Corners(law model.Law) []float64 {
	low, high := Support(law)
	corners := append([]float64{low}, atoms(law)...)
	if piecewise, ok := law.(model.Piecewise); ok {
		corners = append(corners, piecewise.Corners()...)
	}
	if !math.IsInf(high, 1) {
		corners = append(corners, high)
	}
	slices.Sort(corners)
	return slices.Compact(corners)
}

func atoms(law model.Law) []float64 {
	if atomic, ok := law.(model.Atomic); ok {
		return atomic.Atoms()
	}
	return nil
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
	if shifted, ok := law.(model.Shifted); ok {
		return shifted.Unshifted()
	}
	return law, 0
}

// A Polygon is a density that is made of straight lines.
type Polygon []segment

// A segment is a straight piece of a density, with its values at the two ends.
type segment struct{ from, to, start, end float64 }

// AsPolygon returns the density of a [model.Polygonal] law, and nil for any other.
func AsPolygon(law model.Law) Polygon {
	polygonal, ok := law.(model.Polygonal)
	if !ok {
		return nil
	}
	corners, densities := polygonal.Corners(), polygonal.CornerDensities()
	p := make(Polygon, len(corners)-1)
	for i := range p {
		p[i] = segment{corners[i], corners[i+1], densities[i], densities[i+1]}
	}
	return p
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
