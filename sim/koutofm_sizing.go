package sim

import (
	"math"
	"slices"

	"github.com/mcvalidate/mcvalidate/internal/maths/laws"
	"github.com/mcvalidate/mcvalidate/model"
)

// This file sizes up the shop from its rates. That picks a method
// and widens intervals. It enters no estimate.

// logStationaryWeights returns the logarithm of the levels' shares of time, up to a constant.
func (sh *shop) logStationaryWeights() []float64 {
	logs := make([]float64, len(sh.levels))
	for x := 1; x < len(logs); x++ {
		logs[x] = logs[x-1] + math.Log(sh.levels[x-1].failureRate/sh.levels[x].repairRate)
	}
	return logs
}

// regenerationState is the level at which cycles begin: all units working, unless that
// hardly ever returns.
func (sh *shop) regenerationState() int {
	const hardlyEver = 100 // times less likely than the likeliest level
	logs := sh.logStationaryWeights()
	if sh.quantity == model.MTTF { // the first resting place on the way up
		for x := 1; x < len(logs); x++ {
			if logs[x] < logs[x-1] {
				logs = logs[:x]
			}
		}
		if len(logs) == len(sh.levels) {
			return 0
		}
	}
	if top := slices.Max(logs); top > math.Log(hardlyEver) {
		return slices.Index(logs, top)
	}
	return 0
}

// mostVisited is the level whose cycles take the fewest steps.
func (sh *shop) mostVisited() int {
	logs := sh.logStationaryWeights()
	for x, l := range sh.levels {
		logs[x] += math.Log(l.failureRate + l.repairRate)
	}
	return slices.Index(logs, slices.Max(logs))
}

// climbChance is roughly the chance that a cycle from the regeneration state reaches the target.
func (sh *shop) climbChance(regeneration int) float64 {
	chance := 1.0
	for x := regeneration + 1; x < sh.target; x++ {
		chance *= min(sh.levels[x].failureRate/sh.levels[x].repairRate, 1)
	}
	return chance
}

// missionChance is roughly the chance that the system is down at the horizon, or for its reliability by then.
func (sh *shop) missionChance() float64 {
	chance := sh.levels[0].failureRate * sh.Time
	if sh.quantity == model.PointAvailability {
		chance = min(chance, sh.levels[0].failureRate/sh.levels[sh.target].repairRate)
	}
	for x, l := range sh.levels[1:sh.target] {
		chance *= min(l.failureRate/max(l.repairRate, float64(x+2)/sh.Time), 1)
	}
	return chance
}

// returnTime is roughly how long the way to the regeneration state takes from the farther end.
func (sh *shop) returnTime(regeneration int) float64 {
	var up, down, step float64
	for _, l := range sh.levels[:regeneration] {
		step = (1 + l.repairRate*step) / l.failureRate
		up += step
	}
	step = 0
	for _, l := range slices.Backward(sh.levels[regeneration+1:]) {
		step = (1 + l.failureRate*step) / l.repairRate
		down += step
	}
	return min(max(up, down*laws.LengthBiasedMean(sh.RepairTime)/sh.RepairTime.Mean()), 1e100)
}

// allowForLongCycles makes an experiment's interval leave room for a cycle that strays to the far end.
func (sh *shop) allowForLongCycles(e *Experiment, regeneration int) {
	if sh.quantity == model.MTTF {
		return
	}
	top := sh.levels[sh.DownAt()]
	e.longest = sh.returnTime(regeneration)
	e.Reach = e.longest*max(top.rewardRate, 1-top.onEntry) + top.onEntry*max(e.longest*top.repairRate, 1)
}

// boundWeights states the most that a biased cycle yields: a weight, times a
// reward unless the cycle ends at the target.
func (sh *shop) boundWeights(e *Experiment, weight, reward float64) {
	if sh.quantity == model.MTTF {
		e.longest, e.Reach = weight, laws.LengthBiasedMean(sh.RepairTime)
	} else {
		e.Reach = weight * reward
	}
}
