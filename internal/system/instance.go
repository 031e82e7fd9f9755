package system

import (
	"cmp"
	"fmt"
	"math"
	"slices"

	"github.com/mcvalidate/mcvalidate/internal/lang"
	"github.com/mcvalidate/mcvalidate/internal/maths/laws"
	"github.com/mcvalidate/mcvalidate/internal/words"
)

// An Instance is a system with its parameters put in, and one quantity. All
// its expressions are specialized. It is never changed, and may be shared.
type Instance struct {
	// Variables are those that the quantity can depend on. The time is slot 0, whether or not it is among them.
	Variables []*lang.Variable
	Slots     int
	Words     []string
	// First gives the variables their first values.
	First []Step
	Flows []FlowRate
	// Events are those that the quantity can depend on, as listed. Clocks holds their members in that order.
	Events []*Family
	Clocks []Clock

	// Name is the quantity's, where it is described.
	Name *lang.Node
	// Rewards holds the quantity's own, and then that which it is divided by, if it has an "over".
	Rewards []Reward
	// At is +Inf and Until nil where they are not given. An event's name as Until has become a variable.
	At    float64
	Until *lang.Expr
	// Probability says that the quantity is the average or final value of a condition.
	Probability bool
	Features    Features

	// Whole is the instance with all variables and events. It may be this one.
	Whole        *Instance
	Convolutions lang.Convolutions
}

// A FlowRate is the rate of change of a slot.
type FlowRate struct {
	Slot int
	Rate *lang.Expr
}

// A Family is an event with its members.
type Family struct {
	Name    *lang.Node
	Indexed bool
	// IsImplied says that nobody typed it: it turns a dial back.
	IsImplied bool
	// Its members have the indices from FirstIndex on, and are the clocks from FirstClock on.
	FirstIndex, FirstClock, Members int
	described                       *Event
}

// A Clock is one member of an event. Speed is nil for 1. An exponential delay
// whose law reads no state has become a Rate.
type Clock struct {
	Event                    *Family
	Index                    int
	When, After, Speed, Rate *lang.Expr
	Then                     []Step
	Timing                   Timing
}

// Immediate reports whether the event takes no time.
func (c *Clock) Immediate() bool { return c.After == nil && c.Rate == nil }

// Blame returns where the clock's After, Speed or Rate was typed. The expression itself may point into a definition.
func (c *Clock) Blame(e *lang.Expr) lang.Source {
	typed := c.Event.described
	if e == c.Speed || c.Rate != nil && typed.Speed != nil {
		return typed.Speed.Source()
	}
	return cmp.Or(typed.Rate, typed.After).Source()
}

func (c *Clock) String() string {
	if c.Event.Indexed {
		return fmt.Sprintf("%s[%d]", c.Event.Name.Text, c.Index)
	}
	return c.Event.Name.Text
}

// A Reward is what a history earns.
type Reward struct {
	Kind  Kind
	Value *lang.Expr
	// Per holds an amount or nil for each clock.
	Per []*lang.Expr
}

// LongRun reports whether the history has no end.
func (in *Instance) LongRun() bool { return math.IsInf(in.At, 1) && in.Until == nil }

// Event returns the one with a name, or nil.
func (in *Instance) Event(name string) *Family {
	for _, event := range in.Events {
		if event.Name.Text == name {
			return event
		}
	}
	return nil
}

// Expressions lists every expression of the instance.
func (in *Instance) Expressions(yield func(*lang.Expr) bool) {
	more := true
	offer := func(all ...*lang.Expr) {
		for _, e := range all {
			more = more && (e == nil || yield(e))
		}
	}
	offerStep := func(s *Step) { offer(s.Target, s.Value, s.Last) }
	EachStep(in.First, offerStep)
	for _, f := range in.Flows {
		offer(f.Rate)
	}
	for i := range in.Clocks {
		c := &in.Clocks[i]
		offer(c.When, c.After, c.Speed, c.Rate)
		EachStep(c.Then, offerStep)
	}
	for _, r := range in.Rewards {
		offer(r.Value)
		offer(r.Per...)
	}
	offer(in.Until)
}

// Warnings names each law that is not quite what was typed.
func (in *Instance) Warnings() (warnings []string) {
	add := func(law *lang.Law) {
		for _, warning := range laws.Warnings(law.Law) {
			if !slices.Contains(warnings, warning) {
				warnings = append(warnings, warning)
			}
		}
	}
	in.walk(func(e *lang.Expr) {
		switch {
		case e.Op == lang.FixedLaw:
			add(e.Law)
		case e.Op == lang.Item && e.Type.Kind == lang.LawKind:
			for _, item := range e.List.Items {
				add(item.AsLaw())
			}
		}
	})
	return warnings
}

// Spell writes a variable's value as the description would.
func (in *Instance) Spell(v *lang.Variable, x float64) string {
	switch v.Type.Kind {
	case lang.WordKind:
		return in.Words[int(x)]
	case lang.ConditionKind:
		return fmt.Sprint(x != 0)
	}
	return words.Short(x, 10)
}

// SpellState writes the first few members of each variable, given the value of a slot.
func (in *Instance) SpellState(value func(slot int) float64) string {
	const mostMembers, mostLength = 12, 600
	text := ""
	for _, v := range in.Variables {
		if v.Slot == 0 || v.Name == "" || len(text) > mostLength {
			continue
		}
		members := ""
		for i := range min(v.Size, mostMembers) {
			members += ", " + in.Spell(v, value(v.Slot+i))
		}
		if v.Size > mostMembers {
			members += ", …"
		}
		members = members[min(len(members), 2):]
		if v.Array {
			members = "[" + members + "]"
		}
		text += ", " + v.Name + " = " + members
	}
	return text[min(len(text), 2):]
}
