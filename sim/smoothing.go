package sim

import (
	"math"

	"github.com/mcvalidate/mcvalidate/internal/maths/numeric"
	"github.com/mcvalidate/mcvalidate/model"
)

// This file puts a draw's conditional expectation in place of the draw (Asmussen and Glynn 2007, chapter V).
// That takes the jumps out of an outcome, which are what holds Sobol' points back.

// smoothedIfBetter returns the smooth experiment if it pays, and otherwise the rough one.
func smoothedIfBetter(rough Experiment, technique string, reach float64, smooth setup) Experiment {
	rough.samplers = &samplerCache{}
	if smoothingPays(rough, smooth) {
		rough.technique, rough.Reach = joinTechniques(rough.technique, technique), reach
		rough.Setup = tracedBy(rough.Setup, smooth)
	}
	return rough
}

// smoothingPays reports whether a pilot finds a smoothing cheaper for the same precision. Where it
// leaves no chance at all it has become a formula, which is what the simulator is there to judge.
func smoothingPays(e Experiment, smooth setup) bool {
	const replications, noChance = 64, 1e-6 // a relative spread far above the tables' errors
	const headStart = 2                     // Sobol' points gain several times more on a continuous outcome
	const dearest = 4                       // where the guard sets the width, a smaller variance saves no replications
	before, ends := tryOut(e, replications)
	e.Setup = smooth
	after, alsoEnds := tryOut(e, replications)
	cost := after.drawsEach / before.drawsEach
	return ends && alsoEnds && math.Sqrt(after.variance) > noChance*math.Abs(after.meanReward) &&
		cost <= dearest && cost*after.variance < headStart*before.variance
}

// maySkipFirstLifetime says whether a history is worth playing without its first lifetime. It then explodes
// more often, which a large cap would make dear. With a cap of 1 nothing but the formula would be left.
func maySkipFirstLifetime(lifetime model.Law, ratio float64, maxFailures int) bool {
	return !isConstant(lifetime) && maxFailures != 1 && (ratio >= 1 || maxFailures <= 1000)
}

// fitChances tabulates the chance that a lifetime fits into what is left of a period, and the further
// periods that follow until one ends the cycle, as each does with the given chance.
func fitChances(lifetime model.Law, period, ends float64) *numeric.Table {
	const negligible = 1e-14
	low, high := ageOctaves(lifetime, period)
	return numeric.NewTable(func(room float64) (sum float64) {
		for goesOn := 1.0; ; room += period {
			fits := model.CDF(lifetime, room)
			sum += goesOn * ends * fits
			goesOn *= 1 - ends
			if goesOn*(1-fits) <= negligible*sum {
				return sum + goesOn*fits
			}
		}
	}, low, high)
}
