package system

import (
	"math"

	"github.com/mcvalidate/mcvalidate/internal/lang"
	"github.com/mcvalidate/mcvalidate/internal/words"
)

// A Step is a statement with its names resolved.
type Step struct {
	Kind       StepKind
	Target     *lang.Expr // a Load or an Element
	Value      *lang.Expr
	Last       *lang.Expr
	Event      *Family
	Slot       int
	Then, Else []Step
}

// A StepKind says what a step does.
type StepKind int

// The kinds of step.
const (
	Assign   StepKind = iota // Target = Value
	Increase                 // Target += Value
	Decrease
	Scale
	Restart // the member Value of Event, or all its members if that is nil
	Branch  // Then if Value, and otherwise Else
	Loop    // Then, with the index in Slot going from Value to Last
)

// EachStep visits steps, and those inside them.
func EachStep(steps []Step, visit func(*Step)) {
	for i := range steps {
		visit(&steps[i])
		EachStep(steps[i].Then, visit)
		EachStep(steps[i].Else, visit)
	}
}

// An Actor is the simulator or solver for which steps are carried out.
type Actor interface {
	Set(slot int, value float64)
	// Get reads a slot that flows.
	Get(slot int) float64
	Restart(firstClock, count int)
	// Fail reports a mistake in the description, and does not return.
	Fail(err error)
}

// NotANumber is the mistake for an expression that gave NaN.
func NotANumber(e *lang.Expr, m *lang.Machine) error {
	if err := m.Cause(); err != nil {
		return err
	}
	return e.Errorf("it came out as NaN, as 0/0 and the root of a negative number do")
}

// Compile returns the code that carries out steps in order.
func Compile(steps []Step, m *lang.Machine, actor Actor) func() {
	codes := make([]func(), len(steps))
	for i := range steps {
		codes[i] = stepCompiler{&steps[i], m, actor}.compile()
	}
	switch len(codes) {
	case 1:
		return codes[0]
	case 2:
		first, second := codes[0], codes[1]
		return func() { first(); second() }
	}
	return func() {
		for _, code := range codes {
			code()
		}
	}
}

type stepCompiler struct {
	*Step
	m     *lang.Machine
	actor Actor
}

// checked compiles an expression that may not be NaN.
func (c stepCompiler) checked(e *lang.Expr) func() float64 {
	operand := c.m.Compile(e)
	return func() float64 {
		x := operand.Value()
		if math.IsNaN(x) {
			c.actor.Fail(NotANumber(e, c.m))
		}
		return x
	}
}

func (c stepCompiler) compile() func() {
	switch c.Kind {
	case Restart:
		return c.restart()
	case Branch:
		test, then, otherwise := c.checked(c.Value), Compile(c.Then, c.m, c.actor), Compile(c.Else, c.m, c.actor)
		return func() {
			if test() != 0 {
				then()
			} else {
				otherwise()
			}
		}
	case Loop:
		return c.loop()
	}
	if c.Target.Op == lang.Load && !c.Target.Has(lang.Flows) {
		if code := c.plainAssignment(); code != nil {
			return code
		}
	}
	return c.assignment()
}

// plainAssignment is a shortcut for the commonest statements, or nil.
func (c stepCompiler) plainAssignment() func() {
	actor, slot, cell, constant := c.actor, c.Target.Slot, &c.m.State[c.Target.Slot], c.Value.Value
	switch counts := c.Target.Type.Kind == lang.NumberKind; {
	case c.Value.Op != lang.Constant || math.IsNaN(constant-constant):
	case c.Kind == Assign:
		return func() { actor.Set(slot, constant) }
	case c.Kind == Increase && counts:
		return func() { actor.Set(slot, *cell+constant) }
	case c.Kind == Decrease && counts:
		return func() { actor.Set(slot, *cell-constant) }
	}
	return nil
}

func (c stepCompiler) assignment() func() {
	place, value, variable, kind := c.m.Slot(c.Target), c.m.Compile(c.Value), c.Target.Variable, c.Kind
	old := func(slot int) float64 {
		if variable.Flows {
			return c.actor.Get(slot)
		}
		return c.m.State[slot]
	}
	return func() {
		slot := place()
		if slot < 0 {
			c.actor.Fail(NotANumber(c.Target, c.m))
		}
		x := value.Value()
		switch kind {
		case Increase:
			x += old(slot)
		case Decrease:
			x = old(slot) - x
		case Scale:
			x *= old(slot)
		}
		switch {
		case math.IsNaN(x):
			c.actor.Fail(NotANumber(c.Target, c.m))
		case variable.Type.Kind == lang.ConditionKind && x != 0 && x != 1:
			c.actor.Fail(c.Target.Errorf("%s is true or false, and cannot hold %s; to count with it, start it at 0",
				variable.Name, words.Exact(x)))
		}
		c.actor.Set(slot, x)
	}
}

func (c stepCompiler) restart() func() {
	actor, event := c.actor, c.Event
	if c.Value == nil {
		return func() { actor.Restart(event.FirstClock, event.Members) }
	}
	index := c.checked(c.Value)
	return func() {
		i := index()
		member, ok := lang.Place(i, event.FirstIndex, event.Members)
		if !ok {
			last := event.FirstIndex + event.Members - 1
			actor.Fail(c.Value.Errorf("%s", lang.OutOfRange(event.Name.Text, i, event.FirstIndex, last)))
		}
		actor.Restart(event.FirstClock+member, 1)
	}
}

func (c stepCompiler) loop() func() {
	from, to, index, body := c.checked(c.Value), c.checked(c.Last), c.m.Index(c.Slot), Compile(c.Then, c.m, c.actor)
	steps := 4.0
	EachStep(c.Then, func(s *Step) {
		if s.Value != nil {
			steps += float64(s.Value.Size)
		}
	})
	return func() {
		first, count := lang.WholeNumbers(from(), to())
		if !(count <= lang.MaxTerms) {
			c.actor.Fail(c.Last.Errorf("the loop has %s turns; the limit is %d", words.Exact(count), lang.MaxTerms))
		}
		c.m.Meter.Spend(count * steps)
		for i := range int(count) {
			*index = first + float64(i)
			body()
		}
	}
}
