package sim

import (
	"math"

	"github.com/mcvalidate/mcvalidate/model"
)

// climbsDirectly reports whether the target is mostly reached by a few failures
// with no repair between them. That is the way that biasing on the calendar
// favours. Elsewhere its weights scatter so widely that a sample can miss those that matter.
func (sh *shop) climbsDirectly() bool {
	const longest = 12
	for x := 1; x < sh.target; x++ {
		if float64(sh.target-x)*sh.levels[x].failureRate > sh.levels[x].repairRate {
			return false
		}
	}
	return sh.target <= longest
}

// longRepairs returns the law of repairs on the way up, or nil if they are
// constant. A system fails when failures pile up during a repair, and the
// chance of k of them grows as the repair's length to the k-th power.
func (sh *shop) longRepairs() *biasedLaw {
	if isConstant(sh.RepairTime) {
		return nil
	}
	power := 1 + float64(max(sh.target-sh.Crews-1, 0))/float64(sh.Crews)
	pileUp := sh.levels[1].failureRate / power
	return slice(sh.RepairTime, model.Median(sh.RepairTime)/100).biased(func(z float64) float64 {
		return -power * math.Log1p(1/(pileUp*z))
	}, 0.1)
}

// climb plays a cycle in which the next failure tends to come before the next
// repair ends, until the target is reached.
func (w *workshop) climb(coins *Source, repairs *biasedLaw, stop int) passage {
	weight := 1.0
	w.drawRepair = func() float64 {
		if repairs == nil || w.failed() >= w.target {
			return w.repairs.Next()
		}
		time, ratio := repairs.draw(coins)
		weight *= ratio
		return time
	}
	w.reset()
	for w.step(math.Inf(1)); w.failed() > 0 && w.failed() < w.target; w.step(math.Inf(1)) {
		weight *= w.hurryFailure(coins)
	}
	w.drawRepair = nil
	switch w.failed() {
	case 0:
		return passage{}
	case stop:
	default:
		w.run(math.Inf(1), 0, never)
	}
	return passage{reward: w.reward, reached: weight}
}

// hurryFailure decides afresh whether and when a failure comes before the next
// repair ends, and returns the likelihood ratio of that.
func (w *workshop) hurryFailure(coins *Source) float64 {
	l, needed := w.levels[w.failed()], float64(w.target-w.failed())
	window := l.failureRate * (w.underway[0] - w.now) // in hazard
	chance := -math.Expm1(-window)
	bias := min(max(chance, l.repairRate/(l.repairRate+needed*l.failureRate)), 0.95)
	if bias <= chance || window == 0 {
		return 1
	}
	if coins.Next() >= bias {
		w.exposure = math.Inf(1) // step draws it afresh
		return (1 - chance) / (1 - bias)
	}
	// Where more failures must fit into the window, this one comes early in it.
	pace := max(1, bias*(needed-1)/window)
	inWindow := -math.Expm1(-pace * window)
	w.exposure = -math.Log1p(-coins.Next()*inWindow) / pace
	return math.Exp((pace-1)*w.exposure) * inWindow / (pace * bias)
}
