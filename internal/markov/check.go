package markov

import (
	"github.com/mcvalidate/mcvalidate/internal/lang"
	"github.com/mcvalidate/mcvalidate/internal/system"
)

// Check returns nil if a quantity has an exact value, the limit on states aside, and otherwise what stands in
// the way. It reads the description alone, and builds nothing.
func Check(in *system.Instance) error {
	for _, r := range in.Rewards {
		if r.Kind == system.Average && in.Until != nil {
			return in.Name.Errorf("an average with until divides by a random length, so it has no exact value; " +
				"a total, over the total of 1, has one")
		}
	}
	for i := range in.Clocks {
		c := &in.Clocks[i]
		if c.After != nil && c.Timing.Kind != system.Never {
			return c.Event.Name.Errorf("the delay of %s is not exponential, or its law reads the state, "+
				"so the system is no Markov chain; that needs a rate, or an exponential after of parameters alone", c)
		}
	}
	// A variable that flows is in the instance only if something reads it, which is the place to name.
	targets := assignedIn(in)
	var obstacle *lang.Expr
	for e := range in.Expressions {
		e.Walk(func(part *lang.Expr) bool {
			if obstacle == nil && (part.Op == lang.Draw || flows(part) && !targets[part]) {
				obstacle = part
			}
			return obstacle == nil
		})
	}
	switch {
	case obstacle == nil:
		return nil
	case obstacle.Op == lang.Draw:
		return obstacle.Errorf("it draws from a law, so the system is no Markov chain; that allows only chance(p)")
	}
	return obstacle.Errorf("it reads %s, which flows, so the system is no Markov chain", obstacle.Variable.Name)
}

func flows(e *lang.Expr) bool { return (e.Op == lang.Load || e.Op == lang.Element) && e.Variable.Flows }

func assignedIn(in *system.Instance) map[*lang.Expr]bool {
	targets := map[*lang.Expr]bool{}
	note := func(s *system.Step) { targets[s.Target] = true }
	system.EachStep(in.First, note)
	for i := range in.Clocks {
		system.EachStep(in.Clocks[i].Then, note)
	}
	return targets
}
