package markov

import (
	"bytes"
	"errors"

	"github.com/mcvalidate/mcvalidate/internal/bail"
	"github.com/mcvalidate/mcvalidate/internal/system"
)

// This file passes through the states that last no time, because an immediate event is due in them.
// A run of certain events is simply followed. The states in which a random one is due are the vanishing states
// of Ajmone Marsan, Conte and Balbo (1984). They may form cycles, so they make a small chain of their own, which
// gives the mean number of visits to each.

// maxInstantEvents is the limit on events in one instant, as in a simulation.
const maxInstantEvents = 1_000_000

// An instant holds the vanishing states that the row under way leads to.
type instant struct {
	states *table // nil while there are none
	from   int32  // the one whose event is happening, or the origin for the row's own events
	moves  []move // between them, in the order of from
	exits  []move // to the states of the whole chain
}

type move struct {
	from, to int32
	weight   bounded
	// renews says that all timers begin afresh, or that the history ends.
	renews bool
}

// happen carries out an event in the present state, and all that follows at once.
// Its weight is its rate, or 1 in a vanishing state.
func (x *explorer) happen(e *event, weight bounded, earned *earnings) {
	x.begin(e, weight, earned)
	if e.certain != nil {
		e.certain()
		x.arrive(weight, earned)
		return
	}
	for _, w := range e.random([]world{{bytes.Clone(x.key()), weight}}) {
		x.load(w.value)
		x.arrive(w.chance, earned)
	}
}

// begin pays for an event that is about to happen.
func (x *explorer) begin(e *event, weight bounded, earned *earnings) {
	if e.readsFlows && x.within != nil {
		x.Fail(obstacleAt(e.Event.Name, "%s happens at a random time, and what it does reads what flows", e))
	}
	for _, per := range e.per {
		per(weight, earned)
	}
}

// due returns the event that goes next in the present instant, or nil. It looks at all clocks, for their mistakes.
func (x *explorer) due() (first *event) {
	first, ringing := x.lookAtTimers()
	for i := range x.immediate {
		if x.immediate[i].when() != 0 && first == nil {
			first = &x.immediate[i]
		}
	}
	x.machine.Meter.Spend(float64(4 * (len(x.immediate) + len(x.timers))))
	if first == nil && ringing != nil {
		return &ringing.event
	}
	return first
}

// cashTotals earns what has been added to the totals, and empties them.
func (x *explorer) cashTotals(weight bounded, earned *earnings) {
	if x.totalSlots == nil {
		return
	}
	elapsed := x.elapsed
	x.elapsed = 0
	for k, code := range x.incomes {
		if code.tallied != nil {
			earned.add(k, times(weight, code.tallied()))
		}
	}
	x.elapsed = elapsed
	for _, slot := range x.totalSlots {
		x.set(slot, 0)
	}
}

// arrive goes on from the present state to one that lasts or is vanishing, and notes the move.
func (x *explorer) arrive(weight bounded, earned *earnings) {
	if weight.Value < tiny {
		x.neglected = true
		return
	}
	e := x.due()
	for count := 0; e != nil && e.certain != nil; e, count = x.due(), count+1 {
		if count == maxInstantEvents {
			x.endlessInstant(e.Clock)
		}
		x.begin(e, weight, earned)
		e.certain()
	}
	x.cashTotals(weight, earned)
	in := &x.instant
	if e != nil {
		if in.states == nil {
			in.states = newTable()
		}
		to, _ := in.states.number(x.key())
		if to > maxInstantEvents {
			x.endlessInstant(e.Clock)
		}
		in.moves = append(in.moves, move{from: in.from, to: to, weight: weight})
		return
	}
	renews := x.hasPeriods && x.closeInstant()
	exit := move{in.from, x.state(), weight, renews}
	if in.from != origin {
		in.exits = append(in.exits, exit)
	} else {
		x.row.moves = append(x.row.moves, exit)
	}
}

func (x *explorer) endlessInstant(c *system.Clock) {
	x.Fail(c.Event.Name.Errorf("%s is among over a million events that can happen in one instant; "+
		"an immediate event must come to make its own when false", c))
}

// resolveInstant gives the row under way the transitions and rewards that pass through vanishing states.
func (x *explorer) resolveInstant() {
	in := &x.instant
	if in.states == nil {
		return
	}
	earned := []earnings{origin: {}}
	for in.from = 1; int(in.from) < in.states.len(); in.from++ {
		x.load(in.states.key(in.from))
		earned = append(earned, earnings{})
		x.happen(x.due(), one, &earned[in.from])
	}
	visits := x.visits()
	for i := range visits {
		for k, amount := range earned[i] {
			x.row.earned[k] = plus(x.row.earned[k], times(visits[i], amount))
		}
	}
	for _, exit := range in.exits {
		exit.weight = times(visits[exit.from], exit.weight)
		x.row.moves = append(x.row.moves, exit)
	}
	*in = instant{moves: in.moves[:0], exits: in.exits[:0]}
}

// visits returns the rate of visits to each vanishing state.
func (x *explorer) visits() []bounded {
	in := &x.instant
	visits := make([]bounded, in.states.len())
	visits[origin] = one
	for _, m := range in.moves {
		if m.to <= m.from {
			return x.visitsInCycles()
		}
		visits[m.to] = plus(visits[m.to], times(m.weight, visits[m.from]))
	}
	return visits
}

// visitsInCycles reads the weights as rates, with each exit leading back to the origin. The visits to a state
// are then its stationary probability over the origin's.
func (x *explorer) visitsInCycles() []bounded {
	in := &x.instant
	n := in.states.len()
	c, moves, exits := newChain(n, 0, 0), in.moves, in.exits
	add := func(to int32, m move) {
		if to != m.from {
			c.add(to, m.weight.Value)
			c.uncertainty = max(c.uncertainty, m.weight.Bound/m.weight.Value)
		}
	}
	order := make([]int32, n) // with the origin last
	for i := range int32(n) {
		for ; len(moves) > 0 && moves[0].from == i; moves = moves[1:] {
			add(moves[0].to, moves[0])
		}
		for ; len(exits) > 0 && exits[0].from == i; exits = exits[1:] {
			add(origin, exits[0])
		}
		c.endRow()
		order[i] = (i + 1) % int32(n)
	}
	blame := func(state int32) {
		x.load(in.states.key(state))
		x.endlessInstant(x.due().Clock)
	}
	if class := c.closedClasses()[0]; class[0] != origin {
		blame(class[0])
	}
	c = c.reorder(order)
	f, err := x.factor(c)
	if t, ok := errors.AsType[nearlyClosed](err); ok {
		blame(order[t.state])
	}
	if err != nil {
		bail.If(err)
	}
	x.neglected = x.neglected || !f.complete
	visits := make([]bounded, n)
	for k, weight := range f.stationary() {
		visits[order[k]] = widen(bounded{Value: weight}, f.relativeError(c))
	}
	return visits
}
