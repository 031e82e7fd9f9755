// Package stategraph plays a small discrete system quickly. Such a system passes through the same few states again
// and again. A [Graph] remembers what each event does in each state, and so has no expression in its loop. It is
// built lazily: a [gsmp.Recorder] plays an instant the first time that a history comes to it, and is the only
// source of the rules of time. What has been built changes no result.
package stategraph

import (
	"math"
	"math/bits"

	"github.com/mcvalidate/mcvalidate/internal/gsmp"
	"github.com/mcvalidate/mcvalidate/internal/maths/numeric"
	"github.com/mcvalidate/mcvalidate/model"
)

// These are powers of two, so that an index needs no check of its bounds.
const (
	// slots has room for a countdown for each timed clock, and one after them for the horizon.
	slots = 32
	flows = 4
)

// A Stream can also open a source as a tape, which a graph reads without a call.
type Stream interface {
	gsmp.Stream
	Tape(law model.Law) *numeric.Tape
	Counts() *gsmp.Counts
}

// A Graph plays the histories or the cycles of one instance. It belongs to one goroutine.
type Graph struct {
	left, span [slots]float64 // what is left of each countdown, and what it started at
	flows      [flows]float64
	first      *edge
	counts     *gsmp.Counts
	review     int64
	builder
	capture
}

// A node is a state that lasts, less what flows.
type node struct {
	levels    [2]float64
	flowRates [flows]float64
	edges     []*edge         // by the slot that is due
	tied      map[uint]**edge // by the set of slots that are due together
	// renews says that this is the regeneration state, but for what flows.
	renews bool
	// jumps and stay are those of a Markov chain.
	jumps []jump
	stay  float64
	gsmp.Situation
}

// An edge is all that happens in one instant. Until to is set, it is the toss of a coin.
type edge struct {
	to      *node
	earned  [2]float64
	events  int64
	seen    uint64
	starts  []start
	kept    []uint8
	assigns []gsmp.Assign
	ends    bool

	chance   float64
	branches [2]*edge
	mistake  error // what the instant ran into, when it was played ahead of time
}

type start struct {
	gsmp.Start
	draw *numeric.Tape // nil for a fixed delay
}

// Play plays a history, or a cycle if the graph has a regeneration state, and returns its outcome.
//
//nolint:gocognit // the hot loop, which calls would slow
func (g *Graph) Play() (reward, divisor float64) {
	var at *node
	var first, second, now, stretch float64
	var events int64
	due, link := uint(0), &g.first
	g.left[g.horizon], g.span[g.horizon] = g.in.At, g.in.At
	horizon := uint(1) << g.horizon
	for {
		e := *link
		if e == nil || e.to == nil {
			if g.captures && due < horizon {
				e = g.spare(link, at, due, [2]float64{first, second}, now)
			}
			if e == nil || e.to == nil {
				e = g.toss(link, at, due, now)
			}
		}
		at, first, second, events = e.to, first+e.earned[0], second+e.earned[1], events+e.events
		if e.seen != 0 {
			g.counts.Seen |= e.seen
		}
		for _, a := range e.assigns {
			g.flows[a.Flow%flows] = a.Value
		}
		if e.ends && (at.Until || g.flowCount == 0 || g.flows == g.renewsFlows) || due >= horizon {
			break
		}
		r := race{least: math.Float64bits(math.Inf(1)), next: math.Float64bits(math.Inf(1))}
		for _, slot := range e.kept {
			left := g.left[slot%slots] - stretch
			g.left[slot%slots], r = left, r.with(slot, left)
		}
		for i := range e.starts {
			s := &e.starts[i]
			wait := s.Scale
			switch {
			case s.Hazard != nil:
				wait = s.Hazard.Wait(g.flows[s.Flow%flows], s.draw.Next())
			case s.draw != nil:
				wait *= s.draw.Next()
			}
			g.left[s.Slot%slots], g.span[s.Slot%slots], r = wait, wait, r.with(s.Slot, wait)
		}
		stretch, due, link = math.Float64frombits(r.least), 1<<(r.slot%slots), &at.edges[r.slot]
		if r.isClose(now) {
			stretch, due, link = g.gather(at, now)
		}
		for i := range g.flowCount {
			g.flows[uint(i)%flows] += at.flowRates[uint(i)%flows] * stretch
		}
		first, second, now = first+at.levels[0]*stretch, second+at.levels[1]*stretch, now+stretch
		if due == horizon {
			break
		}
		if events > g.review {
			g.reviewLong(at, now, events)
		}
	}
	g.counts.Events += events
	g.review = firstReview
	return g.outcome(at, first, second, now)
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
	return !(math.Float64frombits(r.next)*(1-2*gsmp.TieShare)-math.Float64frombits(r.least) > 2*gsmp.TieShare*now)
}

// gather finds the next instant where countdowns lie close together, and the edge for all that is due in it.
func (g *Graph) gather(at *node, now float64) (stretch float64, due uint, link **edge) {
	stretch, due = g.recorder.Next(at.Running, g.left[:], g.span[:], now)
	switch {
	case due == 0:
		g.standing(at, now).FailStopped()
	case bits.OnesCount(due) == 1:
		return stretch, due, &at.edges[bits.TrailingZeros(due)]
	case at.tied == nil:
		at.tied = map[uint]**edge{}
	}
	if at.tied[due] == nil {
		at.tied[due] = new(*edge)
	}
	return stretch, due, at.tied[due]
}

// toss follows an instant's coins to its edge.
func (g *Graph) toss(link **edge, from *node, due uint, now float64) *edge {
	g.tossed = g.tossed[:0]
	for e := *link; e != nil; e = *link {
		if e.to != nil {
			return e
		}
		if e.mistake != nil {
			g.stream.Abort(e.mistake)
		}
		var side uint8
		if g.coin.Next() < e.chance {
			side = 1
		}
		link, g.tossed = &e.branches[side], append(g.tossed, side)
	}
	return g.learn(link, from, due, now, g.tossed, g.coin.Next)
}

// standing returns a history that stands where the graph's does, to report a mistake.
func (g *Graph) standing(at *node, now float64) *gsmp.History {
	g.recorder.Load(&at.Situation, g.flows[:], now)
	return g.recorder.History()
}

// firstReview is the events after which a history is long enough to look for Ctrl-C. Shorter ones meet it as they draw.
const firstReview = 1 << 16

func (g *Graph) reviewLong(at *node, now float64, events int64) {
	g.stream.Review()
	g.review = events + firstReview
	if events > gsmp.MaxEvents {
		g.standing(at, now).FailEndless("events", gsmp.MaxEvents)
	}
}

func (g *Graph) outcome(at *node, first, second, now float64) (reward, divisor float64) {
	reward, divisor = g.scoring.Outcome(first+at.Finals[0], second+at.Finals[1], now)
	if math.IsNaN((reward + divisor) * 0) {
		h := g.standing(at, now)
		h.Outcome() // which knows the likely mistakes
		h.FailNotFinite(reward+divisor, g.in.Rewards[0].Value)
	}
	return reward, divisor
}
