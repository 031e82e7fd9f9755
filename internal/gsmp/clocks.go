package gsmp

import (
	"math"
	"slices"

	"github.com/mcvalidate/mcvalidate/internal/lang"
	"github.com/mcvalidate/mcvalidate/internal/system"
)

type phase uint8

const (
	off phase = iota
	running
	due // on the agenda of this instant
)

// A kind says how a clock is looked at.
type kind uint8

const (
	immediate kind = iota
	plainDelay
	plainRate
	special // by its own function
)

// A clock is one member of an event, under way. In a large system each event
// costs as many cache lines as it touches, so what most clocks need lies
// together, and their commonest "when" and "then" need no closure.
type clock struct {
	entry
	phase     phase
	kind      kind
	remembers bool // it has an "after", so its age matters
	detailed  bool // the age is asked for
	id        int32
	// If guard is set, the clock is enabled while that holds the wanted value.
	guard  *float64
	wanted float64
	timing lang.Operand // its delay or its rate
	// If act is nil, the event puts value into slot.
	act   func()
	slot  int32
	waits bool // its time in the calendar only ends a panel of its rate's integral
	value float64
	// pace is the rate or speed that the time in the calendar was computed with.
	pace         float64
	startInstant int64
	*detail
	_ [8]byte // fills the second line
}

type detail struct {
	*system.Clock
	when   lang.Operand // unless it has a guard
	update func()
	// A delay keeps when it started, and how much of it had been used when its speed last changed.
	startEvent  int64
	started     float64
	delay, used float64
	paced       moment
	// A rate that is integrated keeps the hazard that it has yet to build up, and the width of its next panel.
	unspent, panel float64
	exposure       func() float64
	shaped         *shapedRate // nil unless its rate has a shape
}

func (h *History) connectClocks() {
	h.firstClock = len(h.readers)
	details := make([]detail, len(h.Clocks))
	id, gates := 0, map[*system.Family]*gate{}
	for _, event := range h.Instance.Events {
		gates[event] = h.gateOf(event)
	}
	for _, immediate := range []bool{true, false} {
		for listed := range h.Clocks {
			if h.Clocks[listed].Immediate() == immediate {
				c := &h.clocks[id]
				c.detail, c.id, h.byListed[listed] = &details[id], int32(id), c
				c.Clock = &h.Clocks[listed]
				h.connectClock(c, listed, gates[c.Event])
				id++
			}
		}
	}
	for _, event := range h.Instance.Events {
		if g := gates[event]; g != nil {
			g.reader, h.gates = h.addReader(func() { h.offer(g) }, g.common...), append(h.gates, g)
		}
	}
}

func (h *History) connectClock(c *clock, listed int, g *gate) {
	h.site = c.Event
	h.compileWhen(c)
	h.compileAct(c, listed)
	switch {
	case g != nil:
		h.addReader(nil, h.connectMember(g, c))
		return
	case c.Rate != nil:
		c.timing, c.exact, c.kind, c.exposure = h.machine.Compile(c.Rate), true, plainRate, h.source(unitExponential)
		if c.Rate.Has(lang.Flows) {
			c.kind, c.update = special, h.compileFlowingRate(c)
		}
	case c.After != nil:
		c.timing, c.remembers, c.kind = h.machine.Compile(c.After), true, plainDelay
		if c.Speed != nil {
			c.kind, c.detailed, c.update = special, true, h.compileSpeed(c)
		}
		if c.After.Has(lang.ReadsState) {
			c.detailed, h.stateBound = true, append(h.stateBound, c)
		}
	}
	h.addReader(nil, c.When, c.Rate, c.Speed)
}

func (h *History) compileWhen(c *clock) {
	isPlain := func(e *lang.Expr) bool { return e.Op == lang.Load && !e.Has(lang.Flows) }
	switch e := c.When; {
	case h.machine.Watch != nil:
		c.when = h.machine.Compile(e)
	case isPlain(e):
		c.guard, c.wanted = &h.state[e.Slot], 1
	case e.Op == lang.Equal && isPlain(e.Args[0]) && e.Args[1].IsFiniteConstant():
		c.guard, c.wanted = &h.state[e.Args[0].Slot], e.Args[1].Value
	default:
		c.when = h.machine.Compile(e)
	}
}

// look applies the first rule of time to a clock: it runs if and only if its "when" holds.
func (h *History) look(c *clock) {
	if c.guard != nil && *c.guard != c.wanted || c.guard == nil && !h.holds(c) {
		if c.phase != off {
			h.throwAway(c)
		}
		return
	}
	switch c.kind {
	case plainDelay:
		if c.phase == off {
			delay := h.startDelay(c)
			c.slack = TieShare * delay
			h.set(c, delay)
		}
	case plainRate:
		if rate := c.timing.Value(); c.phase == off || rate != c.pace {
			h.startRate(c, rate)
		}
	case immediate:
		h.makeDue(c)
	default:
		c.update()
	}
}

func (h *History) holds(c *clock) bool {
	holds := c.when.Value()
	if math.IsNaN(holds) {
		h.Fail(system.NotANumber(c.When, &h.machine))
	}
	return holds != 0
}

// compileAct sets what an event does: it earns its amounts, and then carries out its statements.
func (h *History) compileAct(c *clock, listed int) {
	var actor system.Actor = h
	if h.observer != nil {
		actor = h.observer
	}
	earns := slices.ContainsFunc(h.Rewards, func(r system.Reward) bool { return r.Per[listed] != nil })
	if len(c.Then) == 1 && !earns && h.observer == nil {
		s := c.Then[0]
		if s.Kind == system.Assign && s.Target.Op == lang.Load && s.Value.IsFiniteConstant() {
			c.slot, c.value = int32(s.Target.Slot), s.Value.Value
			return
		}
	}
	act := system.Compile(c.Then, &h.machine, actor)
	for r, reward := range h.Rewards {
		if e := reward.Per[listed]; e != nil {
			amount, total, then := h.machine.Compile(e), &h.Totals[r], act
			act = func() {
				x := amount.Value()
				if !finite(x) {
					h.FailNotFinite(x, e)
				}
				*total += x
				then()
			}
		}
	}
	if h.observer != nil {
		act = h.observer.around(c, listed, act)
	}
	c.act = act
}

func (h *History) carryOut(c *clock) {
	if c.act == nil {
		h.Set(int(c.slot), c.value)
	} else {
		c.act()
	}
}

// OnEvent has a function called whenever a member of an event happens.
func (h *History) OnEvent(event *system.Family, call func()) {
	for _, c := range h.byListed[event.FirstClock:][:event.Members] {
		h.before(c, call)
	}
}

func (h *History) before(c *clock, call func()) {
	plain := *c
	c.act = func() {
		call()
		h.carryOut(&plain)
	}
}

func (h *History) throwAway(c *clock) {
	switch c.phase {
	case off:
		return
	case running:
		h.calendar.cancel(int(c.id))
	case due:
		h.agenda.remove(int(c.id))
	}
	h.forget(c)
	c.phase = off
}

// Restart implements [system.Actor].
func (h *History) Restart(firstClock, count int) {
	h.meter.Spend(float64(count))
	for _, c := range h.byListed[firstClock:][:count] {
		h.throwAway(c)
		h.dirty.add(h.firstClock + int(c.id))
	}
}

func (h *History) makeDue(c *clock) {
	c.phase = due
	h.agenda.add(int(c.id))
}

// set has a clock ring after a time, which may be 0 or infinite.
func (h *History) set(c *clock, wait float64) {
	c.phase, c.due = running, h.now.plus(wait)
	if wait > 0 && c.due.high <= math.MaxFloat64 {
		h.calendar.schedule(int(c.id), &c.entry)
		return
	}
	h.calendar.cancel(int(c.id))
	if wait == 0 {
		h.makeDue(c)
	}
}

func (h *History) compileSpeed(c *clock) func() {
	speed := h.machine.Compile(c.Speed)
	return func() {
		pace := speed.Value()
		h.notNegative(pace, c.Speed, c)
		switch {
		case c.phase == off:
			h.startDelay(c)
		case c.phase == due || pace == c.pace:
			return
		default:
			c.used, c.paced = h.used(c), h.now
		}
		wait := max(c.delay-c.used, 0)
		if wait > 0 && !math.IsInf(wait, 1) {
			wait /= math.Abs(pace) // which may be −0
		}
		c.pace, c.slack = pace, TieShare*(h.now.high-c.started+wait)
		h.set(c, wait)
	}
}

func (h *History) startDelay(c *clock) float64 {
	delay := c.timing.Value()
	if !(delay >= 0) {
		h.failNegative(delay, c.After, c)
	}
	c.startInstant = h.instant
	h.remembering++
	h.fresh++
	if c.detailed {
		c.delay, c.used, c.pace, c.paced = delay, 0, 1, h.now
		c.startEvent, c.started = h.Events, h.now.high
	}
	return delay
}

// used is how much of a running clock's delay has passed.
func (h *History) used(c *clock) float64 { return c.used + c.pace*h.now.since(c.paced) }
