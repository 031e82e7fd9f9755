package sim

import (
	"math"

	"github.com/mcvalidate/mcvalidate/internal/maths/laws"
)

// batchMeans takes long runs for a replication. Each has a warm-up
// of its own, so replications are independent. No warm-up is sure to be long
// enough, so one batch starts with all units working and one with the system
// down, and what they disagree by is reported as drift.
func (sh *shop) batchMeans() Experiment {
	regeneration := sh.regenerationState()
	warmUp := sh.warmUp(regeneration)
	e := Experiment{technique: "batch means", Setup: func(s *Stream) Replication {
		w, phases := sh.newWorkshop(s), s.Uniform()
		return func() (float64, float64) {
			w.reset()
			fromUp := w.batch(warmUp)
			w.reset()
			for len(w.underway) < min(sh.Crews, sh.DownAt()) {
				w.underway.push(phases.Next() * w.repairs.Next())
			}
			w.waiting = sh.DownAt() - len(w.underway)
			s.note(0, "a second batch starts with the system down")
			fromDown := w.batch(warmUp)
			drift := fromUp.reward - fromDown.reward
			s.drift, s.squaredDrift = s.drift+drift, s.squaredDrift+drift*drift
			return fromUp.reward + fromDown.reward, fromUp.length + fromDown.length
		}
	}}
	sh.allowForLongCycles(&e, regeneration)
	return e
}

func (w *workshop) batch(warmUp float64) passage {
	const batchOverWarmUp = 2
	w.run(warmUp, never, never)
	w.stream.note(w.now, "the warm-up ends, and the batch begins")
	w.passage = passage{}
	w.run((1+batchOverWarmUp)*warmUp, never, never)
	return w.passage
}

// warmUp is a time in which the shop should forget how it started.
func (sh *shop) warmUp(regeneration int) float64 {
	const (
		memories   = 15  // relaxation times, which leave about e^−15 of the start
		mostEvents = 5e5 // bounds the cost of one warm-up
	)
	logs, rest := sh.logStationaryWeights(), sh.levels[regeneration]
	var total, spread, climb, descent float64
	for x, l := range sh.levels {
		share, distance := math.Exp(logs[x]-logs[regeneration]), math.Abs(float64(x-regeneration))
		total, spread = total+share, spread+share*distance*distance
		if x < regeneration {
			climb += 1 / max(l.failureRate-l.repairRate, l.failureRate/distance)
		} else if x > regeneration {
			descent += 1 / max(l.repairRate-l.failureRate, l.repairRate/distance)
		}
	}
	eventRate, mean, long := rest.failureRate+rest.repairRate, sh.RepairTime.Mean(), laws.LengthBiasedMean(sh.RepairTime)
	memory := long + spread/total/eventRate*long/mean
	if busy := min(regeneration, sh.Crews); busy > 1 && regeneration <= sh.Crews {
		// Crews that start together stay in step until chance has spread them over a repair's length.
		idle := float64(sh.Crews-busy+1) / sh.levels[regeneration-1].failureRate
		memory += mean * mean * mean / (40 * (sh.RepairTime.Variance() + idle*idle))
	}
	return min(2*max(climb, descent)+memories*memory, mostEvents/eventRate)
}
