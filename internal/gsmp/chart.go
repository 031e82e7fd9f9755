package gsmp

import (
	"math"
	"math/bits"

	"github.com/mcvalidate/mcvalidate/internal/maths/numeric"
	"github.com/mcvalidate/mcvalidate/model"
)

// A small system passes through the same few states again and again. A Chart
// remembers what each event does in each state, and so plays histories with no
// expression in its loop. It learns that from a [History], the first time
// that it gets there. What it has learnt changes no result.

const (
	// chartSlots holds a countdown for each timed clock, and the last one in use for the horizon.
	chartSlots = 64
	chartFlows = 4
)

// A Chart plays the histories or the cycles of one instance. It belongs to one goroutine.
type Chart struct {
	left, span [chartSlots]float64 // what is left of each countdown, and what it started at
	flows      [chartFlows]float64
	slots      int
	first      *edge
	counts     *Counts
	review     int64
	recorder
	survival
}

// A TapeStream can also open a source as a tape, which a chart reads without a call.
type TapeStream interface {
	Stream
	Tape(law model.Law) *numeric.Tape
}

// Counts holds what a chart's histories add to.
type Counts struct {
	Events int64
	// Seen gains a bit when the event at that place in Watched happens.
	Seen uint64
}

// A node is a state that lasts, less what flows.
type node struct {
	levels, finals [2]float64
	flowRates      [chartFlows]float64
	until          bool
	// renews says that this is the regeneration state, but for what flows.
	renews  bool
	edges   []*edge
	tied    map[uint]**edge // by the set of clocks that are due together
	key     string
	state   State
	running uint
	paces   []float64 // the speed of each countdown
	// jumps and stay are those of a Markov chain.
	jumps []jump
	stay  float64
	// importance is filled in by a forcer.
	importance *importance
}

// An edge is all that happens in one instant. Until to is set, it is the toss of a coin.
type edge struct {
	to       *node
	per      [2]float64
	events   int64
	seen     uint64
	starts   []start
	begins   []*start // those of the starts that do not merely stop a countdown
	kept     []uint8  // the slots of the countdowns that run on
	assigns  []assign
	ends     bool
	chance   float64
	branches [2]*edge
	mistake  error // what the instant ran into, when it was played ahead of time
}

// A start sets a countdown: to scale times a draw, to scale alone, or to the time in which a curve builds up a draw.
type start struct {
	slot  uint8
	flow  uint8 // the age of its curve
	scale float64
	draw  *numeric.Tape
	curve *curve
	law   *hazardLaw
}

type assign struct {
	flow  uint8
	value float64
}

// Quick reports whether the chart has so few clocks that a scan of them all beats a calendar,
// and none with a speed, which [Chart.Play] does not heed.
func (c *Chart) Quick() bool { return c.slots <= 16 && len(c.speeds) == 0 }

// Play plays a history, or a cycle if the chart has a regeneration state, and returns its outcome.
func (c *Chart) Play() (reward, divisor float64) {
	var at *node
	var first, second, now, stretch float64
	var events int64
	due, link := uint(0), &c.first
	c.left[c.horizon], c.span[c.horizon] = c.At, c.At
	horizon := uint(1) << c.horizon
	for {
		e := *link
		if e == nil || e.to == nil {
			if c.spares && due < horizon {
				e = c.spare(link, at, due, first, second, now)
			}
			if e == nil || e.to == nil {
				e = c.toss(link, at, due, now)
			}
		}
		at, first, second, events = e.to, first+e.per[0], second+e.per[1], events+e.events
		if e.seen != 0 {
			c.counts.Seen |= e.seen
		}
		for _, a := range e.assigns {
			c.flows[a.flow&3] = a.value
		}
		if e.ends && (at.until || c.flowsAreBack(&c.flows)) || due >= horizon {
			break
		}
		r := race{least: math.Float64bits(math.Inf(1)), next: math.Float64bits(math.Inf(1))}
		for _, slot := range e.kept {
			left := c.left[slot%chartSlots] - stretch
			c.left[slot%chartSlots], r = left, r.with(slot, left)
		}
		for _, s := range e.begins {
			wait := s.scale
			switch {
			case s.curve != nil:
				hazard, known := s.draw.Next(), *s.curve
				known.age = c.flows[s.flow&3]
				wait = known.wait(hazard)
			case s.draw != nil:
				wait *= s.draw.Next()
			}
			c.left[s.slot%chartSlots], c.span[s.slot%chartSlots], r = wait, wait, r.with(s.slot, wait)
		}
		stretch, due, link = math.Float64frombits(r.least), 1<<(r.slot%chartSlots), &at.edges[r.slot]
		if r.isClose(now) {
			stretch, due, link = c.gather(at, c.running(at), c.span[:], now)
		}
		for i := range c.flowCount {
			c.flows[i&3] += at.flowRates[i&3] * stretch
		}
		first, second, now = first+at.levels[0]*stretch, second+at.levels[1]*stretch, now+stretch
		if due == horizon {
			break
		}
		if events > c.review {
			c.reviewLong(at, now, events)
		}
	}
	c.counts.Events += events
	return c.outcome(at, first, second, now)
}

// A race finds the two least of some countdowns. They are not negative, so their bits are in the same order.
type race struct {
	least, next uint64
	slot        uint // of the least
}

func (r race) with(slot uint8, left float64) race {
	x := math.Float64bits(left)
	r.next = min(r.next, max(r.least, x))
	if x < r.least {
		r.least, r.slot = x, uint(slot)
	}
	return r
}

// isClose reports whether the two may tie, or none is finite. No delay is longer than the time so far and
// what is left of it.
func (r race) isClose(now float64) bool {
	return !(math.Float64frombits(r.next)*(1-2*tieShare)-math.Float64frombits(r.least) > 2*tieShare*now)
}

// running returns the countdowns, with those that have been stopped made infinite.
func (c *Chart) running(at *node) []float64 {
	for slot := range c.horizon {
		if at.running&(1<<slot) == 0 {
			c.left[slot], c.span[slot] = math.Inf(1), math.Inf(1)
		}
	}
	return c.left[:]
}

// toss follows an instant's coins to its edge.
func (c *Chart) toss(link **edge, from *node, due uint, now float64) *edge {
	c.tossed = c.tossed[:0]
	for e := *link; e != nil; e = *link {
		if e.to != nil {
			return e
		}
		if e.mistake != nil {
			c.stream.Abort(e.mistake)
		}
		var side uint8
		if c.coin.Next() < e.chance {
			side = 1
		}
		link, c.tossed = &e.branches[side], append(c.tossed, side)
	}
	return c.learn(link, from, due, now, c.tossed, c.coin.Next)
}

// gather finds the next instant where countdowns lie close together, and the edge for all that is due in it.
func (c *Chart) gather(at *node, left, span []float64, now float64) (stretch float64, due uint, link **edge) {
	entries := c.entries[:c.slots]
	earliest := &entries[0]
	for i := range entries {
		e := &entries[i]
		e.due.high, e.slack = left[i], tieShare*span[i]
		if e.due.high < earliest.due.high {
			earliest = e
		}
	}
	if math.IsInf(earliest.due.high, 1) {
		c.load(at, now)
		c.failStopped()
	}
	if c.horizon < c.slots && earliest.ties(&entries[c.horizon]) {
		earliest = &entries[c.horizon]
	}
	for i := range entries {
		if entries[i].ties(earliest) {
			due |= 1 << i
		}
	}
	if bits.OnesCount(due) == 1 {
		return earliest.due.high, due, &at.edges[bits.TrailingZeros(due)]
	}
	if at.tied == nil {
		at.tied = map[uint]**edge{}
	}
	if at.tied[due] == nil {
		at.tied[due] = new(*edge)
	}
	return earliest.due.high, due, at.tied[due]
}
