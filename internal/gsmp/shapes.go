package gsmp

import (
	"math"
	"slices"
	"sync"

	"github.com/mcvalidate/mcvalidate/internal/lang"
	"github.com/mcvalidate/mcvalidate/internal/maths/numeric"
	"github.com/mcvalidate/mcvalidate/internal/system"
)

// A rate such as n * (1 + sin(now)) is a steady factor times a shape, which reads one age. This file integrates
// each shape once, as far as it is asked, in place of once for each event. The panels depend on the shape alone, so
// the answers do not depend on the order of the questions.

// A shapeTable may be shared.
type shapeTable struct {
	mutex sync.Mutex
	curve lang.Curve
	value func(age float64) float64
	tabled
}

// tabled is a table as far as it has come. Its lists only grow.
type tabled struct {
	// The i-th panel goes from ages[i] to ages[i+1], and areas[i] lies before it.
	ages, areas []float64
	panels      []integral
	// isFull says that the shape is no rate beyond the last panel, or that there are too many.
	isFull bool
}

func (t *Tables) shape(shape system.Shape, in *system.Instance) *shapeTable {
	t.mutex.Lock()
	defer t.mutex.Unlock()
	if i := slices.IndexFunc(t.shapes, func(s *shapeTable) bool { return lang.Same(s.curve.Expr, shape.Expr) }); i >= 0 {
		return t.shapes[i]
	}
	if len(t.shapes) == mostTables {
		return nil
	}
	s := &shapeTable{tabled: tabled{ages: []float64{0}, areas: []float64{0}}}
	s.curve, s.value = shape.Curve(in)
	t.shapes = append(t.shapes, s)
	return s
}

// extend adds an octave.
func (s *shapeTable) extend() {
	const mostQuestions, youngest, oldest = 300_000, 0x1p-50, 1e30
	from := s.ages[len(s.panels)]
	ends, ok := s.curve.Stretches(from, max(2*from, youngest), mostQuestions)
	s.isFull = !ok || from > oldest
	for i := 0; i < len(ends) && !s.isFull; i++ {
		s.cover(s.ages[len(s.panels)], ends[i])
	}
}

func (s *shapeTable) cover(from, to float64) {
	const accuracy, mostPanels, shortest = 1e-10, 20_000, 1e-13
	var values [degree + 1]float64
	for j, node := range nodes {
		values[j] = s.value(from + (to-from)*node)
	}
	p, before := panel{width: to - from}, s.areas[len(s.panels)]
	p.transform(&values)
	isRate, isShort := p.least >= 0 && finite(p.area), to-from <= shortest*to || to < 1e-200
	switch {
	case isRate && (p.error <= accuracy*p.area+numeric.Epsilon*before || isShort):
		s.ages, s.areas, s.panels = append(s.ages, to), append(s.areas, before+p.area), append(s.panels, p.integral())
		s.isFull = len(s.panels) == mostPanels
	case isShort:
		s.isFull = true
	default:
		if s.cover(from, (from+to)/2); !s.isFull {
			s.cover((from+to)/2, to)
		}
	}
}

// A shapedRate is one history's use of a table.
type shapedRate struct {
	table *shapeTable
	tabled
	factor, age, slope lang.Operand
}

// compileShape returns nil for a rate that has no shape.
func (h *History) compileShape(c *clock) *shapedRate {
	if c.Timing.Shape == nil {
		return nil
	}
	shape := *c.Timing.Shape
	table := h.tables.shape(shape, h.Instance)
	if table == nil {
		return nil
	}
	compile := h.machine.Compile
	return &shapedRate{table, tabled{ages: []float64{0}, areas: []float64{0}},
		compile(shape.Factor), compile(shape.Age), compile(lang.Slope(shape.Age))}
}

// reach reports whether the table goes past an age, or holds more than an area. It extends the table if it can.
func (r *shapedRate) reach(age, area float64) bool {
	falls := func(t *tabled) bool { return t.ages[len(t.panels)] <= age && t.areas[len(t.panels)] <= area }
	if falls(&r.tabled) && !r.isFull {
		r.table.mutex.Lock()
		defer r.table.mutex.Unlock()
		for falls(&r.table.tabled) && !r.table.isFull {
			r.table.extend()
		}
		r.tabled = r.table.tabled
	}
	return !falls(&r.tabled)
}

// lastAtMost returns the place of the last of some ascending numbers that is at most x.
func lastAtMost(all []float64, x float64) int {
	low, high := 0, len(all)
	for high-low > 1 {
		if middle := (low + high) / 2; all[middle] <= x {
			low = middle
		} else {
			high = middle
		}
	}
	return low
}

func (r *shapedRate) areaUpTo(age float64) float64 {
	if age == 0 {
		return 0
	}
	i := lastAtMost(r.ages, age)
	return r.areas[i] + r.panels[i].upTo((age-r.ages[i])/(r.ages[i+1]-r.ages[i]))
}

// slightArea is the share of the area up to a panel's end that a difference in a table has too few digits for.
const slightArea = 1e-7

// start returns the present age, its slope, the hazard in a unit of area, and the area so far.
func (r *shapedRate) start() (age, slope, scale, area float64, ok bool) {
	age, slope = r.age.Value(), r.slope.Value()
	scale = r.factor.Value() / slope
	if !(age >= 0 && slope > 0 && scale >= 0 && finite(scale)) || !r.reach(age, math.Inf(1)) {
		return 0, 0, 0, 0, false
	}
	return age, slope, scale, r.areaUpTo(age), true
}

// hazard returns what the rate builds up in a time from now, if the table can tell. The rate may be nil.
func (r *shapedRate) hazard(wait float64) (_ float64, ok bool) {
	if r == nil {
		return 0, false
	}
	age, slope, scale, before, ok := r.start()
	if !ok || scale == 0 || !r.reach(age+slope*wait, math.Inf(1)) {
		return 0, ok && scale == 0
	}
	more := r.areaUpTo(age+slope*wait) - before
	return scale * more, more >= slightArea*r.areas[lastAtMost(r.ages, age+slope*wait)+1]
}

// wait returns the time in which the rate builds up a hazard, or +Inf if that is beyond a limit.
func (r *shapedRate) wait(hazard, limit float64) (_ float64, ok bool) {
	if r == nil {
		return 0, false
	}
	age, slope, scale, before, ok := r.start()
	goal, oldest := before+hazard/scale, age+slope*limit
	switch {
	case !ok:
		return 0, false
	case scale == 0:
		return math.Inf(1), true
	case !r.reach(oldest, goal):
		return 0, false
	}
	i := lastAtMost(r.areas, goal)
	if i == len(r.panels) || r.ages[i] > oldest {
		return math.Inf(1), true
	}
	if goal-before < slightArea*r.areas[i+1] {
		return 0, false
	}
	at := r.ages[i] + (r.ages[i+1]-r.ages[i])*r.panels[i].shareWith(goal-r.areas[i])
	return max(at-age, math.SmallestNonzeroFloat64) / slope, true
}
