package system

import (
	"slices"

	"github.com/mcvalidate/mcvalidate/internal/lang"
)

// Features are the facts about an instance that decide which engines and techniques can serve it.
type Features struct {
	// Certain says that there is no chance in it.
	Certain bool
	// Coins says that it has a chance(p). Crossings is at least the number of its comparisons of what flows.
	Coins     bool
	Crossings int
	// ReadsTime says that the quantity can depend on the time itself.
	ReadsTime bool
	// RandomAtFirst says that some first value is drawn.
	RandomAtFirst bool
	// Draws says that it has a draw which is not all of a delay.
	Draws bool
	// FlowsMayFall says that some flow is not known to be 0 or more.
	FlowsMayFall bool
	// Discrete says that draws are only delays, each of one law, and that what flows is read only as the age
	// in a hazard, or by an alarm. The rest of the state then decides all that an instant does, but for its coins.
	Discrete bool
	// Additive says that a history's outcome is the sum of what it earns on the way.
	Additive bool
}

func (in *Instance) features() Features {
	isAverage := func(r Reward) bool { return r.Kind == Average }
	f := Features{
		Certain:       !slices.ContainsFunc(in.Clocks, func(c Clock) bool { return c.Rate != nil && c.Timing.Kind != Never }),
		ReadsTime:     slices.ContainsFunc(in.Variables, func(v *lang.Variable) bool { return v.Slot == 0 }),
		RandomAtFirst: slices.ContainsFunc(in.First, func(s Step) bool { return s.Value.Has(lang.Random) }),
		FlowsMayFall:  slices.ContainsFunc(in.Flows, func(f FlowRate) bool { return mayBeNegative(f.Rate) }),
		Additive:      in.Until == nil || !slices.ContainsFunc(in.Rewards, isAverage),
	}
	onlyAlarms := true
	in.walk(func(e *lang.Expr) {
		f.Certain = f.Certain && !e.Has(lang.Random)
		f.Coins = f.Coins || e.Op == lang.Chance
		if e.Op == lang.Crossing {
			f.Crossings++
		}
		onlyAlarms = onlyAlarms && (e.Op != lang.Crossing || in.isAlarm(e))
	})
	in.eachStep(func(s *Step) { f.Draws = f.Draws || draws(s.Target, s.Value, s.Last) })
	for i := range in.Clocks {
		c := &in.Clocks[i]
		f.Draws = f.Draws || draws(c.After) && !c.isDrawnWhole() ||
			slices.ContainsFunc(in.Rewards, func(r Reward) bool { return draws(r.Per[i]) })
	}
	f.Discrete = onlyAlarms && !f.Draws && !f.FlowsMayFall && in.isDiscrete()
	return f
}

// isAlarm reports whether a crossing compares a variable that grows steadily with a constant. Its time is then
// known from when the variable was last set.
func (in *Instance) isAlarm(crossing *lang.Expr) bool {
	age, level := crossing.Args[0].Args[0], crossing.Args[0].Args[1]
	if age.Op != lang.Load {
		age, level = level, age
	}
	grows := func(f FlowRate) bool { return f.Slot == age.Slot && f.Rate.IsFiniteConstant() && f.Rate.Value > 0 }
	return age.Op == lang.Load && level.IsFiniteConstant() && (age.Slot == 0 || slices.ContainsFunc(in.Flows, grows))
}

// walk visits every part of every expression. The large ones, which members of an event share, are visited once.
func (in *Instance) walk(visit func(*lang.Expr)) {
	seen := map[*lang.Expr]bool{}
	for root := range in.Expressions {
		root.Walk(func(e *lang.Expr) bool {
			if e.Size > lang.Shared {
				if seen[e] {
					return false
				}
				seen[e] = true
			}
			visit(e)
			return true
		})
	}
}

func mayBeNegative(rate *lang.Expr) bool {
	if rate.Op == lang.If {
		return mayBeNegative(rate.Args[1]) || mayBeNegative(rate.Args[2])
	}
	return rate.Type.Kind != lang.ConditionKind && (rate.Op != lang.Constant || !(rate.Value >= 0))
}

func (in *Instance) isDiscrete() bool {
	discrete := func(all ...*lang.Expr) bool {
		return !slices.ContainsFunc(all, func(e *lang.Expr) bool {
			return e != nil && e.Has(lang.Flows)
		})
	}
	ok := true
	step := func(s *Step) {
		setsAge := s.Target != nil && s.Target.Has(lang.Flows) && s.Target.Op == lang.Load && s.Kind == Assign
		ok = ok && (setsAge || discrete(s.Target)) && discrete(s.Value, s.Last)
	}
	EachStep(in.First, step)
	for i := 0; i < len(in.Clocks) && ok; i++ {
		c := &in.Clocks[i]
		ok = discrete(c.Speed) && c.hasDiscreteTiming()
		EachStep(c.Then, step)
	}
	for _, r := range in.Rewards {
		ok = ok && discrete(r.Value) && discrete(r.Per...)
	}
	return ok
}

func (c *Clock) hasDiscreteTiming() bool {
	switch {
	case c.After == nil:
		return c.Rate == nil || c.HasClosedHazard()
	case c.After.Has(lang.Flows):
		return false
	}
	return !c.After.Has(lang.Random) || c.isDrawnWhole()
}

// isDrawnWhole reports whether a delay is one draw from a law that is never negative, and so has a hazard.
func (c *Clock) isDrawnWhole() bool { return c.Timing.Law != nil && support(c.Timing.Law).Low >= 0 }

func draws(all ...*lang.Expr) bool {
	return slices.ContainsFunc(all, func(e *lang.Expr) bool {
		return e != nil && e.Has(lang.Random) && e.Contains(lang.Draw)
	})
}
