package gsmp

import (
	"slices"

	"github.com/mcvalidate/mcvalidate/internal/lang"
	"github.com/mcvalidate/mcvalidate/internal/system"
)

// In "mode[i] == waiting and busy < fitters", every member of an event reads how many are busy. But of the members
// of an immediate event only the first that is enabled can happen next. So each member watches only its own part of
// the "when", and a gate watches the common part, for the first member whose own part holds.

type gate struct {
	members []*clock
	common  []*lang.Expr
	ready   bitset // the members whose own part holds
	offered *clock // the one that may be on the agenda
	reader  int
}

// gateOf returns nil for an event that gains nothing from one.
func (h *History) gateOf(event *system.Family) *gate {
	const fewMembers = 8
	members := h.Clocks[event.FirstClock:][:event.Members]
	if len(members) <= fewMembers || !members[0].Immediate() {
		return nil
	}
	common := members[0].When.Operands(lang.And)
	for i := range members {
		own := members[i].When.Operands(lang.And)
		common = slices.DeleteFunc(common, func(e *lang.Expr) bool { return !slices.Contains(own, e) })
	}
	if len(common) == 0 {
		return nil
	}
	return &gate{members: h.byListed[event.FirstClock:][:event.Members], common: common, ready: newBitset(len(members))}
}

// connectMember returns what the member reads.
func (h *History) connectMember(g *gate, c *clock) *lang.Expr {
	isCommon := func(e *lang.Expr) bool { return slices.Contains(g.common, e) }
	own := lang.Chain(lang.And, append(slices.DeleteFunc(c.When.Operands(lang.And), isCommon), lang.Number(1)))
	holds, place := h.machine.Compile(own), c.Index-c.Event.FirstIndex
	c.kind, c.guard, c.wanted, c.when = special, new(float64), 0, h.machine.Compile(c.When)
	c.update = func() {
		if holds.Value() != 0 { // or is NaN, which the whole "when" reports unless the common part rules it out
			g.ready.add(place)
		} else {
			g.ready.remove(place)
		}
		h.dirty.add(g.reader)
	}
	return own
}

func (h *History) offer(g *gate) {
	var first *clock
	if !g.ready.empty() {
		if first = g.members[g.ready.least()]; !h.holds(first) {
			first = nil
		}
	}
	if g.offered != nil && g.offered != first {
		h.throwAway(g.offered)
	}
	if g.offered = first; first != nil {
		h.makeDue(first)
	}
}
