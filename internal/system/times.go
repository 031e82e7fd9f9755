package system

import (
	"slices"

	"github.com/mcvalidate/mcvalidate/internal/lang"
)

// StoredTimes returns the variables that flow, and those that share a sum, a
// comparison or an assignment with one of these. They may grow without harm.
func (in *Instance) StoredTimes() map[*lang.Variable]bool {
	groups := in.variablesThatMeet()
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

// variablesThatMeet returns the groups of variables that share a sum, a comparison or an assignment.
func (in *Instance) variablesThatMeet() [][]*lang.Variable {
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
	return groups
}
