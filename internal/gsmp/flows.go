package gsmp

import (
	"math"

	"github.com/mcvalidate/mcvalidate/internal/lang"
)

// A flow moves a slot in a straight line. The state holds its value at one
// moment, so that time can pass without touching it.
type flow struct {
	slot  int
	rate  float64
	since moment
}

func (h *History) flowing(f *flow) float64 {
	return h.state[f.slot] + f.rate*(h.now.since(f.since)+h.ahead)
}

func (h *History) connectFlows() {
	h.signals[0].flow = &flow{rate: 1} // the time
	for _, described := range h.Flows {
		f, rate, s := &flow{slot: described.Slot}, h.machine.Compile(described.Rate), &h.signals[described.Slot]
		s.flow, h.flows = f, append(h.flows, f)
		h.addReader(func() {
			next := rate.Value()
			if next == f.rate {
				return
			}
			if !finite(next) {
				h.FailNotFinite(next, described.Rate)
			}
			h.Set(f.slot, h.flowing(f))
			f.rate = next
		}, described.Rate)
	}
}

// compileFlowing compiles the value or the rate of a variable that flows.
func (h *History) compileFlowing(e *lang.Expr) lang.Operand {
	variable, read := e, h.Get
	if e.Op == lang.FlowOf {
		variable, read = e.Args[0], func(slot int) float64 {
			if f := h.signals[slot].flow; f != nil {
				return f.rate
			}
			return 0
		}
	}
	if variable.Op == lang.Load && h.signals[variable.Slot].flow != nil {
		f := h.signals[variable.Slot].flow
		if e.Op == lang.FlowOf {
			return lang.Operand{Cell: &f.rate}
		}
		return lang.Operand{Code: func() float64 { return h.flowing(f) }}
	}
	place := h.machine.Slot(variable)
	return lang.Operand{Code: func() float64 {
		if slot := place(); slot >= 0 {
			return read(slot)
		}
		return math.NaN()
	}}
}

// A crossing is a comparison of what flows, which keeps its value until its time in the calendar.
type crossing struct {
	derived
	entry
	holds              float64
	left, right, slope lang.Operand
	strict             bool
	reader, place      int
	// variable, unless nil, gives the slot that is put exactly on the level.
	variable func() int
	level    *lang.Operand
	// residual is the rounding that was left of the gap when it was last crossed. It counts as 0.
	residual float64
	crossed  bool
}

func (h *History) connectCrossings() {
	walked := map[*lang.Expr]bool{}
	var connect func(e *lang.Expr)
	connect = func(root *lang.Expr) {
		root.Walk(func(e *lang.Expr) bool {
			if h.derived[e] != nil || walked[e] {
				return false
			}
			if e.Op == lang.Crossing {
				connect(e.Args[0]) // the inner ones come first
				h.connectCrossing(e)
			}
			if e.Size > lang.Shared {
				walked[e] = true
			}
			return e.Op != lang.Crossing
		})
	}
	for e := range h.Expressions {
		connect(e)
	}
}

func (h *History) connectCrossing(e *lang.Expr) {
	comparison, compile := e.Args[0], h.machine.Compile
	left, right := comparison.Args[0], comparison.Args[1]
	c := &crossing{
		left:   compile(left),
		right:  compile(right),
		slope:  compile(e.Args[1]),
		strict: comparison.Op == lang.Less,
	}
	c.value, c.place = &c.holds, len(h.clocks)+len(h.crossings)
	isVariable := func(e *lang.Expr) bool { return e.Op == lang.Element || e.Op == lang.Load && e.Slot > 0 }
	switch {
	case isVariable(left) && !right.Has(lang.Flows):
		c.variable, c.level = h.machine.Slot(left), &c.right
	case isVariable(right) && !left.Has(lang.Flows):
		c.variable, c.level = h.machine.Slot(right), &c.left
	}
	c.reader = h.addReader(func() { h.updateCrossing(c) }, comparison)
	h.derived[e], h.crossings = &c.derived, append(h.crossings, c)
}

// cross is called when a crossing's time has come.
func (h *History) cross(c *crossing) {
	if c.variable != nil {
		h.Set(c.variable(), c.level.Value())
	}
	c.crossed = true
	h.dirty.add(c.reader)
	const stepsToCross = 100 // a limit on events does not see crossings
	h.meter.Spend(stepsToCross)
}

// updateCrossing gives a comparison the value that it has just after now, and finds when that ends.
func (h *History) updateCrossing(c *crossing) {
	left, right, slope := c.left.Value(), c.right.Value(), c.slope.Value()
	gap := left - right
	if c.crossed {
		c.residual, c.crossed = gap, false
	}
	if gap == c.residual || left == right {
		gap = 0
	} else {
		c.residual = 0
	}
	side, holds := gap, 0.0
	if gap == 0 {
		side = slope
	}
	switch {
	case math.IsNaN(side):
		holds = side
	case side < 0 || side == 0 && !c.strict:
		holds = 1
	}
	if delay := -gap / slope; delay > 0 && finite(h.now.high+delay) {
		c.due, c.slack = h.now.plus(delay), TieShare*delay
		h.calendar.schedule(c.place, &c.entry)
	} else {
		h.calendar.cancel(c.place)
	}
	if holds != c.holds {
		c.holds = holds
		h.notify(&c.signal)
	}
}
