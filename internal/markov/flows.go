package markov

import (
	"math"
	"slices"

	"github.com/mcvalidate/mcvalidate/internal/lang"
	"github.com/mcvalidate/mcvalidate/internal/maths/numeric"
	"github.com/mcvalidate/mcvalidate/internal/system"
)

// This file keeps the variables that flow in the same way in all histories. The slot of each holds its value at the
// start of the present period, and no comparison of them turns within one.

type flows struct {
	flowing   []int // slots
	slopes    map[int]func() float64
	crossings []crossing
	// touched is the slot that holds that of a variable which a statement has set, plus 1, or 0.
	touched int
	// elapsed is the time since the start of the period within which the explorer is.
	elapsed float64
	// surveying says that a rate or a reward that flows stands for all times in the period.
	surveying bool
	// onlyCompared marks the slots that move steadily, and are only compared with constants.
	onlyCompared map[int]bool
}

// A crossing is a comparison that is linear in what flows.
type crossing struct {
	*lang.Expr
	left, right, slope lang.Operand
}

func (x *explorer) compileFlows() {
	x.slopes, x.onlyCompared = map[int]func() float64{}, map[int]bool{}
	all := x.in.Flows
	if x.in.Features.ReadsTime {
		all = append(slices.Clip(all), system.FlowRate{Slot: 0, Rate: lang.Number(1)})
	}
	for _, f := range all {
		x.slopes[f.Slot] = x.number(f.Rate)
		if !x.totals[x.in.Variable(f.Slot)] {
			x.flowing, x.onlyCompared[f.Slot] = append(x.flowing, f.Slot), f.Rate.IsFiniteConstant()
		}
	}
	if x.flowing == nil {
		return
	}
	seen := map[*lang.Expr]bool{}
	for i := range x.in.Clocks {
		system.EachStep(x.in.Clocks[i].Then, x.passOverAssignments(seen))
	}
	system.EachStep(x.in.First, x.passOverAssignments(seen))
	for _, root := range append(slices.Collect(x.in.Expressions), x.readings...) {
		root.Walk(func(e *lang.Expr) bool {
			before := seen[e]
			seen[e] = true
			return !before && x.noteReading(e)
		})
	}
}

func (x *explorer) passOverAssignments(seen map[*lang.Expr]bool) func(*system.Step) {
	return func(s *system.Step) { seen[s.Target] = s.Kind == system.Assign && s.Target.Op == lang.Load }
}

// noteReading reports whether the parts of an expression are still to be looked at.
func (x *explorer) noteReading(e *lang.Expr) bool {
	switch e.Op {
	case lang.Crossing:
		x.crossings = append(x.crossings, x.compileCrossing(e))
		sides := e.Args[0].Args
		isLevel := func(variable, level *lang.Expr) bool { return variable.Op == lang.Load && level.Op == lang.Constant }
		return !isLevel(sides[0], sides[1]) && !isLevel(sides[1], sides[0])
	case lang.Load:
		delete(x.onlyCompared, e.Slot)
	case lang.Element:
		for member := range e.Variable.Size {
			delete(x.onlyCompared, e.Variable.Slot+member)
		}
	}
	return true
}

func (x *explorer) compileCrossing(e *lang.Expr) crossing {
	sides := e.Args[0].Args
	return crossing{e, x.machine.Compile(sides[0]), x.machine.Compile(sides[1]), x.machine.Compile(e.Args[1])}
}

// compileFlowing is the machine's hook for what flows.
func (x *explorer) compileFlowing(e *lang.Expr) (code func() float64) {
	switch {
	case e.Op == lang.Crossing:
		c := x.compileCrossing(e)
		return func() float64 { holds, _ := x.compare(&c); return holds }
	case e.Op == lang.FlowOf:
		slot := x.machine.Slot(e.Args[0])
		return func() float64 { return x.slope(slot()) }
	case (e.Op == lang.Load || e.Op == lang.Element) && e.Variable.Flows:
		slot := x.machine.Slot(e)
		return func() float64 { return x.valueAt(slot(), x.elapsed) }
	}
	return nil
}

func (x *explorer) slope(slot int) float64 {
	if code := x.slopes[slot]; code != nil {
		return code()
	}
	return 0
}

func (x *explorer) valueAt(slot int, elapsed float64) float64 {
	switch {
	case slot < 0:
		return math.NaN()
	case elapsed == 0:
		return x.values[slot]
	}
	return x.values[slot] + x.within.slopes[slot]*elapsed
}

// compare returns the value that a comparison has just after the start of the period, and the time until it turns.
func (x *explorer) compare(c *crossing) (holds, turns float64) {
	elapsed := x.elapsed
	x.elapsed = 0
	left, right, slope := c.left.Value(), c.right.Value(), c.slope.Value()
	x.elapsed = elapsed
	gap := left - right
	switch {
	case math.IsNaN(left) || math.IsNaN(right):
		return math.NaN(), math.Inf(1)
	case slope != 0 && math.Abs(gap) <= tie*min(math.Abs(left), math.Abs(right)):
		gap = slope
	case left == right: // infinite ones too
		gap = 0
	}
	if turns = -gap / slope; !(turns > 0) {
		turns = math.Inf(1)
	}
	if gap < 0 || gap == 0 && c.Args[0].Op == lang.AtMost {
		return 1, turns
	}
	return 0, turns
}

// nextCrossing returns the time until the first of those that read a slot, or of all if that is −1.
func (x *explorer) nextCrossing(slot int) (first float64, which *lang.Expr) {
	first = math.Inf(1)
	for i := range x.crossings {
		c := &x.crossings[i]
		reads := func(side *lang.Expr) bool { return side.Op == lang.Load && side.Slot == slot }
		if _, turns := x.compare(c); turns < first && (slot < 0 || slices.ContainsFunc(c.Args[0].Args, reads)) {
			first, which = turns, c.Expr
		}
	}
	return first, which
}

// flowOn moves what flows to the end of a period. What has passed all its levels stays, so that a calendar can repeat.
func (x *explorer) flowOn(p *period) {
	var slots []int
	for _, slot := range x.flowing {
		if turns, _ := x.nextCrossing(slot); !x.onlyCompared[slot] || !math.IsInf(turns, 1) {
			slots = append(slots, slot)
		}
	}
	for _, slot := range slots {
		change := p.slopes[slot] * p.length.low
		value := x.values[slot] + change
		if value == x.values[slot] && change != 0 {
			x.refuseFlow(slot, "has grown too large for its steps")
		}
		if math.Abs(value) <= tie*math.Abs(change) {
			value = 0
		}
		x.set(slot, value)
	}
}

func (x *explorer) refuseFlow(slot int, problem string) {
	x.Fail(obstacleAt(x.in.Name, "it depends on %s, which flows and %s", x.in.Variable(slot).MemberName(slot), problem))
}

// checkFlows fails unless what flows is the same in all histories, where an instant closes.
func (x *explorer) checkFlows(renews, ends bool) {
	if x.flowing == nil {
		return
	}
	touched := int(x.values[x.touched]) - 1
	x.set(x.touched, 0)
	if x.within == nil || ends && x.crossings == nil && !x.finalFlows {
		return
	}
	if touched >= 0 {
		x.refuseFlow(touched, "is set at a random time")
	}
	for _, slot := range x.flowing {
		if x.slope(slot) != x.within.slopes[slot] {
			x.refuseFlow(slot, "changes its pace at a random time")
		}
	}
	turns, which := x.nextCrossing(-1)
	switch limit := x.within.length.low; {
	case renews && !ends:
		x.refuseFlow(x.flowing[0], "goes on while chance starts or stops a delay")
	case turns < limit*(1-tie):
		x.Fail(Obstacle{which.Errorf("the time at which it turns depends on chance")})
	case turns > limit*(1+tie) && x.within.endsByCrossing && !ends:
		x.refuseFlow(x.flowing[0], "is compared with a level that depends on chance")
	}
}

// over returns the range of an expression in the present state, between two times of the period.
func (x *explorer) over(e *lang.Expr, from, to float64) numeric.Interval {
	ofSlot := func(slot int) numeric.Interval {
		if x.within.slopes[slot] == 0 {
			return numeric.Point(x.values[slot])
		}
		first, last := x.valueAt(slot, from), x.valueAt(slot, to)
		return numeric.Between(min(first, last), max(first, last))
	}
	ranger := lang.Ranger{Draw: meanAsRange, Variable: func(*lang.Variable) numeric.Interval { return numeric.Entire }}
	ranger.Own = func(part *lang.Expr) (numeric.Interval, bool) {
		switch {
		case part.Op == lang.Load:
			return ofSlot(part.Slot), true
		case part.Has(lang.Random) || !part.Closed() || part.Type.Kind == lang.LawKind:
		case !part.Has(lang.Flows) && part.Op != lang.Constant:
			operand := x.machine.Compile(part)
			return numeric.Point(operand.Value()), true
		case part.Op == lang.Element && !part.Args[0].Has(lang.Flows):
			if slot := x.machine.Slot(part)(); slot >= 0 {
				return ofSlot(slot), true
			}
		}
		return numeric.Interval{}, false
	}
	x.machine.Meter.Spend(float64(20 * e.Size))
	return ranger.Of(e)
}

// survey returns what stands for a rate or a reward that flows: its value if that is steady, and otherwise its sign.
func (x *explorer) survey(e *lang.Expr, isRate bool) bounded {
	values := x.over(e, 0, min(x.within.length.low, x.in.At))
	if values.Low == values.High && values.IsFinite() {
		return bounded{Value: values.Low}
	}
	x.within.watched = append(x.within.watched, watch{e, slices.Clone(x.key())})
	x.mixedSigns = x.mixedSigns || !isRate && values.Low < 0 && values.High > 0
	if values.High <= 0 {
		return bounded{Value: -1}
	}
	return one
}
