package sim

import (
	"math"
	"slices"

	"github.com/mcvalidate/mcvalidate/internal/numeric"
	"github.com/mcvalidate/mcvalidate/internal/risks"
)

// countsOverIntensity holds the paper's intensities against the latent risks.
// The risks alone decide what happens. The intensity of one kind of maintenance
// is only integrated along the way, and if it is right the integral has the
// same mean as the count.
func (w *wear) countsOverIntensity(plan schedule, preventive bool) func(*Stream) Replication {
	low, high := ageOctaves(w.Lifetime, w.Time)
	integral := tabulateIntegral(func(age float64) float64 {
		cm, pm := risks.Intensities(w.VirtualAge, age)
		if preventive {
			return pm
		}
		return cm
	}, low-8, high)
	return func(s *Stream) Replication {
		l, total := w.newLife(s), 0.0
		l.observe = func(st stretch) { total += integral.At(st.age+st.gap) - integral.At(st.age) }
		return func() (float64, float64) {
			total = 0
			pms, failures := l.play(plan)
			if preventive {
				return float64(pms), total
			}
			return float64(failures), total
		}
	}
}

// tabulateIntegral tabulates the integral of f from 0, where f may be infinite.
func tabulateIntegral(f func(float64) float64, low, high int) *numeric.Table {
	fromZero := func(x float64) float64 {
		if x <= 0 {
			return 0
		}
		const deepest = -700
		top := math.Log(x)
		value, _ := numeric.Integrate(func(u float64) float64 { return f(math.Exp(u)) * math.Exp(u) },
			deepest, max(top-40, deepest), max(top-4, deepest), top)
		return value
	}
	knots, values := []float64{math.Ldexp(1, low)}, []float64{fromZero(math.Ldexp(1, low))}
	exact := func(x float64) float64 {
		i, _ := slices.BinarySearch(knots, x)
		if i == 0 {
			return fromZero(x)
		}
		part, _ := numeric.Integrate(f, knots[i-1], x)
		return values[i-1] + part
	}
	for exponent := low + 1; exponent <= high; exponent++ {
		knot := math.Ldexp(1, exponent)
		values = append(values, exact(knot))
		knots = append(knots, knot)
	}
	return numeric.NewTable(exact, low, high)
}
