package gsmp

import (
	"math"
	"sync"

	"github.com/mcvalidate/mcvalidate/internal/lang"
	"github.com/mcvalidate/mcvalidate/internal/maths/laws"
	"github.com/mcvalidate/mcvalidate/internal/maths/numeric"
	"github.com/mcvalidate/mcvalidate/internal/system"
	"github.com/mcvalidate/mcvalidate/internal/words"
	"github.com/mcvalidate/mcvalidate/model"
)

// chance holds a history's sources. Each event has its own, so that a change
// to one leaves the others' numbers as they were.
type chance struct {
	stream  Stream
	site    *system.Family // the event that is being compiled
	sources map[sourceKey]func() float64
	tables  *Tables
}

type sourceKey struct {
	site *system.Family
	law  model.Law
}

// mostTables is how many laws get a table. Each takes about a millisecond to make.
const mostTables = 32

// source returns draws of a law for the event that is being compiled, or uniform numbers for nil.
func (c *chance) source(law model.Law) func() float64 {
	key := sourceKey{c.site, law}
	if len(c.sources) >= mostTables && c.sources[key] == nil {
		key.site = nil
	}
	switch {
	case c.sources[key] != nil:
	case len(c.sources) < 2*mostTables || law == nil || law == unitExponential:
		c.sources[key] = c.stream.Open(law)
	default:
		exposure := c.source(unitExponential)
		return func() float64 { return law.InverseCumulativeHazard(exposure()) }
	}
	return c.sources[key]
}

func (h *History) compileDraw(e *lang.Expr) func() float64 {
	law := e.Args[0]
	if law.Op == lang.FixedLaw {
		return h.source(law.Law.Law)
	}
	if law.Op == lang.Item && len(law.List.Items) <= mostTables {
		return h.drawFromList(law)
	}
	build, exposure := h.machine.Law(law), h.source(unitExponential)
	general := func() float64 {
		if built := build(); built != nil {
			return built.InverseCumulativeHazard(exposure())
		}
		return math.NaN()
	}
	standard, scaling, ok := law.ScaleFamily()
	if !ok {
		return general
	}
	draw, scale, inverts := h.source(standard), h.machine.Compile(scaling.By), scaling.Divides
	return func() float64 {
		switch x := scale.Value(); {
		case !(x > 1e-100 && x < 1e100):
			return general() // which says what is wrong
		case inverts:
			return draw() / x
		default:
			return draw() * x
		}
	}
}

func (h *History) drawFromList(law *lang.Expr) func() float64 {
	index, draws := h.machine.Compile(law.Args[0]), make([]func() float64, len(law.List.Items))
	for i, item := range law.List.Items {
		draws[i] = func() float64 { return item.Number }
		if item.Law != nil {
			draws[i] = h.source(item.Law.Law)
		}
	}
	return func() float64 {
		if i, ok := h.machine.Place(law, index.Value(), len(draws)); ok {
			return draws[i]()
		}
		return math.NaN()
	}
}

func (h *History) compileChance(e *lang.Expr) func() float64 {
	probability, coin := h.machine.Compile(e.Args[0]), h.source(nil)
	return func() float64 {
		p := probability.Value()
		switch {
		case math.IsNaN(p):
			return p
		case p < 0 || p > 1:
			h.Fail(e.Errorf("its probability is %s; it must be from 0 to 1", words.Exact(p)))
		case h.Toss == nil && coin() < p, h.Toss != nil && h.Toss(p):
			return 1
		}
		return 0
	}
}

// Tables holds the cumulative hazards of laws, and their inverses. The zero Tables is ready, and may be shared.
type Tables struct {
	mutex  sync.Mutex
	byLaw  map[model.Law]hazardLaw
	shapes []*shapeTable
}

// A hazardLaw is a law, with tables if it has been given any. Each user has a copy.
type hazardLaw struct {
	model.Law
	hazards, ages *numeric.Table
	mean          float64
	median        float64 // 0 until it is needed
	// The cumulative hazard is known at 0, and at the age last found, from which a minimal repair goes on.
	atZero, lastAge, atLastAge float64
	ageSlot                    int // of the variable that the user reads a fixed law's hazard at
}

func (t *Tables) of(law model.Law) hazardLaw {
	t.mutex.Lock()
	defer t.mutex.Unlock()
	if t.byLaw == nil {
		t.byLaw = map[model.Law]hazardLaw{}
	}
	if _, ok := t.byLaw[law]; !ok {
		known := hazardLaw{Law: law, mean: law.Mean(), atZero: laws.CumulativeHazard(law, 0), lastAge: math.NaN()}
		if !laws.IsConstant(law) && len(t.byLaw) < mostTables {
			const below, above = 12, 5 // octaves round the median, and round a hazard of 1
			_, middle := math.Frexp(model.Median(law))
			known.hazards = numeric.NewTable(law.CumulativeHazard, middle-below, middle+above)
			known.ages = numeric.NewTable(law.InverseCumulativeHazard, -below, 2*above)
		}
		t.byLaw[law] = known
	}
	return t.byLaw[law]
}

// remembered returns the cumulative hazard if it is known already. It is short enough to be inlined.
func (l *hazardLaw) remembered(age float64) (float64, bool) {
	if age == 0 {
		return l.atZero, l.hazards != nil
	}
	return l.atLastAge, math.Abs(age-l.lastAge) < 4*numeric.Epsilon*age
}

func (l *hazardLaw) cumulative(age float64) float64 {
	if known, ok := l.remembered(age); ok {
		return known
	}
	if l.hazards == nil || age < 0 {
		return laws.CumulativeHazard(l.Law, age)
	}
	return l.hazards.At(age)
}

func (l *hazardLaw) ageAt(hazard float64) float64 {
	if l.ages == nil {
		return l.InverseCumulativeHazard(hazard)
	}
	l.lastAge, l.atLastAge = l.ages.At(hazard), hazard
	return l.lastAge
}

// Inverse returns the inverse of a law's cumulative hazard. It belongs to one goroutine.
func (t *Tables) Inverse(law model.Law) func(hazard float64) float64 {
	if law == unitExponential {
		return func(hazard float64) float64 { return hazard }
	}
	return new(t.of(law)).ageAt
}
