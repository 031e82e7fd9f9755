// Package risks gives the competing risks of a virtual-age system as
// intensities of its virtual age (Dijoux, Doyen and Gaudoin, eqs 3–5, 9 and 10).
// Formulas and likelihoods build on them. The simulator draws from the latent
// risks instead, and calls these only to hold them against its counts.
package risks

import (
	"math"

	"github.com/mcvalidate/mcvalidate/internal/maths/numeric"
	"github.com/mcvalidate/mcvalidate/model"
)

// Intensities returns the rates of CM and of PM at a virtual age. Planned PMs have none.
func Intensities(m model.VirtualAge, age float64) (cm, pm float64) {
	hazard, q := m.Lifetime.Hazard(age), m.PMShare
	switch m.Policy {
	case model.Independent:
		return hazard, m.PMLifetime.Hazard(age)
	case model.Proportional:
		return (1 - q) * hazard, q * hazard
	case model.LangsethLindqvist:
		h := m.Lifetime.CumulativeHazard(age)
		rate := hazard / Unforestalled(q, h)
		// E₁ is infinite at 0, where the product below would be NaN.
		return (1 - q) * rate, q * rate * numeric.ScaledE1(max(h, math.SmallestNonzeroFloat64))
	default:
		return hazard, 0
	}
}

// Cumulative returns the integral of both intensities from age 0, which is
// −log P(no random maintenance by that age).
func Cumulative(m model.VirtualAge, age float64) float64 {
	h := m.Lifetime.CumulativeHazard(age)
	switch m.Policy {
	case model.Independent:
		return h + m.PMLifetime.CumulativeHazard(age)
	case model.LangsethLindqvist:
		if h > 0 && h < 1 {
			return h - math.Log1p(-m.PMShare*h*numeric.ScaledE1(h))
		}
		return h - math.Log(Unforestalled(m.PMShare, h))
	default:
		return h
	}
}

// Unforestalled is the chance, under Langseth and Lindqvist's policy with
// share q, that no PM has come by cumulative hazard h given that no failure
// has. It is the paper's e^−Λ − qΛE₁(Λ) times e^Λ, in a form that does not cancel.
func Unforestalled(q, h float64) float64 { return 1 - q + q*numeric.ScaledE2(h) }
