package system

import (
	"math"
	"slices"

	"github.com/mcvalidate/mcvalidate/internal/lang"
)

// This file reads from a description what no pilot run may ever show.

// A Stake is the least and the most that a turn of events can add. It holds 0.
type Stake struct{ Least, Most float64 }

func (s Stake) or(other Stake) Stake {
	return Stake{min(s.Least, other.Least), max(s.Most, other.Most)}
}

func (s Stake) times(x float64) Stake {
	return Stake{}.or(Stake{x * s.Least, x * s.Least}).or(Stake{x * s.Most, x * s.Most})
}

// stakeOf returns what an expression comes to if its conditions go either way. It
// sees a fine on a condition or on an excess, and leaves the size of the state to the pilots.
func stakeOf(e *lang.Expr, known map[*lang.Expr]Stake) (s Stake) {
	if s, ok := known[e]; ok {
		return s
	}
	of := func(i int) Stake { return stakeOf(e.Args[i], known) }
	switch {
	case e.Op == lang.Constant && !math.IsNaN(e.Value-e.Value):
		s = Stake{0, 1}.times(e.Value)
	case e.Type.Kind == lang.ConditionKind, e.IsCallOf("max") && !e.Has(lang.Flows|lang.Random):
		s = Stake{0, 1}
	case e.Op == lang.If:
		s = of(1).or(of(2))
	case e.Op == lang.Add || e.Op == lang.Terms:
		for i := range e.Args {
			s = s.or(of(i))
		}
	case e.Op == lang.Subtract:
		s = of(0).or(of(1).times(-1))
	case e.Op == lang.Multiply:
		s = of(0).times(of(1).Least).or(of(0).times(of(1).Most))
	case e.Op == lang.Divide && e.Args[1].Op == lang.Constant && e.Args[1].Value != 0:
		s = of(0).times(1 / e.Args[1].Value)
	case e.Op == lang.Draw && e.Args[0].Op == lang.FixedLaw:
		s = Stake{0, 1}.times(e.Args[0].Law.Mean())
	case e.IsCallOf("exp"): // as a discount is
		s = Stake{0, 1}
	}
	known[e] = s
	return s
}

// Stake returns what one event, or one stay between events, can add to a reward, however seldom it comes.
func (in *Instance) Stake(reward int, stay float64) Stake {
	r, known := in.Rewards[reward], map[*lang.Expr]Stake{}
	if r.Kind == Final {
		stay = 1
	}
	s := stakeOf(r.Value, known).times(stay)
	for i, amount := range r.Per {
		if amount != nil && in.Clocks[i].Timing.Kind != Never {
			s = s.or(stakeOf(amount, known))
		}
	}
	return s
}

// StoredTimes returns the variables that flow, and those that share a sum, a
// comparison or an assignment with one of these. They may grow without harm.
func (in *Instance) StoredTimes() map[*lang.Variable]bool {
	groups, seen := [][]*lang.Variable{}, map[*lang.Expr]bool{}
	var group func(roots ...*lang.Expr)
	group = func(roots ...*lang.Expr) {
		var together []*lang.Variable
		for _, root := range roots {
			root.Walk(func(e *lang.Expr) bool {
				switch {
				case e.Type.Kind == lang.ConditionKind && !seen[e]:
					seen[e] = true
					group(e.Args...)
				case (e.Op == lang.Load || e.Op == lang.Element) && !slices.Contains(together, e.Variable):
					together = append(together, e.Variable)
				}
				return e.Type.Kind != lang.ConditionKind && e.Op != lang.Element
			})
		}
		if len(together) > 1 {
			groups = append(groups, together)
		}
	}
	for e := range in.Expressions {
		group(e)
	}
	for i := range in.Clocks {
		EachStep(in.Clocks[i].Then, func(s *Step) {
			if s.Target != nil {
				group(s.Target, s.Value)
			}
		})
	}
	times := map[*lang.Variable]bool{}
	for _, v := range in.Variables {
		if v.Flows {
			times[v] = true
		}
	}
	for count := -1; count != len(times); {
		count = len(times)
		for _, together := range groups {
			if slices.ContainsFunc(together, func(v *lang.Variable) bool { return times[v] }) {
				for _, v := range together {
					times[v] = true
				}
			}
		}
	}
	return times
}
