package system

import (
	"slices"

	"github.com/mcvalidate/mcvalidate/internal/lang"
)

// mostMembers is the size of a short array.
const mostMembers = 12

// withMembersApart gives each member of a short array a variable of its own, and likewise each member of an event.
// Units that do not affect each other then fall apart, though they were described together.
func (in *Instance) withMembersApart() *Instance {
	indexed, callsRoutine := map[*lang.Variable]bool{}, false
	in.walk(func(e *lang.Expr) {
		callsRoutine = callsRoutine || e.Op == lang.Call
		if e.Op == lang.Element {
			indexed[e.Variable] = true
		}
	})
	own, members := in.copied(), map[int]*lang.Variable{}
	apart := func(all []*lang.Variable) (some []*lang.Variable) {
		for _, v := range all {
			if !v.Array || v.Size > mostMembers || indexed[v] || !slices.Contains(in.Variables, v) {
				some = append(some, v)
				continue
			}
			for slot := v.Slot; slot < v.Slot+v.Size; slot++ {
				if members[slot] == nil {
					members[slot] = &lang.Variable{Name: v.MemberName(slot), Type: v.Type, Size: 1, Slot: slot, Flows: v.Flows}
				}
				some = append(some, members[slot])
			}
		}
		return some
	}
	own.Variables, own.Whole.Variables = apart(own.Variables), apart(own.Whole.Variables)
	if len(members) == 0 || callsRoutine {
		return in
	}
	own.rewrite(func(e *lang.Expr) *lang.Expr {
		if e.Op == lang.Load && members[e.Slot] != nil {
			return e.Of(members[e.Slot])
		}
		return e
	})
	own.setEventsApart()
	return own
}

// setEventsApart makes each member of an event an event of its own, in a copied instance.
func (in *Instance) setEventsApart() {
	restarted := map[*Family]bool{}
	in.eachStep(func(s *Step) { restarted[s.Event] = true })
	in.Events = nil
	for i := range in.Clocks {
		c := &in.Clocks[i]
		if c.Event.Members > 1 && c.Event.Members <= mostMembers && !restarted[c.Event] {
			single := *c.Event
			single.Name, single.FirstIndex, single.FirstClock, single.Members = new(*single.Name), c.Index, i, 1
			c.Event = &single
		}
		if c.Event.FirstClock == i {
			in.Events = append(in.Events, c.Event)
		}
	}
}

// rewrite passes all expressions of a copied instance through [lang.Expr.Rewritten].
func (in *Instance) rewrite(change func(*lang.Expr) *lang.Expr) {
	each := func(all ...**lang.Expr) {
		for _, e := range all {
			*e = (*e).Rewritten(change)
		}
	}
	var steps func(all []Step) []Step
	steps = func(all []Step) []Step {
		all = slices.Clone(all)
		for i := range all {
			s := &all[i]
			each(&s.Target, &s.Value, &s.Last)
			s.Then, s.Else = steps(s.Then), steps(s.Else)
		}
		return all
	}
	in.First, in.Flows = steps(in.First), slices.Clone(in.Flows)
	for i := range in.Flows {
		each(&in.Flows[i].Rate)
	}
	for i := range in.Clocks {
		c := &in.Clocks[i]
		each(&c.When, &c.After, &c.Speed, &c.Rate)
		c.Then = steps(c.Then)
		c.Timing = classify(c)
	}
	for r := range in.Rewards {
		reward := &in.Rewards[r]
		reward.Per = slices.Clone(reward.Per)
		for i := range reward.Per {
			each(&reward.Per[i])
		}
		each(&reward.Value)
	}
	each(&in.Until)
}
