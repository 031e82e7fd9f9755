package system

import (
	"slices"

	"github.com/mcvalidate/mcvalidate/internal/lang"
)

// This file finds the variables that only keep the score: a cost that is added up, or a flag that is raised.

// readInModel marks the variables that something reads, other than a final value and the "until".
// To add to a variable is not to read it.
func (in *Instance) readInModel() map[*lang.Variable]bool {
	model := *in
	model.Until, model.Rewards = nil, slices.Clone(in.Rewards)
	for r, reward := range in.Rewards {
		if reward.Kind == Final {
			model.Rewards[r].Value = nil
		}
	}
	read, targets := map[*lang.Variable]bool{}, map[*lang.Expr]bool{}
	in.eachStep(func(s *Step) { targets[s.Target] = true })
	model.walk(func(e *lang.Expr) {
		if (e.Op == lang.Load || e.Op == lang.Element) && !targets[e] {
			read[e.Variable] = true
		}
	})
	return read
}

// onlyWritten reports whether every statement of an event that changes a variable is of some form.
func (in *Instance) onlyWritten(v *lang.Variable, form func(*Step) bool) bool {
	ok := true
	for i := range in.Clocks {
		EachStep(in.Clocks[i].Then, func(s *Step) { ok = ok && (s.Target == nil || s.Target.Variable != v || form(s)) })
	}
	return ok
}

func adds(s *Step) bool { return s.Kind == Increase || s.Kind == Decrease }

// Totals marks the variables that are only added to, and that only final values read, linearly.
func (in *Instance) Totals() map[*lang.Variable]bool {
	var terms []*lang.Expr
	for _, r := range in.Rewards {
		if r.Kind == Final {
			terms = append(terms, r.Value.Summands()...)
		}
	}
	totals := map[*lang.Variable]bool{}
	if terms == nil {
		return totals
	}
	read := in.readInModel()
	for _, v := range in.Variables {
		curved := slices.ContainsFunc(terms, func(e *lang.Expr) bool { return e.LinearIn() != v && e.ReadsVariable(v) })
		if !read[v] && !curved && !in.Until.ReadsVariable(v) && v.Type.Kind == lang.NumberKind && in.onlyWritten(v, adds) {
			totals[v] = true
		}
	}
	return totals
}

// tallies are the totals of a quantity that is over no other.
func (in *Instance) tallies() map[*lang.Variable]bool {
	if len(in.Rewards) > 1 {
		return map[*lang.Variable]bool{}
	}
	return in.Totals()
}

// Score returns the part of the final value that the tallies make up, and the rest.
func (a *Analysis) Score() (tallied, rest *lang.Expr) { return a.Rewards[0].Split(a.Tallies) }

// Split returns the part of a reward's value that some totals make up, and the rest.
func (r Reward) Split(totals map[*lang.Variable]bool) (tallied, rest *lang.Expr) {
	parts := [2][]*lang.Expr{{lang.Number(0)}, {lang.Number(0)}}
	for _, term := range r.Value.Summands() {
		if totals[term.LinearIn()] {
			parts[0] = append(parts[0], term)
		} else {
			parts[1] = append(parts[1], term)
		}
	}
	return lang.Chain(lang.Add, parts[0]), lang.Chain(lang.Add, parts[1])
}

// withOwnScores gives each event its own copy of a tally or a flag that it shares with others. The quantity then
// reads the sum of the copies, or whether any is true. So events that have nothing else in common fall apart.
func (in *Instance) withOwnScores() *Instance {
	raises := func(s *Step) bool { return s.Kind == Assign && s.Value.Is(1) }
	read, tallies, own := in.readInModel(), in.tallies(), in.copied()
	for _, v := range in.Variables {
		switch {
		case v.Array || v.Flows || read[v] || in.Rewards[0].Value.Contains(lang.Call) || in.Until.Contains(lang.Call):
		case tallies[v]:
			own.split(v, lang.Add)
		case v.Type.Kind == lang.ConditionKind && in.onlyWritten(v, raises):
			own.split(v, lang.Or)
		}
	}
	return own
}

// copied returns an instance whose lists can be changed. It is its own whole, with room for more variables.
func (in *Instance) copied() *Instance {
	own := *in
	own.Variables, own.First = slices.Clone(in.Variables), slices.Clone(in.First)
	own.Clocks, own.Rewards = slices.Clone(in.Clocks), slices.Clone(in.Rewards)
	whole := *in.Whole
	whole.Variables, own.Whole = slices.Clip(whole.Variables), &whole
	return &own
}

// newVariable adds one that is like the one of a Load and starts at 0, and returns its Load.
func (in *Instance) newVariable(like *lang.Expr) *lang.Expr {
	v := &lang.Variable{Name: like.Variable.Name, Type: like.Type, Size: 1, Slot: in.Slots}
	in.Variables, in.Whole.Variables = append(in.Variables, v), append(in.Whole.Variables, v)
	in.Slots++
	load := like.Of(v)
	in.First = append(in.First, Step{Kind: Assign, Target: load, Value: lang.Number(0)})
	return load
}

func (in *Instance) split(v *lang.Variable, join lang.Op) {
	isTarget := func(e *lang.Expr) bool { return e.Variable == v }
	start := in.First[slices.IndexFunc(in.First, func(s Step) bool { return isTarget(s.Target) })]
	first := start.Target
	copies := []*lang.Expr{first}
	for _, event := range in.Events {
		members := in.Clocks[event.FirstClock:][:event.Members]
		if !slices.ContainsFunc(members, func(c Clock) bool { return slices.ContainsFunc(targetsOf(c.Then), isTarget) }) {
			continue
		}
		load := in.newVariable(first)
		copies = append(copies, load)
		for i := range members {
			members[i].Then = retargeted(members[i].Then, v, load)
		}
	}
	if len(copies) > 1 && start.Value.Is(0) {
		copies = copies[1:]
	}
	joined := lang.Chain(join, copies)
	in.Rewards[0].Value, in.Until = in.Rewards[0].Value.Replaced(v, joined), in.Until.Replaced(v, joined)
}

func retargeted(steps []Step, v *lang.Variable, to *lang.Expr) []Step {
	steps = slices.Clone(steps)
	for i := range steps {
		s := &steps[i]
		s.Target, s.Then, s.Else = s.Target.Replaced(v, to), retargeted(s.Then, v, to), retargeted(s.Else, v, to)
	}
	return steps
}
