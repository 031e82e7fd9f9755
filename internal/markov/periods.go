package markov

import (
	"crypto/sha256"
	"encoding/binary"
	"math"
	"slices"

	"github.com/mcvalidate/mcvalidate/internal/bail"
	"github.com/mcvalidate/mcvalidate/internal/lang"
)

// This file cuts time into periods. One ends when a timer is due or a comparison of what flows turns, or earlier
// if an exponential event starts all timers afresh. Within it the system is a Markov chain, and what follows
// depends only on the state in which it ends. So the system is a Markov regenerative process (German 2000).

// maxInstants limits the periods that differ, and those of a calendar before it repeats.
const maxInstants = 100_000

// A period belongs to all states whose timers and flows are set alike.
type period struct {
	states []int32
	timers []*timer
	slopes map[int]float64 // by slot
	// length is that unless an exponential event cuts it short. If it is fixed, it has the digits of excess too,
	// and longest is the whole delay of the timer that sets it.
	length          delay
	excess, longest float64
	endsByCrossing  bool
	// watched lists the rates and rewards that change within it.
	watched []watch

	solution
}

// A watch is an expression in a state.
type watch struct {
	*lang.Expr
	key []byte
}

// A schedule is what an explorer knows of periods.
type schedule struct {
	hasPeriods bool
	periods    map[string]*period
	seats      []seat // of each state
	// within is the period that holds the events under way, or nil if they are at the start or the end of one.
	within *period
	// renewals lists the exponential transitions that start a period.
	renewals []renewing
	// paysAtExpiry has, for each state, whether each reward may be earned at the end of its period.
	paysAtExpiry [][len(earnings{})]bool
	// calendar lists the periods in their order, if that is the same in all histories. From the place repeatsFrom
	// on they repeat, unless that is −1: then the horizon comes first, or all histories have ended.
	calendar    []epoch
	repeatsFrom int
}

type renewing struct {
	from, to int32
	rate     float64
}

// A seat is the place of a state among those of its period.
type seat struct {
	*period
	index int
}

// An epoch is one turn of a period, with the states in which it may begin.
type epoch struct {
	*period
	starts []int32
}

func (x *explorer) periodOf(state int32) *period {
	if !x.hasPeriods {
		return nil
	}
	return x.seats[state].period
}

func (x *explorer) assignPeriod(state int32) {
	x.load(x.states.key(state))
	p := x.presentPeriod()
	var key []byte
	note := func(value float64) { key = binary.LittleEndian.AppendUint64(key, math.Float64bits(value)) }
	for _, t := range p.timers {
		note(float64(t.slot))
		note(x.values[t.slot])
	}
	for _, slot := range x.flowing {
		note(x.values[slot])
		note(p.slopes[slot])
	}
	note(p.length.low)
	if same := x.periods[string(key)]; same != nil {
		p = same
	} else if x.periods[string(key)] = p; len(x.periods) > x.mostInstants() {
		x.tooManyInstants()
	}
	x.seats, p.states = append(x.seats, seat{p, len(p.states)}), append(p.states, state)
}

// presentPeriod returns that of the present state, with no states yet.
func (x *explorer) presentPeriod() *period {
	p := &period{length: fixed(math.Inf(1))}
	for i := range x.timers {
		c, running := x.countdown(&x.timers[i])
		switch {
		case !running:
			continue
		case c.law != nil && x.flowing != nil:
			x.refuseFlow(x.flowing[0], "goes on through the random delay of "+x.timers[i].String())
		case c.law != nil:
			p.length = c.delay
		case c.left.high < p.length.low:
			p.length, p.excess, p.longest = fixed(c.left.high), c.left.low, c.low
		}
		p.timers = append(p.timers, &x.timers[i])
	}
	if x.flowing != nil {
		p.slopes = map[int]float64{}
	}
	for _, slot := range x.flowing {
		p.slopes[slot] = x.slope(slot)
	}
	if turns, _ := x.nextCrossing(-1); turns < p.length.low*(1-tie) {
		p.length, p.excess, p.longest, p.endsByCrossing = fixed(turns), 0, 0, true
	}
	return p
}

func (s *solver) mostInstants() int { return min(maxInstants, s.maxStates/10) }

func (x *explorer) tooManyInstants() {
	cause := "the times of its fixed delays"
	if x.flowing != nil {
		cause += " and the value of " + x.in.Variable(x.flowing[0]).Name + ", which flows,"
	}
	bail.If(obstacleAt(x.in.Name, "%s do not repeat within the limit of %d instants for an exact value",
		cause, x.mostInstants()))
}

// expire makes the row of a state at the end of its period.
func (x *explorer) expire(state int32) *row {
	r, p := &x.row, x.periodOf(state)
	*r = row{moves: r.moves[:0]}
	if x.ended[state] || p.length.isEndless() {
		return r
	}
	x.load(x.states.key(state))
	x.within, x.elapsed = nil, 0
	x.flowOn(p)
	x.runDown(p)
	x.arrive(one, &r.earned)
	x.resolveInstant()
	return r
}

// expireAll adds the rows of expiries for the states known so far, and then expands the states that they lead to.
func (x *explorer) expireAll() {
	for state, known := x.expiries.states(), x.states.len(); state < known; state++ {
		var pays [len(earnings{})]bool
		r := x.expire(int32(state))
		for _, m := range r.moves {
			x.transition(x.expiries, m)
		}
		for k, amount := range r.earned {
			pays[k] = amount.Value >= tiny && x.certainly(amount) > 0
		}
		x.paysAtExpiry = append(x.paysAtExpiry, pays)
		x.expiries.endRow()
	}
	x.expandAll()
}

// followPeriods finds all states that count, and the calendar if there is one.
func (x *explorer) followPeriods() {
	x.periods, x.seats = map[string]*period{}, []seat{origin: {}}
	x.expiries.endRow()
	x.paysAtExpiry = append(x.paysAtExpiry, [len(earnings{})]bool{})
	x.expandAll()
	if x.followCalendar() {
		return
	}
	if x.calendar = nil; x.flowing != nil {
		x.refuseFlow(x.flowing[0], "is not the same in all histories")
	}
	for x.expiries.states() < x.states.len() {
		x.expireAll()
	}
}

// followCalendar goes from each period to the next for as long as chance has no say in that, and reports whether it
// came to an end.
func (x *explorer) followCalendar() bool {
	starts, _ := x.chain.row(origin)
	seen, time := map[[sha256.Size]byte]int{}, 0.0
	for x.repeatsFrom = -1; ; {
		starts = slices.DeleteFunc(slices.Compact(slices.Sorted(slices.Values(starts))), x.isEnded)
		x.renewals = slices.DeleteFunc(x.renewals, func(r renewing) bool { return x.ended[r.to] })
		if len(starts) == 0 {
			return true
		}
		p := x.periodOf(starts[0])
		isElsewhere := func(state int32) bool { return x.periodOf(state) != p }
		if len(x.renewals) > 0 || p.length.law != nil || slices.ContainsFunc(starts, isElsewhere) {
			return false
		}
		listed, _ := binary.Append(nil, binary.LittleEndian, starts) // it fails only on a type with no fixed size
		digest := sha256.Sum256(listed)
		if place, again := seen[digest]; again {
			x.repeatsFrom = place
			return true
		}
		seen[digest], x.calendar = len(x.calendar), append(x.calendar, epoch{p, starts})
		if time += p.length.low; p.length.isEndless() || time > x.in.At*(1+2*tie) {
			return true
		}
		if len(x.calendar) > x.mostInstants() {
			x.tooManyInstants()
		}
		x.expireAll()
		starts = x.nextStarts(starts)
	}
}

func (x *explorer) isEnded(state int32) bool { return x.ended[state] }

// nextStarts returns the states that the end of a period can lead to, if it began in some.
func (x *explorer) nextStarts(starts []int32) (next []int32) {
	reached := map[int32]bool{}
	for queue := slices.Clone(starts); len(queue) > 0; queue = queue[1:] {
		if state := queue[0]; !reached[state] {
			within, _ := x.chain.row(int(state))
			after, _ := x.expiries.row(int(state))
			reached[state], queue, next = true, append(queue, within...), append(next, after...)
		}
	}
	const workPerState = 50
	x.work(float64(workPerState*(len(reached)+len(next))), Progress{Stage: "following the calendar"})
	return next
}

// graph returns a chain with the transitions of both kinds, whose rates mean nothing.
func (x *explorer) graph() *chain {
	if !x.hasPeriods {
		return x.chain
	}
	g := newChain(x.chain.states(), 0, 0)
	for state := range x.chain.states() {
		for _, c := range []*chain{x.chain, x.expiries} {
			if state < c.states() {
				to, _ := c.row(state)
				g.to, g.rate = append(g.to, to...), append(g.rate, make([]float64, len(to))...)
			}
		}
		g.endRow()
	}
	return g
}
