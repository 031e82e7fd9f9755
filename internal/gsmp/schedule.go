package gsmp

import (
	"math"
	"slices"

	"github.com/mcvalidate/mcvalidate/internal/lang"
	"github.com/mcvalidate/mcvalidate/internal/system"
)

// A system remembers its past in its clocks as well as in its variables. This file shows pilots that part.

// LongestWait is the time until the last delay or crossing that is under way comes due.
func (h *History) LongestWait() (longest float64) {
	for place, e := range h.calendar.entries {
		if h.calendar.holds(place) && !e.exact {
			longest = math.Max(longest, e.due.since(h.now))
		}
	}
	return longest
}

// IsScheduled reports whether a fixed delay or a crossing is under way, or about to ring.
func (h *History) IsScheduled() bool {
	isFixed := func(c *clock) bool { return c.Timing.Kind == system.Fixed && c.phase != off }
	return slices.ContainsFunc(h.byListed, isFixed) ||
		slices.ContainsFunc(h.crossings, func(c *crossing) bool { return h.calendar.holds(c.place) })
}

// Phase sums up how far apart the fixed delays and crossings under way are due, in one number. It is NaN unless
// there are several.
func (h *History) Phase() float64 {
	var first *entry
	phase := math.NaN()
	for place, e := range h.calendar.entries {
		switch isDrawn := place < len(h.clocks) && h.clocks[place].Timing.Kind != system.Fixed; {
		case isDrawn || !h.calendar.holds(place):
		case first == nil:
			first = e
		case math.IsNaN(phase):
			phase = 0
			fallthrough
		default:
			phase += e.due.since(first.due) * math.Sqrt(float64(place+1)) // unlike weights, so that no two gaps cancel
		}
	}
	return phase
}

// countsDown reports whether a clock is in the calendar and has no speed, so that its due time may be set anew.
func (h *History) countsDown(c *clock) bool {
	return c.phase == running && c.Speed == nil && h.calendar.holds(int(c.id))
}

// AppendSchedule appends to a state what is left of each fixed delay. [History.Begin] then keeps those in step as
// they are now, where it would start them all afresh.
func (h *History) AppendSchedule(s State) State {
	for _, c := range h.byListed {
		left := 0.0
		if c.Timing.Kind == system.Fixed && h.countsDown(c) {
			left = c.due.since(h.now)
		}
		s = append(s, left)
	}
	return s
}

func (h *History) scheduleOf(s State) []float64 { return s[min(len(h.usedSlots()), len(s)):] }

// OnSchedule reports whether a fixed delay has just started, and variables and schedule decide the future.
func (h *History) OnSchedule() (started bool) {
	for _, c := range h.byListed {
		switch isFresh := c.startInstant == h.instant; {
		case !c.remembers || c.phase == off:
		case c.Timing.Kind == system.Fixed && h.countsDown(c):
			started = started || isFresh
		case !isFresh || c.After.Has(lang.ReadsState) && c.startEvent != h.Events:
			return false
		}
	}
	return started
}

func (h *History) keeps(schedule []float64) bool {
	for i, left := range schedule {
		c, here := h.byListed[i], 0.0
		if c.Timing.Kind == system.Fixed && h.countsDown(c) {
			here = c.due.since(h.now)
		}
		if math.Abs(here-left) > TieShare*left {
			return false
		}
	}
	return h.OnSchedule()
}

func (h *History) resume(schedule []float64) {
	for i, left := range schedule {
		if c := h.byListed[i]; left > 0 && c.phase == running {
			c.used = max(c.delay-left, 0)
			h.set(c, left)
		}
	}
}

// Scatter cuts each drawn delay that is under way to a random share of what is left. Clocks whose laws are narrow
// would otherwise stay nearly in step for very long.
func (h *History) Scatter(uniform func() float64) {
	for _, c := range h.byListed {
		if c.Timing.Kind != system.Fixed && c.remembers && h.countsDown(c) {
			h.set(c, uniform()*c.due.since(h.now))
		}
	}
}
