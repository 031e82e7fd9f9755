package system

import (
	"math"
	"slices"

	"github.com/mcvalidate/mcvalidate/internal/bail"
	"github.com/mcvalidate/mcvalidate/internal/lang"
	"github.com/mcvalidate/mcvalidate/internal/words"
)

// A quantity is one that has been checked.
type quantity struct {
	*Quantity
	rewards     []Reward
	at          float64
	until       *lang.Expr
	untilEvent  *Family
	probability bool
}

func (b binder) bindQuantity(d *Quantity) quantity {
	q := quantity{Quantity: d, at: math.Inf(1)}
	if d.At != nil {
		q.at = b.known(d.At)
	}
	if q.at < 0 || d.At != nil && d.Until == nil && math.IsInf(q.at, 1) {
		bail.If(d.At.Source().Errorf(
			"it comes to %s; it must be 0 or more, and finite unless there is an until", words.Exact(q.at)))
	}
	if d.Until != nil {
		q.untilEvent = b.eventNamed(d.Until)
	}
	if d.Until != nil && q.untilEvent == nil {
		q.until = b.piecewise(b.Truth(b.specialize(b.optional(d.Until, b.context()), nil)))
	}
	if d.LongRun() && d.Kind != Average {
		bail.If(d.Name.Errorf(
			"a total or a final value needs an end to the history; give at or until, or make it an average"))
	}
	reward := Reward{Kind: d.Kind, Value: lang.Number(0), Per: make([]*lang.Expr, len(b.whole.Clocks))}
	if d.Value != nil {
		value := b.optional(d.Value, b.context())
		q.probability = value.Type.Kind == lang.ConditionKind && d.Kind != Total && d.Per == nil && d.Over == nil
		if reward.Value = b.specialize(value, nil); d.Kind == Final {
			reward.Value = bail.Must(b.Piecewise(reward.Value, true))
		} else {
			reward.Value = b.piecewise(reward.Value)
		}
	}
	for _, per := range d.Per {
		place := find(per.Event, b.eventNames(), "an event")
		event := b.whole.Events[place]
		amount := b.optional(per.Amount, drawing(b.eventContext(b.description.Events[place])))
		for i := range event.Members {
			if reward.Per[event.FirstClock+i] != nil {
				bail.If(per.Event.Errorf("%s is given twice; give it once", event.Name.Text))
			}
			reward.Per[event.FirstClock+i] = b.specialize(amount, []*lang.Expr{lang.Number(float64(event.FirstIndex + i))})
		}
	}
	q.rewards = []Reward{reward}
	return q
}

// eventNamed returns the event that an "until" names, unless the name is also that of a value.
func (b binder) eventNamed(n *lang.Node) *Family {
	if n.Kind != lang.NameNode {
		return nil
	}
	events := b.eventNames()
	var values []string
	for _, v := range b.Variables {
		values = append(values, v.Name)
	}
	for _, d := range b.Definitions {
		values = append(values, d.Name.Text)
	}
	for _, p := range b.Parameters {
		values = append(values, p.Name)
	}
	known := slices.Concat(values, events, []string{"true", "false"})
	if i := find(n, known, "an event or a condition") - len(values); i >= 0 && i < len(events) {
		return b.whole.Events[i]
	}
	return nil
}

// bindOver adds the reward that a quantity is divided by.
func (b binder) bindOver(place int) {
	q := &b.quantities[place]
	if q.Over == nil {
		return
	}
	var names []string
	for _, other := range b.quantities {
		names = append(names, other.Name.Text)
	}
	i := find(q.Over, slices.Concat(names, b.eventNames()), "a quantity or an event")
	if i >= len(names) {
		count := Reward{Kind: Total, Value: lang.Number(0), Per: make([]*lang.Expr, len(b.whole.Clocks))}
		event := b.whole.Events[i-len(names)]
		for member := range event.Members {
			count.Per[event.FirstClock+member] = lang.Number(1)
		}
		q.rewards = append(q.rewards, count)
		return
	}
	other := b.quantities[i]
	switch {
	case other.Over != nil:
		bail.If(q.Over.Errorf("%s has an over of its own; divide by a plain mean", other.Name.Text))
	case other.at != q.at || other.untilEvent != q.untilEvent || !lang.Same(other.until, q.until):
		bail.If(q.Over.Errorf("%s ends its history in another way; both need the same at and until", other.Name.Text))
	}
	q.rewards = append(q.rewards, other.rewards[0])
}

// Probability reports whether the quantity at that place in the description is one.
func (s *System) Probability(quantity int) bool { return s.quantities[quantity].probability }

// Instance returns what the quantity at that place in the description depends on.
func (s *System) Instance(quantity int) *Instance {
	q, whole := s.quantities[quantity], s.whole
	whole.Name, whole.Rewards, whole.At, whole.Until, whole.Probability = q.Name, q.rewards, q.at, q.until, q.probability
	if event := q.untilEvent; event != nil {
		happened := &lang.Variable{Type: lang.Type{Kind: lang.ConditionKind}, Size: 1, Slot: whole.Slots}
		whole.Until = q.Until.Load(happened, 0)
		whole.Variables, whole.Slots = append(slices.Clip(whole.Variables), happened), whole.Slots+1
		whole.First = append(slices.Clip(whole.First), Step{Kind: Assign, Target: whole.Until, Value: lang.Number(0)})
		whole.Clocks = slices.Clone(whole.Clocks)
		for i := range event.Members {
			c := &whole.Clocks[event.FirstClock+i]
			c.Then = append(slices.Clip(c.Then), Step{Kind: Assign, Target: whole.Until, Value: lang.Number(1)})
		}
	}
	whole.Whole = &whole
	return whole.sliced()
}
