package system

import (
	"cmp"
	"math"
	"slices"

	"github.com/mcvalidate/mcvalidate/internal/bail"
	"github.com/mcvalidate/mcvalidate/internal/lang"
)

func (b binder) bindEvents() {
	clocks := 0
	for i, e := range b.description.Events {
		family := &Family{Name: e.Name, FirstClock: clocks, Members: 1, described: &b.description.Events[i]}
		if e.For != nil {
			family.Indexed, family.FirstIndex = true, b.wholeNumber(e.For.From, -MaxSlots, MaxSlots)
			family.Members = max(b.wholeNumber(e.For.To, -MaxSlots, MaxSlots)-family.FirstIndex+1, 0)
		}
		clocks += family.Members
		if clocks > MaxClocks {
			bail.If(e.Name.Errorf(
				"with it the system passes the limit of %d clocks, one for each member of an event", MaxClocks))
		}
		b.whole.Events = append(b.whole.Events, family)
	}
	b.whole.Clocks = make([]Clock, 0, clocks)
	for i, e := range b.description.Events {
		b.bindEvent(e, b.whole.Events[i])
	}
}

// eventContext has the event's index in scope. One with no "for" has an index with no name.
func (b binder) eventContext(e Event) lang.Context {
	if e.For == nil {
		return b.context("")
	}
	return b.context(e.For.Index.Text)
}

func (b binder) bindEvent(e Event, family *Family) {
	switch {
	case e.After != nil && e.Rate != nil:
		bail.If(e.Rate.Source().Errorf("%s has both after and rate; give its delay or its intensity, not both", e.Name.Text))
	case e.Speed != nil && e.After == nil:
		bail.If(e.Speed.Source().Errorf(
			"%s has a speed but no after; a speed uses up a delay, and a rate can simply be multiplied", e.Name.Text))
	}
	context := b.eventContext(e)
	when, rate := b.optional(e.When, context), b.optional(e.Rate, context)
	after, speed := b.optional(e.After, drawing(context)), b.optional(e.Speed, steady(context))
	doubtDelay(after)
	then := b.checkSteps(e.Then, drawing(context))
	EachStep(then, func(*Step) { b.steps += family.Members })
	if b.steps > lang.MaxNodes/2 {
		bail.If(e.Name.Errorf("with its members the system passes the limit of %d statements", lang.MaxNodes/2))
	}
	for i := range family.Members {
		index := []*lang.Expr{lang.Number(float64(family.FirstIndex + i))}
		c := Clock{
			Event: family, Index: family.FirstIndex + i, When: lang.Number(1),
			Then:  b.specializeSteps(then, index, family.Members),
			After: b.specialize(after, index), Speed: b.specialize(speed, index),
			Rate: b.piecewise(b.specialize(rate, index)),
		}
		if when != nil {
			c.When = b.piecewise(b.Truth(b.specialize(when, index)))
		}
		if c.After != nil && c.After.Op == lang.Constant && math.IsInf(c.After.Value, 1) {
			c.When = lang.Number(0) // a clock that ran for ever would keep it from regenerating
		}
		if rate, ok := exponentialRate(c.After); ok {
			c.After, c.Speed, c.Rate = nil, nil, b.Scaled(cmp.Or(c.Speed, lang.Number(1)), rate)
		}
		c.Timing = classify(&c)
		b.whole.Clocks = append(b.whole.Clocks, c)
	}
}

func (b binder) optional(n *lang.Node, context lang.Context) *lang.Expr {
	if n == nil {
		return nil
	}
	return bail.Must(b.Number(n, context))
}

func (b binder) specialize(e *lang.Expr, indices []*lang.Expr) *lang.Expr {
	if e == nil {
		return nil
	}
	return bail.Must(b.Specialize(e, indices))
}

func (b binder) piecewise(e *lang.Expr) *lang.Expr {
	if e == nil {
		return nil
	}
	if e.Has(lang.Flows) {
		e = b.withDials(e)
	}
	return bail.Must(b.Piecewise(e, false))
}

func (b binder) eventNames() []string {
	names := make([]string, len(b.description.Events))
	for i, e := range b.description.Events {
		names[i] = e.Name.Text
	}
	return names
}

func (b binder) checkSteps(statements []Statement, context lang.Context) []Step {
	steps := make([]Step, len(statements))
	for i, s := range statements {
		switch {
		case s.Action != nil:
			steps[i] = b.checkAction(*s.Action, context)
		case s.If != nil:
			steps[i] = Step{
				Kind:  Branch,
				Value: b.optional(s.If, context),
				Then:  b.checkSteps(s.Then, context),
				Else:  b.checkSteps(s.Else, context),
			}
		default:
			inner := context
			inner.Indices = append(slices.Clip(context.Indices), s.For.Index.Text)
			steps[i] = Step{
				Kind: Loop, Slot: len(context.Indices), Then: b.checkSteps(s.Then, inner),
				Value: b.optional(s.For.From, context), Last: b.optional(s.For.To, context),
			}
		}
	}
	return steps
}

var assignments = map[string]StepKind{"=": Assign, "+=": Increase, "-=": Decrease, "*=": Scale}

func (b binder) checkAction(a lang.Action, context lang.Context) Step {
	if a.Operator == lang.Restart {
		event := b.whole.Events[find(a.Target, b.eventNames(), "an event")]
		if a.Index != nil && !event.Indexed {
			bail.If(a.Target.Errorf("%s has no for, so it takes no index", event.Name.Text))
		}
		return Step{Kind: Restart, Event: event, Value: b.optional(a.Index, context)}
	}
	step := Step{
		Kind:   assignments[a.Operator],
		Target: bail.Must(b.Target(a, context)),
		Value:  bail.Must(b.Check(a.Value, context)),
	}
	bail.If(lang.Assignable(step.Target, step.Value))
	if step.Kind != Assign && step.Target.Type.Kind == lang.WordKind {
		bail.If(a.Target.Errorf("%s holds a word, so it takes only =", step.Target.Variable.Name))
	}
	return step
}

// specializeSteps is told how many copies of the steps there are. It writes out a loop whose bounds are known, unless
// that makes too many. Each turn then names the members that it reads and changes.
func (b binder) specializeSteps(steps []Step, indices []*lang.Expr, copies int) (specialized []Step) {
	const mostCopies = 5000
	for _, s := range steps {
		s.Target = b.specialize(s.Target, indices)
		s.Value = b.specialize(s.Value, indices)
		s.Last = b.specialize(s.Last, indices)
		if s.Kind == Loop && s.Value.IsFiniteConstant() && s.Last.IsFiniteConstant() {
			if first, turns := lang.WholeNumbers(s.Value.Value, s.Last.Value); turns*float64(copies) <= mostCopies {
				for turn := range int(turns) {
					inner := append(slices.Clip(indices), lang.Number(first+float64(turn)))
					specialized = append(specialized, b.specializeSteps(s.Then, inner, copies*int(turns))...)
				}
				continue
			}
		}
		switch {
		case s.Kind == Assign && s.Target.Type.Kind == lang.ConditionKind:
			s.Value = b.Truth(s.Value)
		case s.Kind == Assign:
			s.Kind, s.Value = asChange(s.Target, s.Value)
		case s.Kind == Loop:
			s.Then = b.specializeSteps(s.Then, append(slices.Clip(indices), lang.Index(s.Slot)), copies)
		case s.Kind == Branch:
			s.Then, s.Else = b.specializeSteps(s.Then, indices, copies), b.specializeSteps(s.Else, indices, copies)
		}
		switch {
		case s.Kind == Branch && s.Value.Is(0):
			specialized = append(specialized, s.Else...)
		case s.Kind == Branch && s.Value.Is(1):
			specialized = append(specialized, s.Then...)
		default:
			specialized = append(specialized, s)
		}
	}
	return specialized
}

// asChange reads x = x + y as x += y, and x = x − y as x −= y, so that a total is known however it is written.
func asChange(target, value *lang.Expr) (StepKind, *lang.Expr) {
	switch {
	case target.Has(lang.Random):
	case value.Op == lang.Add && lang.Same(value.Args[0], target):
		return Increase, value.Args[1]
	case value.Op == lang.Add && lang.Same(value.Args[1], target):
		return Increase, value.Args[0]
	case value.Op == lang.Subtract && lang.Same(value.Args[0], target):
		return Decrease, value.Args[1]
	case value.Op == lang.Add || value.Op == lang.Subtract: // as in x + y + z
		if kind, first := asChange(target, value.Args[0]); kind == Increase {
			return Increase, lang.Combine(value.Op, first, value.Args[1])
		}
	}
	return Assign, value
}

// namesakes gives the way to write each law that papers name as we name a function.
var namesakes = [][2]string{
	{"exp", "exponential(rate=…)"},
	{"gamma", "gamma(shape=…, scale=…)"},
	{"beta", "a law with named arguments, as in uniform(low=0, high=1)"},
}

func doubtDelay(after *lang.Expr) {
	for _, namesake := range namesakes {
		if after != nil && after.IsCallOf(namesake[0]) && !after.Has(lang.Random) {
			after.Doubt("the function %s gives a fixed delay; for a random one write %s", namesake[0], namesake[1])
		}
	}
}
