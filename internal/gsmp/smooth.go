package gsmp

import (
	"math"
	"math/bits"
	"slices"

	"github.com/mcvalidate/mcvalidate/internal/system"
)

// This file puts a draw's expectation in place of the draw, where the description shows that this keeps the mean.

// A jump is one way out of a state of a Markov chain. It takes the coins from low up to the next jump's.
type jump struct {
	low, stretch float64
	slot         int
}

// Walker returns a function that plays as [Chart.Play] does, but stays its mean time in each state.
// It returns nil unless every clock has a steady rate and there is no horizon.
func (c *Chart) Walker() func() (reward, divisor float64) {
	if finite(c.At) || c.flowCount > 0 || !c.Features.Additive || slices.ContainsFunc(c.timed, func(k *clock) bool { return k.Rate == nil }) {
		return nil
	}
	uniform := c.stream.(unitDraws).Stream.Open(nil)
	return func() (float64, float64) { return c.walk(uniform) }
}

// walk lets one coin decide many steps, so that a short cycle is one coordinate of a Sobol' point.
func (c *Chart) walk(uniform func() float64) (reward, divisor float64) {
	const mostStretch = 1 << 16 // leaves a coin 36 of its bits
	var at *node
	var first, second, now, coin float64
	var events int64
	due, link, stretched := uint(0), &c.first, math.Inf(1)
	for {
		e := *link
		if e == nil || e.to == nil {
			e = c.toss(link, at, due, now)
		}
		at, first, second, events = e.to, first+e.per[0], second+e.per[1], events+e.events
		c.counts.Seen |= e.seen
		if e.ends {
			break
		}
		if events > c.review {
			c.reviewLong(at, now, events)
		}
		if len(at.jumps) == 0 {
			c.load(at, now)
			c.failStopped()
		}
		if stretched > mostStretch {
			coin, stretched = uniform(), 1
		}
		taken := 0
		for i := 1; i < len(at.jumps); i++ {
			taken += int(math.Float64bits(at.jumps[i].low-coin) >> 63) // a branch here could not be predicted
		}
		j := &at.jumps[taken]
		coin, stretched = (coin-j.low)*j.stretch, stretched*j.stretch
		first, second, now = first+at.levels[0]*at.stay, second+at.levels[1]*at.stay, now+at.stay
		due, link = 1<<j.slot, &at.edges[j.slot]
	}
	c.counts.Events += events
	return c.outcome(at, first, second, now)
}

// addJumps gives a node the rates of the state that the recorder is in.
func (c *Chart) addJumps(n *node) {
	total := 0.0
	for rest := n.running; rest != 0; rest &= rest - 1 {
		if slot := bits.TrailingZeros(rest); c.timed[slot].kind == plainRate && c.timed[slot].pace > 0 {
			n.jumps = append(n.jumps, jump{total, c.timed[slot].pace, slot})
			total += c.timed[slot].pace
		}
	}
	for i, j := range n.jumps {
		n.jumps[i].low, n.jumps[i].stretch = j.low/total, total/j.stretch
	}
	n.stay = 1 / total
}

// survival holds what a history would have come to, had it ended at the coins that it was spared.
type survival struct {
	spares                  bool
	weight, reward, divisor float64
}

// Survivor returns a function that plays as [Chart.Play] does, but tosses none of the first coins that could
// end the history. It goes on, weighted by the chance that it would have. It returns nil if no coin can end one.
func (c *Chart) Survivor() func() (reward, divisor float64) {
	if c.coin == nil || c.Until == nil && c.renewsIn == nil || c.flowCount > 0 {
		return nil
	}
	c.spares = true
	return func() (float64, float64) {
		c.weight, c.reward, c.divisor = 1, 0, 0
		reward, divisor := c.Play()
		return c.reward + c.weight*reward, c.divisor + c.weight*divisor
	}
}

// spare returns the edge that goes on, if an instant is one coin whose other side ends the history.
func (c *Chart) spare(link **edge, from *node, due uint, first, second, now float64) *edge {
	const leastWeight = 0.1
	coin := c.known(link, from, due, nil)
	if coin.to != nil || !(coin.chance > 0 && coin.chance < 1) || c.weight < leastWeight || now == 0 {
		return nil
	}
	on, end := c.known(&coin.branches[0], from, due, []uint8{0}), c.known(&coin.branches[1], from, due, []uint8{1})
	chance := coin.chance
	if on.ends {
		on, end, chance = end, on, 1-chance
	}
	if !end.ends || on.to == nil || on.ends {
		return nil
	}
	review := c.review
	reward, divisor := c.outcome(end.to, first+end.per[0], second+end.per[1], now)
	c.reward, c.divisor, c.review = c.reward+c.weight*chance*reward, c.divisor+c.weight*chance*divisor, review
	c.weight *= 1 - chance
	c.counts.Seen |= end.seen
	return on
}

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
	if len(amounts) == 0 || len(amounts) > mostCounters || in.Features.Crossings {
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
			h.failStopped()
		}
		for i := range counters {
			c := &counters[i]
			hazard := c.curve.hazard(h.now.since(before))
			h.Totals[0], h.Totals[1] = h.Totals[0]+c.amounts[0]*hazard, h.Totals[1]+c.amounts[1]*hazard
		}
	}
}
