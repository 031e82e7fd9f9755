package gsmp

import (
	"math"

	"github.com/mcvalidate/mcvalidate/internal/lang"
	"github.com/mcvalidate/mcvalidate/internal/maths/laws"
	"github.com/mcvalidate/mcvalidate/internal/system"
	"github.com/mcvalidate/mcvalidate/model"
)

// An event with a rate happens once the rate's integral reaches a unit
// exponential draw. That has no memory, so the draw is made afresh whenever the rate's inputs change.

var unitExponential = model.Exponential{Rate: 1}

func (h *History) startRate(c *clock, rate float64) {
	h.notNegative(rate, c.Rate, c)
	if c.phase == due {
		h.throwAway(c)
	}
	c.pace = rate
	if h.held && finite(rate) {
		h.set(c, math.Inf(1))
		return
	}
	h.set(c, c.exposure()/math.Abs(rate)) // which may be −0
}

func (h *History) compileFlowingRate(c *clock) func() {
	resolve := h.compileCurve(c.Timing.Form)
	c.shaped = h.compileShape(c)
	h.breakPoints[c] = h.machine.NextBreakPoint(c.Rate)
	return func() {
		if c.phase == due {
			return
		}
		c.waits = false
		if h.held {
			h.set(c, math.Inf(1))
			return
		}
		exposure := c.exposure()
		if known, ok := resolve(); ok {
			h.set(c, known.wait(exposure))
			return
		}
		if wait, ok := c.shaped.wait(exposure, 2*h.At); ok {
			h.set(c, wait)
			return
		}
		c.unspent, c.panel = exposure, 0
		h.integrateRate(c)
	}
}

// A curve is the rate factor × hazard(age + slope × t), for the time t from now. With no law it is the factor.
// With a fifth field Go would no longer keep it in registers.
type curve struct {
	factor, age, slope float64
	law                *hazardLaw
}

// level returns the rate now.
func (c curve) level() float64 {
	if c.law == nil || c.factor == 0 {
		return c.factor
	}
	return c.factor * laws.Hazard(c.law.Law, c.age)
}

// compileCurve returns code that gives a rate as a curve, if it is one for the time being.
func (h *History) compileCurve(form *system.RateForm) func() (curve, bool) {
	switch {
	case form.Steady != nil:
		rate := h.machine.Compile(form.Steady)
		return func() (curve, bool) {
			x := rate.Value()
			return curve{factor: math.Abs(x)}, x >= 0
		}
	case form.Test != nil:
		test, then, otherwise := h.machine.Compile(form.Test), h.compileCurve(form.Then), h.compileCurve(form.Else)
		return func() (curve, bool) {
			x := test.Value()
			if x == 0 {
				return otherwise()
			}
			known, ok := then()
			return known, ok && !math.IsNaN(x)
		}
	case form.Inner != nil:
		inner, other := h.compileCurve(form.Inner), h.machine.Compile(form.Scaling.By)
		return func() (curve, bool) {
			known, ok := inner()
			x := other.Value()
			if form.Scaling.Divides {
				x = 1 / x
			}
			known.factor *= math.Abs(x)
			return known, ok && x >= 0 && finite(known.factor)
		}
	case form.Law != nil:
		return h.compileHazard(form.Law, form.Age)
	}
	return func() (curve, bool) { return curve{}, false }
}

func (h *History) compileHazard(law, argument *lang.Expr) func() (curve, bool) {
	age, slope := h.machine.Compile(argument), h.machine.Compile(lang.Slope(argument))
	build, known := h.machine.Law(law), &hazardLaw{}
	if law.Op == lang.FixedLaw {
		*known = h.tables.of(law.Law.Law)
	}
	if argument.Op == lang.Load {
		known.ageSlot = argument.Slot
	}
	return func() (curve, bool) {
		if law.Op != lang.FixedLaw {
			built := build()
			if built == nil {
				return curve{}, false
			}
			*known = hazardLaw{Law: built.Law}
		}
		c := curve{1, age.Value(), slope.Value(), known}
		return c, c.slope >= 0 && finite(c.age+c.slope)
	}
}

// slightShare of the hazard so far is too little to find as a difference in a
// table, and little enough for the midpoint rule to be good to 1e-9.
const slightShare = 1e-4

// wait returns the time in which the curve builds up a hazard.
func (c curve) wait(hazard float64) float64 {
	if c.law == nil || c.factor == 0 || c.slope == 0 {
		return hazard / c.level()
	}
	more := hazard
	if c.slope != c.factor { // which spares most events a division
		more *= c.slope / c.factor
	}
	before, ok := c.law.remembered(c.age)
	if !ok {
		before = c.law.cumulative(c.age)
	}
	switch {
	case math.IsInf(before, 1):
		return 0
	case more < slightShare*before:
		step := more / c.law.Hazard(c.age)
		return more / c.law.Hazard(c.age+step/2) / c.slope
	}
	switch older := c.law.ageAt(before+more) - c.age; {
	case older < 0:
		return 0
	case c.slope == 1:
		return older
	default:
		return older / c.slope
	}
}

// hazard returns what the curve builds up in a time.
func (c curve) hazard(wait float64) float64 {
	if c.factor == 0 {
		return 0
	}
	if c.law == nil || c.slope == 0 {
		return c.level() * wait
	}
	return c.hazardBeyond(c.law.cumulative(c.age), wait)
}

// hazardBeyond is given the law's cumulative hazard at the curve's age.
func (c curve) hazardBeyond(before, wait float64) float64 {
	more := c.law.cumulative(c.age+c.slope*wait) - before
	switch {
	case math.IsInf(before, 1):
		return before
	case more < slightShare*before:
		return c.factor * wait * c.law.Hazard(c.age+c.slope*wait/2)
	}
	return more * c.factor / c.slope
}

// integrateRate takes a rate that is no curve through one panel of time. It
// looks no further ahead, because other events may change all before then.
func (h *History) integrateRate(c *clock) {
	const accuracy, growth = 1e-10, 3
	const roomiest = 30 // in a panel that holds far more hazard than is sought, rounding would hide the time
	rate := c.timing.Value()
	h.notNegative(rate, c.Rate, c)
	width := c.panel
	if width == 0 {
		width = growth * c.unspent / rate
	}
	if !(width > 0 && width < math.MaxFloat64) {
		width = 1
	}
	// Where the rate turns negative the panels shrink, until one is short enough to step over.
	shortest := TieShare * h.now.high
	width = min(width, h.breakPoints[c](shortest))
	var p panel
	for ; ; width /= growth {
		h.fit(&p, &c.timing, c.Rate, 0, width)
		if p.least >= 0 && p.error <= accuracy*(p.area+c.unspent/100) {
			if p.area <= roomiest*c.unspent || width < 1e-300 {
				break
			}
			width *= growth * math.Sqrt(c.unspent/p.area) // as if the rate rose in a straight line from 0
			continue
		}
		if width <= shortest || width < 1e-300 {
			p.area = 0
			break
		}
	}
	c.waits = p.area < c.unspent
	if c.waits {
		c.unspent, c.panel = c.unspent-p.area, growth*width
	} else {
		width *= new(p.integral()).shareWith(c.unspent)
	}
	if width > 1e200 { // the rate has died away
		width = math.Inf(1)
	}
	h.set(c, width)
}
