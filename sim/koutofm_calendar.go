package sim

import (
	"math"

	"github.com/mcvalidate/mcvalidate/model"
)

// A workshop plays a shop event by event, for any law of repair. Of a repair
// and a failure at the same time, the repair ends first.
type workshop struct {
	*shop
	stream             *Stream
	exposures, repairs *Source

	now      float64
	underway calendar // when each busy crew will be done
	waiting  int      // the queue for a crew; units are alike, so its length says all
	exposure float64  // the hazard still to build up before the next failure
	passage
}

func (sh *shop) newWorkshop(s *Stream) *workshop {
	return &workshop{shop: sh, stream: s, exposures: s.Source(unitExponential), repairs: s.Source(sh.RepairTime)}
}

func (w *workshop) reset() {
	w.now, w.underway, w.waiting, w.passage = 0, w.underway[:0], 0, passage{}
	w.exposure = w.exposures.Next()
}

func (w *workshop) failed() int { return len(w.underway) + w.waiting }

// step plays the next event. If the horizon comes first it stops there and reports false.
func (w *workshop) step(horizon float64) bool {
	before := w.failed()
	failureRate := w.levels[before].failureRate
	wait := w.exposure / failureRate
	next, fails := w.now+wait, true
	if len(w.underway) > 0 && !(next < w.underway[0]) {
		next, fails = w.underway[0], false
		wait = next - w.now
	}
	inTime := next <= horizon
	if !inTime {
		next, wait = horizon, horizon-w.now
	}
	w.now = next
	w.length += wait
	w.reward += wait * w.levels[before].rewardRate
	w.exposure = max(w.exposure-wait*failureRate, 0)
	if !inTime {
		return false
	}

	if fails {
		w.waiting++
	} else {
		w.underway.pop()
	}
	if fails {
		w.exposure = w.exposures.Next()
	}
	w.reward += w.levels[w.failed()].onEntry
	w.stream.events++
	if w.stream.tracing() {
		noteLevel(w.stream, w.now, before, w.failed(), w.DownAt())
	}
	if w.waiting > 0 && len(w.underway) < w.Crews {
		repair := w.repairs.Next()
		w.waiting--
		w.underway.push(w.now + repair)
		if w.stream.tracing() {
			w.stream.note(w.now, "a crew starts a repair that takes %.6g; %g waiting", repair, float64(w.waiting))
		}
	}
	return true
}

// run plays until the horizon, or until the number failed is regeneration or stop.
func (w *workshop) run(horizon float64, regeneration, stop int) {
	for w.step(horizon) {
		if w.failed() == regeneration || w.failed() == stop {
			break
		}
	}
	w.reached = indicator(w.failed() == stop)
}

// histories estimates reliability and point availability.
func (sh *shop) histories(auto bool) Experiment {
	stop := never
	if sh.quantity == model.Reliability {
		stop = sh.DownAt()
	}
	e := Experiment{Binary: true, Reach: 1, Certain: sh.Time == 0, Setup: func(s *Stream) Replication {
		w := sh.newWorkshop(s)
		return func() (float64, float64) {
			w.reset()
			w.run(sh.Time, never, stop)
			return indicator(w.failed() < sh.DownAt()), 1
		}
	}}
	if auto && !e.Certain && sh.missionChance() < rareClimb {
		return sh.forced(e)
	}
	return e
}

// calendarCycles estimates from cycles that begin with all units working, the
// only fresh start when repairs have a memory. Where that state hardly ever
// returns it takes batch means.
func (sh *shop) calendarCycles(auto bool) Experiment {
	rare, regeneration, stop := sh.climbChance(0) < rareClimb, 0, never
	if sh.quantity == model.MTTF {
		if stop = sh.DownAt(); !rare { // whole histories
			regeneration = never
		}
	}
	e := Experiment{Setup: func(s *Stream) Replication {
		w := sh.newWorkshop(s)
		return sh.cycles(func() passage {
			w.reset()
			w.run(math.Inf(1), regeneration, stop)
			return w.passage
		}, nil, nil)
	}}
	if sh.quantity != model.MTTF {
		const longCycle = 5000 // draws
		if t, ends := tryOut(e, 64); sh.regenerationState() > 0 || !ends || t.drawsEach > longCycle {
			return sh.batchMeans()
		}
	}
	sh.allowForLongCycles(&e, 0)
	if auto && rare {
		return sh.forced(e)
	}
	return e
}
