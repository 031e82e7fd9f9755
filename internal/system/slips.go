package system

import (
	"fmt"
	"slices"

	"github.com/mcvalidate/mcvalidate/internal/lang"
)

// This file tells what a description does on purpose from what may be a slip.

// IsSwitchedOff reports whether an event has no members, or a rate with a factor of 0.
func (in *Instance) IsSwitchedOff(event *Family) bool {
	isZero := func(e *lang.Expr) bool { return e.Is(0) }
	return !slices.ContainsFunc(in.Clocks[event.FirstClock:][:event.Members], func(c Clock) bool {
		return c.Rate == nil || !slices.ContainsFunc(c.Rate.Operands(lang.Multiply), isZero)
	})
}

// A Count is a place in the state, with what to say if it falls below 0.
type Count struct {
	Slot    int
	Warning string
}

// UnguardedCounts lists those that an event with no "when" takes 1 from, and of which nothing asks whether they
// are low. A stock with backorders is asked that.
func (in *Instance) UnguardedCounts() (counts []Count) {
	for _, c := range in.Clocks {
		for _, s := range c.Then {
			if s.Kind != Decrease || !s.Value.Is(1) || !c.When.Is(1) || c.Rate.ReadsVariable(s.Target.Variable) {
				continue
			}
			if v := s.Target.Variable; !v.Array && !in.asksIfLow(v) {
				counts = append(counts, Count{v.Slot, fmt.Sprintf(
					"the variable %s falls below 0: if it should not, give %s a when, such as %[1]s > 0",
					v.Name, c.Event.Name.Text)})
			}
		}
	}
	return counts
}

func (in *Instance) asksIfLow(v *lang.Variable) (asks bool) {
	in.walk(func(e *lang.Expr) {
		isBelow := (e.Op == lang.Less || e.Op == lang.AtMost) && e.Args[0].ReadsVariable(v) && e.Args[1].Value <= 0
		asks = asks || isBelow || e.Op == lang.Apply && e.ReadsVariable(v)
	})
	return asks
}
