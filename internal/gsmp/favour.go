package gsmp

import (
	"math"

	"github.com/mcvalidate/mcvalidate/internal/system"
)

// Favour makes a member of an event the next to happen, if chance allows one to. It needs [History.Steer].
// It returns the chance of that if a fixed deadline was to come next, and otherwise 1.
func (h *History) Favour(event *system.Family, uniform func() float64) (chance float64) {
	window, next := h.window(math.Inf(1)), h.calendar.first()
	deadline := uint(next) >= uint(len(h.clocks)) || h.steering[next].curve == nil
	first := int(uniform() * float64(event.Members))
	for i := range event.Members {
		h.meter.Spend(1)
		c := h.byListed[event.FirstClock+(first+i)%event.Members]
		curveOf := h.steering[c.id].curve
		if c.phase != running || curveOf == nil {
			continue
		}
		known, ok := curveOf()
		if !ok {
			continue
		}
		if hazard := known.hazard(window); hazard > 0 && finite(hazard) {
			chance = min(hazard, 1)
			h.ringIn(c, min(known.wait(uniform()*chance), window))
			if deadline {
				return chance
			}
			break
		}
	}
	return 1
}
