package sim

import (
	"math"
	"slices"

	"github.com/mcvalidate/mcvalidate/internal/maths/laws"
	"github.com/mcvalidate/mcvalidate/internal/maths/numeric"
	"github.com/mcvalidate/mcvalidate/internal/maths/risks"
	"github.com/mcvalidate/mcvalidate/model"
)

// countsOverIntensity holds the paper's intensities against the latent risks.
// The risks alone decide what happens. The intensity of one kind of maintenance
// is only integrated along the way, and if it is right the integral has the
// same mean as the count.
func (w *wear) countsOverIntensity(plan schedule, preventive bool) func(*Stream) Replication {
	law := w.Lifetime
	if preventive && w.Policy == model.Independent {
		law = w.PMLifetime
	}
	integral := tabulateIntegral(law, w.Time, func(age float64) float64 {
		cm, pm := risks.Intensities(w.VirtualAge, age)
		if preventive {
			return pm
		}
		return cm
	})
	return func(s *Stream) Replication {
		l, total := w.newLife(s), 0.0
		l.observe = func(st sojourn) { total += integral.At(st.age+st.gap) - integral.At(st.age) }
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

// tabulateIntegral tabulates the integral from 0 of an intensity that follows
// a law's hazard. Between ages of nearly the same Λ it is smooth in log age, but for
// the law's corners.
func tabulateIntegral(law model.Law, oldest float64, intensity func(float64) float64) *numeric.Table {
	rule := numeric.NewRule(6)
	byLogAge := func(u float64) float64 { return intensity(math.Exp(u)) * math.Exp(u) }
	corners := laws.Corners(law)
	between := func(from, to float64) (sum float64) {
		for _, corner := range corners {
			if corner > from && corner < to {
				sum, from = sum+rule.Apply(byLogAge, math.Log(from), math.Log(corner)), corner
			}
		}
		return sum + rule.Apply(byLogAge, math.Log(from), math.Log(to))
	}
	const negligible = 1e-14 // the cumulative hazard before the first knot
	knots, values := []float64{max(law.InverseCumulativeHazard(negligible), 1e-300)}, []float64{0}
	for h := negligible; h < drawLimit && knots[len(knots)-1] < oldest; h *= 1.1 {
		last := len(knots) - 1
		knot := max(law.InverseCumulativeHazard(h), knots[last])
		knots, values = append(knots, knot), append(values, values[last]+between(knots[last], knot))
	}
	low, high := ageOctaves(law, oldest)
	return numeric.NewTable(func(age float64) float64 {
		i, _ := slices.BinarySearch(knots, age)
		if i == 0 {
			return 0
		}
		return values[i-1] + between(knots[i-1], age)
	}, low, high)
}
