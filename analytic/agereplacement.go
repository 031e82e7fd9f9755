package analytic

import (
	"math"

	"github.com/mcvalidate/mcvalidate/internal/maths/laws"
	"github.com/mcvalidate/mcvalidate/internal/maths/numeric"
	"github.com/mcvalidate/mcvalidate/model"
)

// ageReplacement is Shinde's eq. 18, with Ts − Tf where the paper prints Ts + Tf.
func ageReplacement(m model.AgeReplacement, q model.Quantity) Result {
	return replacementCycle(m).rate(q, m.Costs).result()
}

func replacementCycle(m model.AgeReplacement) cycle {
	failures := firstCDF(m.Lifetime, m.Age)
	pms := closedForm(model.Survival(m.Lifetime, m.Age))
	downtime := failures.times(m.RepairTime.Mean()).plus(pms.times(m.PMTime.Mean()))
	downtime.err += 1e-13 * downtime.v // for means found by quadrature
	return cycle{pms, failures, downtime, meanLifeUpTo(m.Lifetime, m.Age).plus(downtime)}
}

// meanLifeUpTo is the integral of the survival function from 0 to an age.
func meanLifeUpTo(lifetime model.Law, age float64) bounded {
	if laws.IsConstant(lifetime) {
		return bounded{v: min(age, lifetime.Mean())}
	}
	unshifted, shift := laws.Unshifted(lifetime)
	if shift > 0 {
		return meanLifeUpTo(unshifted, max(age-shift, 0)).plus(bounded{v: min(age, shift)})
	}
	// Each interval gets the accuracy of its own size, which a heavy tail needs.
	var sum bounded
	survival := func(t float64) float64 { return model.Survival(lifetime, t) }
	from, corners := 0.0, laws.Corners(lifetime)
	for hazard := 1.0; from < age && hazard <= 512; hazard *= 2 {
		to := min(lifetime.InverseCumulativeHazard(hazard), age)
		value, bound := numeric.IntegrateMonotone(survival, from, to, corners...)
		sum, from = sum.plus(bounded{value, bound + 1e-14*value}), to
		if value < 1e-18*sum.v {
			break
		}
	}
	return sum
}

// replacementSlope has the sign of the loss's derivative in the age, and is 0
// where rounding hides that. For availability its root is Shinde's eq. 19. It
// stays well defined at ages that hardly any system reaches, where the loss is flat.
func replacementSlope(m model.AgeReplacement, q model.Quantity) float64 {
	prices := model.Costs{Downtime: 1}
	if q == model.CostRate {
		prices = m.Costs
	}
	c, hazard := replacementCycle(m), m.Lifetime.Hazard(m.Age)
	longer := m.RepairTime.Mean() - m.PMTime.Mean()
	dearer := prices.Repair - prices.PM + prices.Downtime*longer
	loss := c.rate(model.CostRate, prices).v
	slope := min(hazard, math.MaxFloat64)*(dearer-loss*longer) - loss
	if math.Abs(slope) <= 1e-10*loss {
		return 0
	}
	return max(min(slope/loss, 1e10), -1e10)
}
