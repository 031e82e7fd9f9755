package gsmp

import (
	"math"
	"slices"
)

// A system regenerates when it comes back to a state in which every running
// clock has just started or has no memory, or is a fixed delay with as much left as then.
// What follows is then independent of what went before.

type renewal struct {
	// remembering counts the running delays, and fresh those of them that started in this instant.
	remembering, fresh int
	stateBound         []*clock // the delays that read the state
	slots              []int    // those that make up a state
	targets            []State
	scheduled          bool // some target has a schedule
	// Target is the place among the targets of the state in which the system last regenerated.
	Target   int
	differed int // where the state differed from the target last
}

// A State holds the variables that a quantity depends on. A schedule may follow: what is left of each fixed delay.
type State []float64

// forget is called when a clock stops running.
func (h *History) forget(c *clock) {
	if c.remembers {
		h.remembering--
		if c.startInstant == h.instant {
			h.fresh--
		}
	}
}

// Memoryless reports whether the future follows from the variables alone.
func (h *History) Memoryless() bool {
	// A delay that started earlier in the instant may have read a state that is gone.
	return h.remembering == h.fresh &&
		!slices.ContainsFunc(h.stateBound, func(c *clock) bool { return c.phase != off && c.startEvent != h.Events })
}

func (h *History) usedSlots() []int {
	if h.slots == nil {
		h.slots = []int{}
		for _, v := range h.Variables {
			for i := range v.Size {
				h.slots = append(h.slots, v.Slot+i)
			}
		}
	}
	return h.slots
}

// AppendState appends the variables as they are now.
func (h *History) AppendState(s State) State {
	for _, slot := range h.usedSlots() {
		s = append(s, h.Get(slot))
	}
	return s
}

// RenewIn has Run end whenever the system regenerates in one of some states.
func (h *History) RenewIn(states ...State) {
	h.usedSlots()
	h.targets = states
	h.scheduled = slices.ContainsFunc(states, func(s State) bool { return len(h.scheduleOf(s)) > 0 })
}

func (h *History) mayRenew() bool { return h.remembering == h.fresh || h.scheduled && h.fresh > 0 }

func (h *History) renewed() bool {
	for i, target := range h.targets {
		if !h.isIn(target) {
			continue
		}
		if schedule := h.scheduleOf(target); len(schedule) == 0 && h.Memoryless() || len(schedule) > 0 && h.keeps(schedule) {
			h.Target = i
			return true
		}
	}
	return false
}

func (h *History) isIn(target State) bool {
	if len(h.slots) > 0 && h.Get(h.slots[h.differed]) != target[h.differed] {
		return false
	}
	for i, slot := range h.slots {
		if h.Get(slot) != target[i] {
			h.differed = i
			h.meter.Spend(float64(i))
			return false
		}
	}
	return true
}

// FinishCycle plays until the system is back in the state given to [History.RenewIn],
// or until its "until" holds. It reports whether it was the first.
func (h *History) FinishCycle() bool {
	ending := h.Run(math.Inf(1), Always)
	if ending == Stopped {
		h.FailStopped()
	}
	return ending == Renewed
}

// startIn begins a new history or cycle in a state, with all clocks fresh.
func (h *History) startIn(s State) {
	h.rewind()
	for i, slot := range h.usedSlots() {
		h.Set(slot, s[i])
	}
	h.lookAtAll()
}
