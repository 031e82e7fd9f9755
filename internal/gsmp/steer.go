package gsmp

import (
	"math"

	"github.com/mcvalidate/mcvalidate/internal/lang"
	"github.com/mcvalidate/mcvalidate/internal/maths/laws"
	"github.com/mcvalidate/mcvalidate/internal/maths/numeric"
	"github.com/mcvalidate/mcvalidate/internal/system"
	"github.com/mcvalidate/mcvalidate/model"
)

// This file lets an estimator decide what happens next. While a history is held, a clock that has a hazard is
// not drawn: it runs as a hazard from its true age, until the estimator fires it.

type steering struct {
	// curve is the clock's hazard from now on. It is nil for a clock that has none, such as a constant delay.
	curve func() (curve, bool)
	// A delay with a hazard is scale times a draw of law.
	law   *hazardLaw
	scale float64
}

// Steer prepares a new history for being held. That changes none of its laws.
func (h *History) Steer() {
	h.steering = make([]steering, len(h.clocks))
	for i := range h.clocks {
		c, s := &h.clocks[i], &h.steering[i]
		h.site, c.detailed = c.Event, true
		if c.Rate != nil {
			s.curve = h.compileCurve(c.Timing.Form)
		}
		law := c.Timing.Law
		if law == nil {
			continue
		}
		if low, _ := laws.Support(law); low < 0 { // which only a draw shows to be a mistake
			continue
		}
		draw, scale := h.source(law), h.machine.Compile(c.Timing.Scale)
		s.law = new(h.tables.of(law))
		c.timing = lang.Operand{Code: func() float64 {
			if s.scale = scale.Value(); h.held && s.scale > 0 {
				return math.Inf(1)
			}
			return s.scale * draw()
		}}
		s.curve = func() (curve, bool) {
			slope := c.pace / s.scale
			return curve{slope, h.used(c) / s.scale, slope, s.law}, true
		}
	}
}

// hasHazard reports whether a clock is running, and can be held.
func (h *History) hasHazard(c *clock) bool {
	s := &h.steering[c.id]
	return c.phase == running && s.curve != nil && (s.law == nil || s.scale > 0 && finite(s.scale))
}

// Hold forgets the draws of the running clocks that have a hazard, and makes no more. The law of the future is
// the same, since nothing has read them. It may be called only between instants.
func (h *History) Hold() {
	h.held = true
	for i := range h.clocks {
		if c := &h.clocks[i]; h.hasHazard(c) {
			c.delay, c.waits = math.Inf(1), false
			h.calendar.cancel(i)
		}
	}
}

// Release draws what is left of each held clock, so that [History.Run] can go on.
func (h *History) Release(exposure func() float64) {
	h.held = false
	for i := range h.clocks {
		c, s := &h.clocks[i], &h.steering[i]
		switch {
		case !h.hasHazard(c):
		case s.law == nil:
			c.phase = off
			h.look(c)
		default:
			used := h.used(c)
			c.delay = s.scale * s.law.ageAt(s.law.cumulative(used/s.scale)+exposure())
			wait := max(c.delay-used, math.SmallestNonzeroFloat64) / c.pace
			c.slack = TieShare * wait
			h.set(c, wait)
		}
	}
}

// A Pacing says how the chance that a running clock rings moves with time.
type Pacing int

// The pacings.
const (
	Steady   Pacing = iota // its hazard stays the same
	Ageing                 // its hazard is that of a law at an age
	Varying                // its hazard is any other function of time
	Deadline               // its time is known: fixed, or drawn when it started
)

// A Runner is a running clock of a held history. It is valid until the history moves.
type Runner struct {
	Pacing Pacing
	// Clock is its place among the instance's clocks.
	Clock int
	// Rate is its hazard now, unless it is Ageing or a Deadline.
	Rate float64

	h     *History
	clock *clock
	curve curve
	// spent is the cumulative hazard of its law so far, and last the wait and hazard that were last asked for.
	spent float64
	last  [2]float64
}

// Runners appends those of a held history.
func (h *History) Runners(all []Runner) []Runner {
	for listed, c := range h.byListed {
		if c.phase != running {
			continue
		}
		r := Runner{Pacing: Deadline, Clock: listed, h: h, clock: c}
		switch {
		case !h.hasHazard(c):
		case c.kind == plainRate:
			r.Pacing, r.Rate = Steady, c.pace
		default:
			r.pace()
		}
		all = append(all, r)
	}
	return all
}

func (r *Runner) pace() {
	known, ok := r.h.steering[r.clock.id].curve()
	switch {
	case !ok:
		r.Pacing, r.Rate = Varying, r.clock.timing.Value()
		r.h.notNegative(r.Rate, r.clock.Rate, r.clock)
	case known.law != nil && known.factor != 0 && known.slope != 0:
		r.Pacing, r.curve, r.spent = Ageing, known, known.law.cumulative(known.age)
	default:
		r.Pacing, r.Rate = Steady, known.level()
	}
}

// Hazard returns what the runner builds up in a time from now.
func (r *Runner) Hazard(wait float64) float64 {
	if wait != r.last[0] {
		r.last = [2]float64{wait, r.hazard(wait)}
	}
	return r.last[1]
}

func (r *Runner) hazard(wait float64) (hazard float64) {
	switch c := r.clock; {
	case r.Pacing == Ageing:
		return r.curve.hazardBeyond(r.spent, wait)
	case r.Pacing == Varying:
		if hazard, ok := c.shaped.hazard(wait); ok {
			return hazard
		}
		r.h.stretch = wait
		for from, to := 0.0, 0.0; from < wait; from = to {
			to = min(r.h.breakPoints[c](from), wait)
			hazard += r.h.integrate(&c.timing, c.Rate, from, to-from, 0)
		}
		return max(hazard, 0)
	case r.Rate == 0:
		return 0
	}
	return r.Rate * wait
}

// Wait returns the time in which the runner builds up a hazard, which it does within the limit.
func (r *Runner) Wait(hazard, limit float64) float64 {
	switch r.Pacing {
	case Ageing:
		return min(r.curve.wait(hazard), limit)
	case Varying:
		if wait, ok := r.clock.shaped.wait(hazard, limit); ok {
			return min(wait, limit)
		}
		const accuracy = 1e-9
		return numeric.Root(func(wait float64) float64 { return r.Hazard(wait) - hazard }, 0, limit, accuracy*limit)
	}
	return min(hazard/r.Rate, limit)
}

// Age returns the time that an Ageing runner has run, the time that its law's median takes, and its law's
// cumulative hazard so far.
func (r *Runner) Age() (age, median, hazard float64) {
	c := r.curve
	if c.law.median == 0 {
		c.law.median = model.Median(c.law.Law)
	}
	return c.age / c.slope, c.law.median / c.slope, r.spent
}

// Progress returns the share of its delay that a clock with one has used, and the time that all of it takes.
// Unless the clock is a Deadline, that is its law's mean.
func (r *Runner) Progress() (share, length float64) {
	c, delay := r.clock, r.clock.delay
	if !c.remembers {
		return 0, math.Inf(1)
	}
	if s := &r.h.steering[c.id]; r.Pacing != Deadline {
		delay = s.scale * s.law.mean
	}
	return r.h.used(c) / delay, delay / c.pace
}

// IsDrawn reports whether the runner is a Deadline that was drawn.
func (r *Runner) IsDrawn() bool { return r.Pacing == Deadline && r.clock.Timing.Kind != system.Fixed }

// Window is the time until the next deadline or crossing, or the horizon.
func (h *History) Window(horizon float64) float64 {
	end := moment{high: horizon}
	if place := h.calendar.first(); place != noPlace && h.calendar.entries[place].due.high < horizon {
		end = h.calendar.entries[place].due
	}
	if math.IsInf(end.high, 1) {
		return end.high
	}
	return max(end.since(h.now), 0)
}

// Begin starts a history in a state, or with nil from the first values, and carries out its first instant.
func (h *History) Begin(in State) {
	if in == nil {
		h.Start()
	} else {
		h.startIn(in)
	}
	h.settle()
	h.resume(h.scheduleOf(in))
}

// Pass lets less time pass than the window holds.
func (h *History) Pass(wait float64) {
	h.nextInstant()
	h.advance(h.now.plus(wait))
}

// Fire has a held clock ring after a wait within the window, and carries out its instant.
func (h *History) Fire(clock int, wait float64) {
	h.Pass(wait)
	h.fire(h.byListed[clock])
	h.settle()
}

// Expire goes to the end of the window, and carries out its instant.
func (h *History) Expire(horizon float64) {
	h.nextInstant()
	place := h.calendar.pop()
	if place == noPlace && math.IsInf(horizon, 1) {
		h.FailStopped()
	}
	h.beginInstant(place, horizon)
	h.settle()
}

// Compile returns code that gives an expression of the instance, a time from now if no event comes before.
func (h *History) Compile(e *lang.Expr) func(ahead float64) float64 {
	watch := h.machine.Watch
	h.machine.Watch = nil
	defer func() { h.machine.Watch = watch }()
	operand := h.machine.Compile(e)
	return func(ahead float64) float64 {
		h.ahead = ahead
		x := operand.Value()
		h.ahead = 0
		return x
	}
}
