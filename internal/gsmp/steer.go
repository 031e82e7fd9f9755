package gsmp

import (
	"math"

	"github.com/mcvalidate/mcvalidate/internal/lang"
)

// Pilots and rare-event estimators make a history take turns that it seldom
// would. For that they see a clock as a hazard, where its description allows.

type steering struct {
	// curve is the clock's hazard from now on. It is nil for a clock that has none, such as a constant delay.
	curve func() (curve, bool)
	// A delay with a hazard is scale times a draw of law.
	law   *hazardLaw
	scale float64
}

// Steer prepares a new history for being steered. That changes none of its laws.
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
		draw, scale := h.source(law), h.machine.Compile(c.Timing.Scale)
		s.law = new(h.tables.of(law))
		c.timing = lang.Operand{Code: func() float64 {
			s.scale = scale.Value()
			return s.scale * draw()
		}}
		s.curve = func() (curve, bool) {
			slope := c.pace / s.scale
			return curve{slope, h.used(c) / s.scale, slope, s.law}, s.scale > 0 && finite(slope+s.scale)
		}
	}
}

// window is the time until the next entry in the calendar, or the horizon.
func (h *History) window(horizon float64) float64 {
	end := moment{high: horizon}
	if place := h.calendar.first(); place != noPlace && h.calendar.entries[place].due.high < horizon {
		end = h.calendar.entries[place].due
	}
	return end.since(h.now)
}

// Hasten picks a running clock that is unlikely to be the next, and makes it
// so. It returns about the chance of that, which is 1 if there is no such clock.
func (h *History) Hasten(horizon float64, uniform func() float64) float64 {
	const unlikely = 0.2
	window := h.window(horizon)
	var picked *clock
	var pickedCurve curve
	candidates, chance := 0.0, 1.0
	for i := range h.clocks {
		c, s := &h.clocks[i], &h.steering[i]
		if c.phase != running || s.curve == nil {
			continue
		}
		h.meter.Spend(20)
		known, ok := s.curve()
		if !ok { // a rate that flows in some other way
			known = curve{factor: c.timing.Value()}
		}
		if hazard := known.hazard(window); hazard > 0 && hazard < unlikely && (ok || c.Rate != nil) {
			candidates++
			if uniform()*candidates < 1 {
				picked, pickedCurve, chance = c, known, hazard
			}
		}
	}
	if picked == nil {
		return 1
	}
	h.ringIn(picked, min(pickedCurve.wait(uniform()*chance), window))
	return min(chance*candidates, 1)
}

// ringIn overrules the draw that a running clock was set by.
func (h *History) ringIn(c *clock, wait float64) {
	c.waits, c.slack = false, 0
	if c.remembers {
		c.delay = h.used(c) + wait*c.pace
	}
	h.set(c, wait)
}

// LongestWait is the time until the last delay or crossing that is under way comes due.
func (h *History) LongestWait() (longest float64) {
	for place, e := range h.calendar.entries {
		if h.calendar.holds(place) && !e.exact {
			longest = math.Max(longest, e.due.since(h.now))
		}
	}
	return longest
}
