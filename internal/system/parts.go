package system

import (
	"fmt"
	"math"
	"slices"
	"strings"

	"github.com/mcvalidate/mcvalidate/internal/lang"
)

// This file takes a quantity apart, where it joins parts of a system that do not affect each other. Each way to
// fail then has an estimator of its own, however much rarer it is than the others.

// A Join says how a quantity follows from those of independent parts.
type Join int

// The joins.
const (
	Alone    Join = iota // it is that of one instance
	Sum                  // of the operands
	Product              // of the operands: for conditions, the chance that all hold
	Opposite             // 1 less its one operand
	Vote                 // the chance that the number of its conditions which hold is one that it accepts
)

// A Part is a quantity, as an instance or as a join of other parts.
type Part struct {
	Join     Join
	Instance *Instance
	Operands []Part
	Accepts  []bool // by that number
}

// Instances lists those of a part, from left to right.
func (p Part) Instances() (all []*Instance) {
	if p.Join == Alone {
		return []*Instance{p.Instance}
	}
	for _, operand := range p.Operands {
		all = append(all, operand.Instances()...)
	}
	return all
}

// Multiplies reports whether the part holds a product.
func (p Part) Multiplies() bool {
	return p.Join == Product || p.Join == Vote || slices.ContainsFunc(p.Operands, Part.Multiplies)
}

func opposite(p Part) Part {
	if p.Join == Opposite {
		return p.Operands[0]
	}
	return Part{Join: Opposite, Operands: []Part{p}}
}

// mostOperands bounds the work, since the system is sliced once for each.
const mostOperands = 64

// Parts returns the quantity in terms of as many independent parts as its description shows.
func (a *Analysis) Parts() Part {
	in, reward := a.Instance, a.Rewards[0]
	switch earnsPer := slices.ContainsFunc(reward.Per, func(e *lang.Expr) bool { return e != nil }); {
	case len(in.Rewards) > 1 || math.IsInf(in.At, 1) && in.Until != nil:
	case reward.Kind == Final && !earnsPer:
		return a.finalParts()
	case in.LongRun() && !earnsPer:
		if whole := in.final(reward.Value); len(whole.Instances()) > 1 {
			return whole
		}
		if own := in.withMembersApart(); in.Probability && own != in {
			if whole := own.final(own.Rewards[0].Value); len(whole.Instances()) > 1 {
				return whole
			}
		}
	case in.Until == nil:
		if whole := in.withOwnScores().terms(); whole.Join != Alone {
			return whole
		}
	}
	return Part{Instance: in}
}

// finalParts looks for the chance that a condition ever holds, which is the commonest question about a mission.
func (a *Analysis) finalParts() Part {
	in, value := a.Instance, a.Rewards[0].Value
	if value.Type.Kind == lang.ConditionKind {
		for _, failure := range []*lang.Expr{value, lang.Not(value)} {
			if in.Until == nil && !in.keeps(failure, a.Sure, -1) || in.Until != nil && !a.equivalent(in.Until, failure) {
				continue
			}
			if failure != value {
				return opposite(a.hitting(failure))
			}
			return a.hitting(failure)
		}
	}
	if in.Until != nil {
		return Part{Instance: in}
	}
	own := in.withOwnScores()
	return own.final(own.Rewards[0].Value)
}

func (a *Analysis) equivalent(x, y *lang.Expr) bool {
	r, same := a.Sure.ranger(), true
	r.Branch(x, func() { same = same && r.Of(y).Is(1) }, func() { same = same && r.Of(y).Is(0) })
	return same || lang.Same(x, y)
}

// hitting returns the chance that a condition holds at some time up to the horizon.
func (a *Analysis) hitting(condition *lang.Expr) Part {
	in := a.endingAt(condition, condition)
	return in.ever(in.Until, in.sureRanges())
}

// endingAt returns the instance for a value and an "until", with as little as it can shared between events.
func (a *Analysis) endingAt(value, condition *lang.Expr) *Instance {
	in := a.copied()
	in.Rewards[0].Value, in.Until = value, condition
	if a.keeps(condition, a.Sure, -1) { // then what happens after it does not matter, nor a "when" that stops that
		r := a.Sure.ranger()
		r.Assume(condition, false)
		for i := range in.Clocks {
			in.dropGuards(&in.Clocks[i], func(e *lang.Expr) bool { return r.Of(e).Is(1) })
		}
	}
	return in.withOwnScores()
}

// dropGuards takes some of its conditions out of a "when". An immediate event may need one to stop itself, by
// raising a flag. It then gets a flag of its own for that.
func (in *Instance) dropGuards(c *Clock, isIdle func(*lang.Expr) bool) {
	var kept []*lang.Expr
	for _, e := range c.When.Operands(lang.And) {
		stops := func(s Step) bool { return s.Kind == Assign && s.Value.Is(1) && lang.Same(s.Target, e.Args[0]) }
		switch {
		case !isIdle(e) || c.Immediate() && (!e.IsNot() || !slices.ContainsFunc(c.Then, stops)):
			kept = append(kept, e)
		case c.Immediate():
			done := in.newVariable(e.Args[0])
			c.Then = append(slices.Clip(c.Then), Step{Kind: Assign, Target: done, Value: lang.Number(1)})
			kept = append(kept, lang.Not(done.Of(done.Variable))) // a target is no reading, so they are two
		}
	}
	c.When = lang.Number(1)
	if len(kept) > 0 {
		c.When = lang.Chain(lang.And, kept)
	}
}

// Risks takes apart the time until the first of some independent conditions holds. It returns the times until
// the first of those that isLong picks, and until the first of the rest. Both are nil unless it finds both kinds.
func (a *Analysis) Risks(isLong func(*Instance) bool) (long, short *Instance) {
	reward := a.Rewards[0]
	if len(a.Rewards) > 1 || reward.Kind != Total || !reward.Value.Is(1) ||
		slices.ContainsFunc(reward.Per, func(e *lang.Expr) bool { return e != nil }) {
		return nil, nil
	}
	in := a.endingAt(reward.Value, a.Until)
	kinds := map[bool][]*lang.Expr{}
	for _, risk := range in.independent(lang.Or, in.Until) {
		kind := isLong(in.asking(reward.Value, nil, risk))
		kinds[kind] = append(kinds[kind], risk)
	}
	if len(kinds) < 2 {
		return nil, nil
	}
	until := func(kind bool) *Instance { return in.asking(reward.Value, nil, lang.Chain(lang.Or, kinds[kind])) }
	return until(true), until(false)
}

// EndingBy returns the instance with a horizon.
func (in *Instance) EndingBy(horizon float64) *Instance {
	other := *in
	other.At = horizon
	return &other
}

// Subject says what a part's quantity is.
func (in *Instance) Subject() string {
	var terms []string
	reward := in.Rewards[0]
	if !reward.Value.Is(0) {
		terms = append(terms, reward.Value.String())
	}
	for _, event := range in.Events {
		if event.Members > 0 && reward.Per[event.FirstClock] != nil {
			terms = append(terms, fmt.Sprint(reward.Per[event.FirstClock], " per ", event.Name.Text))
		}
	}
	if in.Until != nil && reward.Kind == Total {
		return "the time until " + in.Until.String()
	}
	return strings.Join(terms, ", plus ")
}

func (in *Instance) ever(condition *lang.Expr, sure Ranges) Part {
	each := func(e *lang.Expr) Part { return in.ever(e, sure) }
	if groups := in.independent(lang.Or, condition); len(groups) > 1 {
		return anyOf(groups, each)
	}
	// Conditions that have each held also hold together, if none is ever undone.
	isUndone := func(e *lang.Expr) bool { return !in.keeps(e, sure, -1) }
	if groups := in.independent(lang.And, condition); len(groups) > 1 && !slices.ContainsFunc(groups, isUndone) {
		return joined(Product, groups, each)
	}
	return Part{Instance: in.asking(condition, nil, condition)}
}

// final returns the mean of an expression at one time: at the horizon, or in the long run.
func (in *Instance) final(value *lang.Expr) Part {
	if value.IsNot() {
		return opposite(in.final(value.Args[0]))
	}
	if test, amount, ok := value.AmountIf(); ok {
		return joined(Product, []*lang.Expr{amount, test}, in.final)
	}
	if groups := in.independent(lang.Or, value); len(groups) > 1 {
		return anyOf(groups, in.final)
	}
	for _, op := range []lang.Op{lang.And, lang.Multiply} {
		if groups := in.independent(op, value); len(groups) > 1 {
			return joined(Product, groups, in.final)
		}
	}
	if groups := in.independent(lang.Add, value); len(groups) > 1 {
		return joined(Sum, groups, in.final)
	}
	if votes, accepts := value.Vote(); votes != nil && len(in.independent(lang.Add, votes)) == len(accepts)-1 {
		p := joined(Vote, votes.Operands(lang.Add), in.final)
		p.Accepts = accepts
		return p
	}
	return Part{Instance: in.asking(value, nil, nil)}
}

func joined(join Join, groups []*lang.Expr, each func(*lang.Expr) Part) Part {
	p := Part{Join: join}
	for _, e := range groups {
		p.Operands = append(p.Operands, each(e))
	}
	return p
}

func anyOf(groups []*lang.Expr, each func(*lang.Expr) Part) Part {
	return opposite(joined(Product, groups, func(e *lang.Expr) Part { return opposite(each(e)) }))
}

// independent sorts the operands of a chain into groups that have no event and no variable in common.
func (in *Instance) independent(op lang.Op, e *lang.Expr) (groups []*lang.Expr) {
	operands := e.Operands(op)
	if op == lang.Add {
		operands = e.Summands()
	}
	isNumber := func(e *lang.Expr) bool { return e.Type.Kind != lang.ConditionKind }
	if len(operands) == 1 || len(operands) > mostOperands ||
		(op == lang.And || op == lang.Or) && slices.ContainsFunc(operands, isNumber) {
		return nil
	}
	var instances []*Instance
	for _, operand := range operands {
		instances = append(instances, in.asking(operand, nil, nil))
	}
	for _, members := range overlapping(instances) {
		groups = append(groups, lang.Chain(op, picked(operands, members)))
	}
	return groups
}

// terms returns a total or an average as the sum over independent parts of what each earns.
func (in *Instance) terms() Part {
	values := in.Rewards[0].Value.Summands()
	events := make([]*Family, len(values))
	for _, event := range in.Events {
		amounts := in.Rewards[0].Per[event.FirstClock:][:event.Members]
		if slices.ContainsFunc(amounts, func(e *lang.Expr) bool { return e != nil }) {
			values, events = append(values, lang.Number(0)), append(events, event)
		}
	}
	if len(values) > mostOperands || in.Probability {
		return Part{Instance: in}
	}
	var instances []*Instance
	for i := range values {
		instances = append(instances, in.asking(values[i], events[i:i+1], nil))
	}
	sum := Part{Join: Sum}
	for _, members := range overlapping(instances) {
		if i := members[0]; len(members) > 1 || events[i] != nil || !values[i].Is(0) {
			value := lang.Chain(lang.Add, picked(values, members))
			sum.Operands = append(sum.Operands, Part{Instance: in.asking(value, picked(events, members), nil)})
		}
	}
	if len(sum.Operands) < 2 {
		return Part{Instance: in}
	}
	return sum
}

func picked[T any](all []T, places []int) (some []T) {
	for _, i := range places {
		some = append(some, all[i])
	}
	return some
}

// asking returns the slice for another value, with the amounts of only some events.
func (in *Instance) asking(value *lang.Expr, earning []*Family, until *lang.Expr) *Instance {
	other := *in
	reward := Reward{Kind: in.Rewards[0].Kind, Value: value, Per: make([]*lang.Expr, len(in.Clocks))}
	for i, amount := range in.Rewards[0].Per {
		if slices.Contains(earning, in.Clocks[i].Event) {
			reward.Per[i] = amount
		}
	}
	other.Rewards, other.Until = []Reward{reward}, until
	other.Probability = value.Type.Kind == lang.ConditionKind && reward.Kind != Total && earning == nil
	return other.sliced()
}

// Complement returns the instance for 1 less a probability.
func (in *Instance) Complement() *Instance {
	return in.asking(lang.Not(in.Rewards[0].Value), nil, in.Until)
}

// overlapping sorts instances into groups, so that no two groups share an event or a variable but the time.
func overlapping(instances []*Instance) (groups [][]int) {
	shares := func(a, b *Instance) bool {
		return slices.ContainsFunc(a.Variables, func(v *lang.Variable) bool {
			return v.Slot > 0 && slices.Contains(b.Variables, v)
		}) || slices.ContainsFunc(a.Events, func(e *Family) bool {
			return slices.ContainsFunc(b.Events, func(f *Family) bool { return e.Name == f.Name })
		})
	}
	for i, in := range instances {
		var merged []int
		groups = slices.DeleteFunc(groups, func(group []int) bool {
			touches := slices.ContainsFunc(group, func(j int) bool { return shares(in, instances[j]) })
			if touches {
				merged = append(merged, group...)
			}
			return touches
		})
		groups = append(groups, append(merged, i))
	}
	return groups
}
