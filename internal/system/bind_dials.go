package system

import (
	"slices"

	"github.com/mcvalidate/mcvalidate/internal/bail"
	"github.com/mcvalidate/mcvalidate/internal/lang"
)

// A condition such as mod(now, 24) < 8 turns again and again. This file puts a dial in place of each mod of what
// flows: a variable that flows likewise, and an immediate event that turns it back. The engines then need know
// nothing of mod, and a system that reads the time only so can regenerate.

type dial struct {
	mod, load *lang.Expr
}

// withDials leaves a mod that it cannot replace, for [lang.Program.Piecewise] to refuse.
func (b binder) withDials(e *lang.Expr) *lang.Expr {
	return e.Rewritten(func(part *lang.Expr) *lang.Expr {
		if !part.Has(lang.Flows) || !part.IsCallOf("mod") || !part.Closed() {
			return part
		}
		if i := slices.IndexFunc(b.dials, func(d dial) bool { return lang.Same(d.mod, part) }); i >= 0 {
			return b.dials[i].load
		}
		if period := part.Args[1]; !period.IsFiniteConstant() || !(period.Value > 0) || !part.Args[0].IsLinear() {
			return part
		}
		return b.addDial(part)
	})
}

func (b binder) addDial(mod *lang.Expr) *lang.Expr {
	whole := &b.whole
	v := &lang.Variable{Name: mod.String(), Size: 1, Slot: whole.Slots, Flows: true}
	load := mod.Of(v)
	pace := b.Simplified(lang.Slope(mod.Args[0]).Rewritten(func(e *lang.Expr) *lang.Expr {
		if e.Op != lang.FlowOf {
			return e
		}
		if i := slices.IndexFunc(whole.Flows, func(f FlowRate) bool { return f.Slot == e.Args[0].Slot }); i >= 0 {
			return whole.Flows[i].Rate
		}
		return lang.Number(max(1-float64(e.Args[0].Slot), 0)) // the time, or a member with no flow
	}))
	whole.Variables, whole.Slots = append(slices.Clip(whole.Variables), v), whole.Slots+1
	whole.Flows, b.dials = append(whole.Flows, FlowRate{v.Slot, pace}), append(b.dials, dial{mod, load})
	return load
}

// connectDials is called once all expressions are known.
func (b binder) connectDials() {
	whole := &b.whole
	for _, d := range b.dials {
		atStart := d.mod.Rewritten(func(e *lang.Expr) *lang.Expr {
			if e.Op == lang.Load && e.Slot == 0 {
				return lang.Number(0)
			}
			return e
		})
		whole.First = append(whole.First, Step{Kind: Assign, Target: d.load, Value: b.Simplified(atStart)})
		for i := range whole.Clocks {
			c := &whole.Clocks[i]
			if slices.ContainsFunc(targetsOf(c.Then), func(e *lang.Expr) bool { return d.mod.ReadsVariable(e.Variable) }) {
				c.Then = append(c.Then, Step{Kind: Assign, Target: d.load, Value: d.mod})
			}
		}
	}
	for _, d := range b.dials {
		period, zero := d.mod.Args[1], lang.Number(0)
		pace := whole.Flows[slices.IndexFunc(whole.Flows, func(f FlowRate) bool { return f.Slot == d.load.Slot })].Rate
		b.addTurn(d, "starts again", lang.Combine(lang.AtMost, period, d.load), zero)
		if mayBeNegative(pace) {
			b.addTurn(d, "goes back past 0", lang.Combine(lang.Less, d.load, zero), period)
		}
	}
}

func (b binder) addTurn(d dial, what string, when, value *lang.Expr) {
	whole, name := &b.whole, d.mod.Named(d.load.Variable.Name+" "+what)
	family := &Family{Name: name, FirstClock: len(whole.Clocks), Members: 1, IsImplied: true, described: &Event{}}
	then := []Step{{Kind: Assign, Target: d.mod.Of(d.load.Variable), Value: value}}
	whole.Events = append(whole.Events, family)
	whole.Clocks = append(whole.Clocks, Clock{
		Event: family, When: bail.Must(b.Piecewise(when, false)), Then: then, Timing: Timing{Kind: Immediate},
	})
	for _, q := range b.quantities {
		for r := range q.rewards {
			q.rewards[r].Per = append(slices.Clip(q.rewards[r].Per), nil)
		}
	}
}
