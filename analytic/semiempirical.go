package analytic

import (
	"math"

	"github.com/mcvalidate/mcvalidate/model"
)

// semiEmpirical is Braglia's (1996) eq. 20 for τ*_k, which weighs eqs 18 and 19.
func (b braglia) semiEmpirical(k int) float64 {
	hazard, _ := b.Lifetime.(model.LinearHazard)
	alpha, beta, t := hazard.Alpha, hazard.Beta, b.Period
	steady := constantHazardRepair(float64(k), t, b.tau)
	rising := risingHazardRepair(float64(k), t, b.tau, beta)
	return (alpha*steady + beta*t*rising) / (alpha + beta*t)
}

// constantHazardRepair is eq. 18. Its two branches meet at the smaller root of
// X = k e^X / (2k + 2). Beyond k = 2 there is none, and the exponential holds throughout.
func constantHazardRepair(k, t, tau float64) float64 {
	left := t - (k-1)*tau
	if k <= 2 {
		X := 0.0
		for range 100 {
			X = k / (2*k + 2) * math.Exp(X)
		}
		if left < k*tau/(2*X) {
			return left / (k + 1)
		}
	}
	return tau * math.Exp(-k*tau/(2*left))
}

// risingHazardRepair is eq. 19. Its 10, 15 and 0.3 hide a unit of time.
func risingHazardRepair(k, t, tau, beta float64) float64 {
	left := t - (k-1)*tau
	C := 1 + 2*k/9*(beta-0.3)*math.Exp(-t/15)
	if t < (2*k-0.5)*tau {
		return C * left / (2*k + 1)
	}
	return C * tau * math.Exp(2.0/3) / 2 * math.Exp(-(2*k+1)*tau/(3*left)*math.Exp(-(2*t-(4*k-1)*tau)/10))
}

func (b braglia) strays(k int) bool {
	last := b.semiEmpirical(k)
	return last < 0 || last > b.tau
}

// meanLastRepair is the last sum of eq. 11. It reports whether a term that matters leaves [0, τ].
func (b braglia) meanLastRepair() (sum bounded, strays bool) {
	atLeast := func(k int) bounded { return b.cdf(k, b.Period-float64(k-1)*b.tau) }
	last := fitting(b.Period, b.tau)
	first, skipped := fullTerms(atLeast, 1, last)
	for k := max(first, 1); k <= last; k++ {
		chance := b.chance(k)
		if chance.v > 0 {
			sum = sum.plus(chance.times(b.semiEmpirical(k)))
			strays = strays || chance.v > 1e-6 && b.strays(k)
			sum.err += closedForm(chance.v * b.semiEmpirical(k)).err
		}
		if atLeast(k).v < 1e-18 {
			break
		}
	}
	sum.err += skipped * b.tau
	return sum, strays
}

func (b braglia) semiEmpiricalWarnings(strays bool) []string {
	var warnings []string
	if hazard, _ := b.Lifetime.(model.LinearHazard); hazard.Beta > 0 {
		warnings = append(warnings, "Braglia's eq. 19 has constants with a hidden time unit: "+
			"the same system in another unit gives another answer")
	}
	if strays {
		warnings = append(warnings, "the semi-empirical last repair lies outside 0 to repair_time here; it is used as it is")
	}
	return warnings
}
