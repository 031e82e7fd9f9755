package splitting

import (
	"math"

	"github.com/mcvalidate/mcvalidate/internal/gsmp"
)

// A race is the decision of which clock rings first within a slice of time. It has a choice for each clock with
// a hazard, and a last one for none.
type race struct {
	*engine
	all     []gsmp.Runner
	runners []*gsmp.Runner // those with a hazard
	hazards []float64      // that they build up in the slice
	shares  []float64
	// steady is the total rate of the runners that keep theirs, and ages says that there are others.
	steady float64
	ages   bool
	// window is the time until the next deadline, and length that of the slice.
	window, length, horizon float64
}

// line lists the runners of the history as it stands.
func (r *race) line(horizon float64) {
	r.all, r.runners, r.steady, r.ages = r.h.Runners(r.all[:0]), r.runners[:0], 0, false
	for i := range r.all {
		switch runner := &r.all[i]; {
		case runner.Pacing == gsmp.Deadline || runner.Pacing == gsmp.Steady && runner.Rate == 0:
			continue
		case runner.Pacing == gsmp.Steady:
			r.steady += runner.Rate
		default:
			r.ages = true
		}
		r.runners = append(r.runners, &r.all[i])
	}
	r.horizon, r.window = horizon, r.h.Window(horizon)
	r.length = r.window
}

// typical is a finite time on the scale of what happens next.
func (r *race) typical() float64 {
	if time := min(r.length, 1/r.steady); time > 0 && !math.IsInf(time, 1) {
		return time
	}
	return max(r.h.Now(), 1)
}

// within returns a time, up to the limit, in which a runner builds up at most a hazard, and not far less.
func (r *race) within(runner *gsmp.Runner, hazard, limit float64) float64 {
	if runner.Pacing != gsmp.Varying {
		return runner.Wait(hazard, limit)
	}
	const longest = 1e200 // by which a rate has died away
	time := min(limit, r.typical())
	for time < limit && time < longest && runner.Hazard(time) < hazard/4 {
		time = min(4*time, limit)
	}
	for runner.Hazard(time) > hazard && time > 1/longest {
		time /= 2
	}
	return time
}

// cut ends the slice where a history would leave its cell, and returns the cell's key.
func (r *race) cut(k key, limit, resolution float64) key {
	if len(r.runners) == 0 { // nothing is left to chance before the deadline
		limit = math.Inf(1)
	}
	// A clock that ages is forced at times by its own hazard, which suits it only while the others may not ring.
	const mostSteady = 3
	if r.ages {
		limit = min(limit, mostSteady/r.steady)
	}
	for i := range r.all {
		step, time := r.step(&r.all[i], min(r.length, limit), resolution)
		k, limit = k.with(r.all[i].Clock).with(step), min(limit, time)
	}
	if len(r.runners) > 0 {
		limit = r.cells.gaugedFor(min(limit, r.window), r.typical(), resolution)
		const sliver = 1e-6 // of a slice, which rounding would leave before a deadline
		if limit*(1+sliver) < r.window {
			r.length = limit
		}
	}
	r.share()
	return k
}

func (r *race) step(runner *gsmp.Runner, limit, resolution float64) (step int, time float64) {
	switch runner.Pacing {
	case gsmp.Ageing:
		step, time, hazard := ageStep(runner, r.h.At, r.steady, resolution)
		if time = min(time, limit); !(runner.Hazard(time) <= hazard) {
			time = runner.Wait(hazard, time)
		}
		return step, time
	case gsmp.Varying:
		return octaves(runner.Rate, resolution/4), r.within(runner, 1, limit)
	case gsmp.Deadline:
		return deadlineStep(runner, r.steady, resolution)
	}
	step, _ = deadlineStep(runner, r.steady, resolution) // a delay may be paused
	return step, math.Inf(1)
}

// share gives each choice about its chance. That of none is exact.
func (r *race) share() {
	const certain = 1e6 // stands for the infinite hazard at the end of a law
	r.hazards, r.shares = r.hazards[:0], r.shares[:0]
	total := 0.0
	for i := range r.runners {
		hazard := r.runners[i].Hazard(r.length)
		if r.runners[i].Pacing == gsmp.Steady && !r.ages {
			r.hazards = append(r.hazards, r.runners[i].Rate) // in proportion, also in an endless slice
			continue
		}
		if r.length == 0 && r.runners[i].Pacing == gsmp.Ageing && r.window > 0 {
			hazard = certain
		}
		r.hazards, total = append(r.hazards, min(hazard, certain)), total+min(hazard, certain)
	}
	sum := total
	if !r.ages && len(r.runners) > 0 {
		sum, total = r.steady, r.steady*r.length
	}
	some := -math.Expm1(-total)
	for _, hazard := range r.hazards {
		r.shares = append(r.shares, some*hazard/max(sum, math.SmallestNonzeroFloat64))
	}
	r.shares = append(r.shares, math.Exp(-total))
}

func (r *race) chances() []float64 { return r.shares }

func (r *race) kind(choice int) int {
	if choice == len(r.runners) {
		return 0
	}
	return 1 + r.runners[choice].Clock
}

func (r *race) isDraw() bool { return false }

func (r *race) exact(choice int) bool {
	return !r.ages || len(r.runners) == 1 || choice == len(r.runners)
}

// fair draws the first to ring, and its wait.
func (r *race) fair() (choice int, wait float64) {
	choice, wait = len(r.runners), r.length
	if r.steady > 0 {
		if time := r.exposure() / r.steady; time < wait {
			choice, wait = r.pickSteady(), time
		}
	}
	for i := 0; r.ages && i < len(r.runners); i++ {
		if r.runners[i].Pacing == gsmp.Steady {
			continue
		}
		if hazard := r.exposure(); hazard < r.hazards[i] {
			if time := r.runners[i].Wait(hazard, r.length); time < wait || choice == len(r.runners) {
				choice, wait = i, time
			}
		}
	}
	return choice, wait
}

func (r *race) pickSteady() (choice int) {
	left := r.uniform() * r.steady
	for i := 0; i < len(r.runners) && left >= 0; i++ {
		if r.runners[i].Pacing == gsmp.Steady {
			choice, left = i, left-r.runners[i].Rate
		}
	}
	return choice
}

// force draws a wait for one choice. The chance that it returns has the choice's true chance as its mean.
func (r *race) force(choice int) (wait, chance float64) {
	if choice == len(r.runners) {
		return r.length, r.shares[choice]
	}
	others := 0.0
	if runner := r.runners[choice]; runner.Pacing == gsmp.Steady {
		some := -math.Expm1(-r.steady * r.length)
		wait, chance = -math.Log1p(-r.uniform()*some)/r.steady, some*runner.Rate/r.steady
	} else {
		chance = -math.Expm1(-r.hazards[choice])
		wait = runner.Wait(-math.Log1p(-r.uniform()*chance), r.length)
		others = r.steady * wait
	}
	for i := 0; r.ages && i < len(r.runners); i++ {
		if i != choice && r.runners[i].Pacing != gsmp.Steady {
			others += r.runners[i].Hazard(wait)
		}
	}
	return min(wait, r.length), chance * math.Exp(-others)
}

// moveOf returns the move that carries out a choice.
func (r *race) moveOf(choice int, wait float64) move {
	switch {
	case choice < len(r.runners):
		return move{clock: r.runners[choice].Clock, wait: wait}
	case r.length < r.window:
		return move{clock: passes, wait: r.length}
	}
	return move{clock: expires, wait: r.window, horizon: r.horizon}
}
