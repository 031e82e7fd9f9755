// Package gsmp plays a described system event by event, by the rules of time of a generalised
// semi-Markov process (Glynn 1989). It holds no statistics: package estimate
// decides which histories to play, and what to make of them.
//
// All is compiled once. An assignment marks the readers of its variable, and
// after each event only those are looked at.
package gsmp

import (
	"math"

	"github.com/mcvalidate/mcvalidate/internal/lang"
	"github.com/mcvalidate/mcvalidate/internal/system"
	"github.com/mcvalidate/mcvalidate/model"
)

// The limits, for one history or cycle.
const (
	MaxEvents        = 20_000_000
	MaxInstantEvents = 1_000_000
	MaxSteps         = 2_000_000_000 // of work in expressions and loops; a step is about one addition
)

// A Stream is where a history gets its chance, and reports to.
type Stream interface {
	// Open returns a source of variates of a law, or of uniform numbers for nil.
	Open(law model.Law) func() float64
	// Review is called now and then, and does not return after Ctrl-C.
	Review()
	// Abort does not return.
	Abort(err error)
}

// Counts holds what a stream's histories add to.
type Counts struct {
	Events int64
	// Seen gains a bit when a watched event happens.
	Seen uint64
}

// Always is a number of events that no history reaches.
const Always = 2 * MaxEvents

// An Ending says why [History.Run] returned.
type Ending int

// The endings.
const (
	AtHorizon Ending = iota
	UntilHolds
	Renewed // the system is back in the state given to [History.RenewIn]
	Stopped // no event will ever happen, and there is no horizon
	Paused  // the number of events given to Run have happened
)

// A History is one system under way. It belongs to one goroutine.
type History struct {
	*system.Instance
	// Totals holds what each reward has earned, and Events counts on across histories.
	Totals [2]float64
	Events int64
	// Toss decides a chance(p). A caller may replace it.
	Toss func(p float64) bool

	machine lang.Machine
	meter   lang.Meter
	state   []float64
	now     moment
	ahead   float64 // what flows is read this much after now
	network
	chance

	clocks   []clock // the immediate ones first
	byListed []*clock
	calendar calendar
	end      entry  // the horizon
	agenda   bitset // the clocks that are due in this instant
	first    func()
	rewards  []reward
	levels   [2]float64 // of the rewards that do not flow
	stretch  float64    // the time that a reward is being integrated over
	until    *float64
	steady   bool // no reward flows

	renewal
	prefetcher
	instant                    int64 // counts the instants
	historyStart, instantStart int64 // in Events
	nextReview                 int64
	recent                     [8]happening
	steering                   []steering // by clock, once Steer has been called
	observer                   observer
	held                       bool
	trying                     bool // a mistake goes to [History.Try], and not to the stream
	changing                   []*float64
}

// New compiles an instance. Histories of one instance should share their tables.
func New(in *system.Instance, stream Stream, tables *Tables) *History {
	return build(in, stream, tables, nil, nil)
}

func build(in *system.Instance, stream Stream, tables *Tables, o observer, watch lang.Watcher) *History {
	h := &History{Instance: in, state: make([]float64, in.Slots), observer: o}
	h.meter.Review = h.review
	h.machine = lang.Machine{State: h.state, Meter: &h.meter, Convolutions: in.Convolutions, Own: h.compileOwn}
	h.machine.Watch = watch
	h.chance = chance{stream: stream, tables: tables, sources: map[sourceKey]func() float64{}}
	h.connect()
	h.first = system.Compile(in.First, &h.machine, h)
	return h
}

// Start begins a new history, which [History.Run] then plays.
func (h *History) Start() {
	h.rewind()
	h.first()
	h.lookAtAll()
}

func (h *History) lookAtAll() {
	h.dirty.fill(len(h.readers))
	if h.machine.Watch == nil {
		return
	}
	for _, t := range h.totals { // a term is otherwise evaluated only when it may change
		for i := range t.terms {
			t.terms[i].Value()
		}
	}
}

// rewind goes back to time 0 with no clock running, and leaves the variables as they are.
func (h *History) rewind() {
	for _, f := range h.flows {
		h.state[f.slot], f.since = h.flowing(f), moment{}
	}
	h.state[0], h.now, h.Totals = 0, moment{}, [2]float64{}
	for i := range h.clocks {
		h.clocks[i].phase = off
	}
	for _, c := range h.crossings {
		c.residual, c.crossed = 0, false
	}
	h.calendar.clear()
	h.agenda.clear()
	h.remembering, h.fresh = 0, 0
	h.historyStart, h.instantStart = h.Events, h.Events
	h.meter.Reset()
}

// Rezero counts the totals and the work afresh from now on, and leaves the history as it is.
func (h *History) Rezero() {
	h.Totals, h.historyStart = [2]float64{}, h.Events
	h.meter.Reset()
}

// Now is the time since the start.
func (h *History) Now() float64 { return h.now.high }

// Run plays until the horizon, events at it included, or until one of the other
// endings. It stops only once all events of an instant are done, and can be called again.
func (h *History) Run(horizon float64, events int) Ending {
	pause := h.Events + int64(events)
	nearHorizon := horizon * (1 - 2*TieShare)
	for moved := false; ; moved = true {
		h.settle()
		switch {
		case h.until != nil && *h.until != 0:
			h.checkUntil()
			return UntilHolds
		case h.targets != nil && h.mayRenew() && moved && h.renewed():
			return Renewed
		case h.now.high >= horizon && h.now.since(moment{high: horizon}) >= 0:
			return AtHorizon
		case h.Events >= pause:
			return Paused
		}
		h.nextInstant()
		place := h.calendar.pop()
		if uint(place) < uint(len(h.clocks)) {
			if len(h.clocks) > cachedClocks {
				h.prefetch(place)
			}
			if c := &h.clocks[place]; c.due.high < nearHorizon && !h.calendar.mayHold(c.due.high+c.slack) { // it is alone
				h.advance(c.due)
				h.ring(c)
				continue
			}
		}
		if place == noPlace && math.IsInf(horizon, 1) {
			return Stopped
		}
		h.beginInstant(place, horizon)
	}
}

func (h *History) nextInstant() { h.instant, h.fresh, h.instantStart = h.instant+1, 0, h.Events }

// Ending says whether the instant that is just done ends a history, and is otherwise Paused.
func (h *History) Ending(horizon float64) Ending {
	switch {
	case h.until != nil && *h.until != 0:
		h.checkUntil()
		return UntilHolds
	case h.targets != nil && h.mayRenew() && h.now.high > 0 && h.renewed():
		return Renewed
	case h.now.high >= horizon && h.now.since(moment{high: horizon}) >= 0:
		return AtHorizon
	}
	return Paused
}

// settle carries out all events of the instant.
func (h *History) settle() {
	for h.refresh(); !h.agenda.empty(); h.refresh() {
		h.fire(&h.clocks[h.agenda.pop()])
	}
}

// beginInstant moves on to a time at which several things may be due. Crossings
// take effect at once, and events go on the agenda.
func (h *History) beginInstant(popped int, horizon float64) {
	h.end = entry{due: moment{high: horizon}, slack: TieShare * horizon}
	at, tied := h.calendar.gather(popped, &h.end)
	h.advance(at)
	for _, place := range tied {
		switch {
		case place >= len(h.clocks):
			h.cross(h.crossings[place-len(h.clocks)])
		case h.clocks[place].waits:
			h.ring(&h.clocks[place])
		default:
			h.makeDue(&h.clocks[place])
		}
	}
}

// ring handles a clock whose time has come, which for a rate that is integrated may only end a panel.
func (h *History) ring(c *clock) {
	if c.waits {
		h.integrateRate(c)
		return
	}
	h.fire(c)
}

func (h *History) fire(c *clock) {
	h.recent[h.Events&7] = happening{c.id, h.now.high}
	h.Events++
	if h.Events >= h.nextReview {
		h.review()
	}
	h.forget(c)
	c.phase = off
	h.dirty.add(h.firstClock + int(c.id))
	h.carryOut(c)
}

// review holds a history to the limits.
func (h *History) review() {
	const eventsBetween = 4096
	h.nextReview = h.Events + eventsBetween
	h.stream.Review()
	switch {
	case h.Events-h.instantStart > MaxInstantEvents:
		h.failEndlessInstant()
	case h.Events-h.historyStart > MaxEvents:
		h.FailEndless("events", MaxEvents)
	case h.meter.Steps > MaxSteps:
		h.FailEndless("steps of work", MaxSteps)
	}
}

// Work is about the additions that this history has taken so far.
func (h *History) Work() float64 {
	const stepsOfAnEvent = 20
	return h.meter.Steps + stepsOfAnEvent*float64(h.Events-h.historyStart)
}
