package markov

import (
	"bytes"
	"math"
	"slices"

	"github.com/mcvalidate/mcvalidate/internal/lang"
	"github.com/mcvalidate/mcvalidate/internal/system"
	"github.com/mcvalidate/mcvalidate/internal/words"
)

// This file keeps the clocks whose delays are not exponential, here called timers, by the rules of time. Each has a
// slot of the state, which holds what was left of its delay when the present period began.

// tie is the share of the longer delay, or of the horizon, within which two times are the same.
const tie = 1e-11

type timer struct {
	event
	slot int
	// start sets its slot. It counts as an event, since a delay may toss coins.
	start event
}

// A countdown is what is left of a delay. Only a fixed one is ever partly used.
type countdown struct {
	delay
	left doubled
}

func (c countdown) isDue() bool { return c.law == nil && c.left.high == 0 }

// A timer's slot holds 0 while it is off. Otherwise it holds twice the number of its countdown, plus isNew
// if that has begun in the present instant.
const isNew = 1

// countdowns numbers them from 1.
type countdowns struct {
	all     []countdown
	numbers map[countdown]int
}

// code takes two countdowns for the same if they differ by rounding, or else no calendar would repeat.
func (t *countdowns) code(c countdown) float64 {
	const steps = 1 << 44
	key := c
	key.left = doubled{high: math.Round(c.left.value() / c.low * steps)}
	if !(key.left.high < steps) {
		key.left.high = steps
	}
	if t.numbers[key] == 0 {
		t.all = append(t.all, c)
		t.numbers[key] = len(t.all)
	}
	return float64(2 * t.numbers[key])
}

// countdown returns a timer's, unless it is off or will never be due.
func (x *explorer) countdown(t *timer) (c countdown, running bool) {
	if x.values[t.slot] == 0 {
		return c, false
	}
	c = x.countdowns.all[int(x.values[t.slot])/2-1]
	return c, !c.isEndless()
}

func (x *explorer) addTimer(e event) {
	t := timer{event: e, slot: x.in.Slots + len(x.timers)}
	length, speed := x.compileDelay(e.After), 1.0
	if e.Speed != nil {
		speed = e.Speed.Value
	}
	begin := func() {
		d := length().affine(1/speed, 0)
		switch {
		case !(d.low >= 0):
			x.Fail(e.After.Errorf("the delay of %s can come to %s; it must be 0 or more", e, words.Exact(d.low)))
		case d.law != nil && len(d.atoms()) > 0 && d.atoms()[0].length == 0:
			x.Fail(obstacleAt(e.Event.Name, "the delay of %s is a draw that is cut off at 0", e))
		}
		x.set(t.slot, x.countdowns.code(countdown{d, doubled{high: d.low}})+isNew)
	}
	t.start = event{Clock: e.Clock, certain: begin, readsFlows: e.After.Has(lang.Flows)}
	if e.After.Contains(lang.Chance) {
		t.start.certain, t.start.random = nil, x.eachWorld(e.After, func(w world) (after []world) {
			x.eachWay(e.After, func() { x.load(w.value); begin() }, func(chance bounded) {
				after = append(after, world{bytes.Clone(x.key()), times(chance, w.chance)})
			})
			return after
		})
	}
	x.timerSlots[e.Number()] = t.slot
	x.timers = append(x.timers, t)
}

// Restart is for the statements.
func (x *explorer) Restart(firstClock, count int) {
	for clock := firstClock; clock < firstClock+count && len(x.timers) > 0; clock++ {
		if slot, ok := x.timerSlots[clock]; ok {
			x.set(slot, 0)
		}
	}
}

// lookAtTimers throws away those whose "when" is false. It returns the start of the first that should be running
// and is not, and the first that is due.
func (x *explorer) lookAtTimers() (start *event, due *timer) {
	for i := range x.timers {
		t := &x.timers[i]
		switch c, running := x.countdown(t); {
		case t.when() == 0:
			x.set(t.slot, 0)
		case x.values[t.slot] == 0 && start == nil:
			start = &t.start
		case running && c.isDue() && due == nil:
			due = t
		}
	}
	return start, due
}

// runDown takes a period's length from each timer. One of any law is alone, and has ended the period.
func (x *explorer) runDown(p *period) {
	for _, t := range p.timers {
		c, _ := x.countdown(t)
		c.left.add(-p.length.low)
		c.left.add(-p.excess)
		if c.left = c.left.normal(); c.law != nil || c.left.high <= tie*max(c.low, p.longest) {
			c = countdown{delay: fixed(0)}
		}
		x.set(t.slot, x.countdowns.code(c))
	}
}

// closeInstant is for a state that will last. It reports whether all timers have begun afresh within a period, and
// fails if what is left of one would depend on chance.
func (x *explorer) closeInstant() (renews bool) {
	var kept, begun []*timer
	var random *timer
	for i := range x.timers {
		t := &x.timers[i]
		c, running := x.countdown(t)
		code := int(x.values[t.slot])
		x.set(t.slot, float64(code&^isNew))
		switch {
		case !running:
			continue
		case code&isNew == 0:
			kept = append(kept, t)
		default:
			begun = append(begun, t)
		}
		if c.law != nil {
			random = t
		}
	}
	ends := x.hasEnded()
	renews = x.within != nil && (begun != nil || len(kept) < len(x.within.timers))
	x.checkFlows(renews, ends)
	switch all := slices.Concat(begun, kept); {
	case ends:
		for i := range x.timers {
			x.set(x.timers[i].slot, 0)
		}
		return true
	case random != nil && len(all) > 1:
		x.conflict(random, all, "run at the same time, and the first has a random delay")
	case renews && kept != nil:
		x.conflict(kept[0], append(begun, x.within.timers...), "have delays that chance starts or stops apart")
	}
	return renews
}

func (x *explorer) conflict(t *timer, among []*timer, problem string) {
	other := among[0]
	if other == t {
		other = among[1]
	}
	x.Fail(obstacleAt(t.Event.Name, "%s and %s %s; an exact value allows one delay of any law at a time, "+
		"or fixed delays on one calendar", t.Clock, other.Clock, problem))
}

func isTimer(c *system.Clock) bool { return c.After != nil && c.Timing.Kind != system.Never }
