package gsmp

import (
	"math"
	"slices"

	"github.com/mcvalidate/mcvalidate/internal/system"
)

// This file lets the hazard that a history lives through stand in for its count of an event. The two have the same
// mean, since their difference is a martingale, and the first varies less.

// A counter earns a clock's amounts by the hazard that it builds up, and not when it rings.
type counter struct {
	*clock
	amounts [2]float64
	curve   curve
}

// IntegratingRates returns a history, and a function that plays it on as [History.Run] does until it ends.
// That earns for an event with a rate the integral of the rate. It returns nil if no such event earns a fixed amount.
func IntegratingRates(in *system.Instance, stream Stream, tables *Tables) (h *History, run func()) {
	if in.Features.FlowsMayFall || !in.Features.Additive {
		return nil, nil
	}
	const mostCounters = 16
	rest := *in
	rest.Rewards = slices.Clone(in.Rewards)
	amounts := map[int][2]float64{}
	for r := range rest.Rewards {
		per := slices.Clone(rest.Rewards[r].Per)
		for i, amount := range per {
			if amount != nil && amount.IsFiniteConstant() && in.Clocks[i].HasClosedHazard() {
				both := amounts[i]
				both[r], per[i] = amount.Value, nil
				amounts[i] = both
			}
		}
		rest.Rewards[r].Per = per
	}
	if len(amounts) == 0 || len(amounts) > mostCounters || in.Features.Crossings > 0 {
		return nil, nil
	}
	h = New(&rest, stream, tables)
	h.Steer()
	var counters []counter
	for i, c := range h.byListed {
		if both, ok := amounts[i]; ok {
			counters = append(counters, counter{clock: c, amounts: both})
			h.before(c, func() {
				if math.IsInf(c.pace, 1) { // an infinite rate takes no time to integrate over
					h.Totals[0], h.Totals[1] = h.Totals[0]+both[0], h.Totals[1]+both[1]
				}
			})
		}
	}
	return h, func() { h.runCounting(counters) }
}

func (h *History) runCounting(counters []counter) {
	for ending := h.Run(h.At, 0); ending == Paused; {
		for i := range counters {
			c := &counters[i]
			if c.curve = (curve{}); c.phase == running {
				c.curve, _ = h.steering[c.id].curve()
			}
		}
		before := h.now
		if ending = h.Run(h.At, 1); ending == Stopped {
			h.FailStopped()
		}
		for i := range counters {
			c := &counters[i]
			hazard := c.curve.hazard(h.now.since(before))
			h.Totals[0], h.Totals[1] = h.Totals[0]+c.amounts[0]*hazard, h.Totals[1]+c.amounts[1]*hazard
		}
	}
}
