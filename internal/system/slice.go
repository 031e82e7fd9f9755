package system

import (
	"slices"

	"github.com/mcvalidate/mcvalidate/internal/lang"
)

// This file cuts a system down to a quantity's cone of influence. A counter
// that is kept for another quantity would otherwise make every state a new one.

// A part is a variable or an event. The zero part is the quantity.
type part struct {
	variable *lang.Variable
	event    *Family
}

// An influence graph says which parts each one needs.
type influence struct {
	needs map[part]map[part]bool
	read  map[reading]bool
}

type reading struct {
	part
	*lang.Expr
}

func (g influence) add(from, to part) {
	if g.needs[from] == nil {
		g.needs[from] = map[part]bool{}
	}
	g.needs[from][to] = true
}

func (g influence) reads(from part, all ...*lang.Expr) {
	for _, e := range all {
		if e == nil {
			continue
		}
		e.Walk(func(e *lang.Expr) bool {
			if e.Op == lang.Load || e.Op == lang.Element {
				g.add(from, part{variable: e.Variable})
			}
			if e.Size > lang.Shared {
				if g.read[reading{from, e}] {
					return false
				}
				g.read[reading{from, e}] = true
			}
			return true
		})
	}
}

// effect is the part that a simple step changes.
func (s *Step) effect() part {
	if s.Kind == Restart {
		return part{event: s.Event}
	}
	return part{variable: s.Target.Variable}
}

// steps adds the effects of an event's steps, or of the first values if the event is nil.
func (g influence) steps(steps []Step, event *Family, guards []*lang.Expr) {
	for i := range steps {
		s := &steps[i]
		if s.Kind == Branch || s.Kind == Loop {
			inner := append(slices.Clip(guards), s.Value, s.Last)
			g.steps(s.Then, event, inner)
			g.steps(s.Else, event, inner)
			continue
		}
		g.add(s.effect(), part{event: event})
		g.reads(s.effect(), s.Target, s.Value)
		g.reads(s.effect(), guards...)
	}
}

func (in *Instance) relevant() map[part]bool {
	g := influence{map[part]map[part]bool{}, map[reading]bool{}}
	g.steps(in.First, nil, nil)
	for _, f := range in.Flows {
		g.reads(part{variable: in.Variable(f.Slot)}, f.Rate)
	}
	g.reads(part{}, in.Until)
	for _, r := range in.Rewards {
		g.reads(part{}, r.Value)
		g.reads(part{}, r.Per...)
	}
	for i := range in.Clocks {
		c := &in.Clocks[i]
		g.reads(part{event: c.Event}, c.When, c.After, c.Speed, c.Rate)
		g.steps(c.Then, c.Event, nil)
		if slices.ContainsFunc(in.Rewards, func(r Reward) bool { return r.Per[i] != nil }) {
			g.add(part{}, part{event: c.Event})
		}
	}
	reached := map[part]bool{{}: true}
	for queue := []part{{}}; len(queue) > 0; queue = queue[1:] {
		for next := range g.needs[queue[0]] {
			if !reached[next] {
				reached[next], queue = true, append(queue, next)
			}
		}
	}
	return reached
}

// Variable returns the variable that a slot belongs to.
func (in *Instance) Variable(slot int) *lang.Variable {
	all := in.Whole.Variables
	i, _ := slices.BinarySearchFunc(all, slot, func(v *lang.Variable, slot int) int { return v.Slot + v.Size - 1 - slot })
	return all[i]
}

func (in *Instance) sliced() *Instance {
	keeps := in.relevant()
	cut := *in
	cut.Variables = slices.DeleteFunc(slices.Clone(in.Variables), func(v *lang.Variable) bool {
		return !keeps[part{variable: v}]
	})
	cut.Flows = slices.DeleteFunc(slices.Clone(in.Flows), func(f FlowRate) bool {
		return !keeps[part{variable: in.Variable(f.Slot)}]
	})
	cut.Events, cut.Clocks, cut.Rewards = nil, nil, slices.Clone(in.Rewards)
	moved, clocks := map[*Family]*Family{}, 0
	for _, event := range in.Events {
		if keeps[part{event: event}] {
			own := *event
			own.FirstClock, clocks = clocks, clocks+event.Members
			moved[event], cut.Events = &own, append(cut.Events, &own)
		}
	}
	for r := range cut.Rewards {
		cut.Rewards[r].Per = nil
	}
	cut.First = keptSteps(in.First, keeps, moved)
	for i, c := range in.Clocks {
		if moved[c.Event] == nil {
			continue
		}
		c.Event, c.Then = moved[c.Event], keptSteps(c.Then, keeps, moved)
		cut.Clocks = append(cut.Clocks, c)
		for r := range cut.Rewards {
			cut.Rewards[r].Per = append(cut.Rewards[r].Per, in.Rewards[r].Per[i])
		}
	}
	cut.Features = cut.features()
	return &cut
}

func keptSteps(steps []Step, keeps map[part]bool, moved map[*Family]*Family) (kept []Step) {
	for _, s := range steps {
		s.Then, s.Else = keptSteps(s.Then, keeps, moved), keptSteps(s.Else, keeps, moved)
		if len(s.Then)+len(s.Else) > 0 || s.Kind != Branch && s.Kind != Loop && keeps[s.effect()] {
			s.Event = moved[s.Event]
			kept = append(kept, s)
		}
	}
	return kept
}
