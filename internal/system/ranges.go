package system

import (
	"maps"
	"math"

	"github.com/mcvalidate/mcvalidate/internal/lang"
	"github.com/mcvalidate/mcvalidate/internal/maths/laws"
	"github.com/mcvalidate/mcvalidate/internal/maths/numeric"
	"github.com/mcvalidate/mcvalidate/model"
)

// This file finds the range of each variable over all histories, by abstract interpretation with intervals
// (Cousot and Cousot 1977). It leaves the order and the times of events aside, so its ranges may be too wide,
// and are never too narrow.

// Ranges hold the values of each variable, over all its members.
type Ranges map[*lang.Variable]numeric.Interval

// Of returns a variable's range, which is empty if it has none yet.
func (r Ranges) Of(v *lang.Variable) numeric.Interval {
	if values, ok := r[v]; ok {
		return values
	}
	return numeric.Empty
}

// Add widens a variable's range.
func (r Ranges) Add(v *lang.Variable, values numeric.Interval) { r[v] = r.Of(v).Hull(values) }

func (r Ranges) ranger() *lang.Ranger { return &lang.Ranger{Variable: r.Of, Draw: support} }

func support(law model.Law) numeric.Interval {
	low, high := laws.Support(law)
	if low == high {
		return numeric.Point(low)
	}
	return numeric.Between(low, high)
}

// An interpreter carries out events over intervals.
type interpreter struct {
	*lang.Ranger
	in *Instance
	// assigned, if set, is told of each value that a statement may store.
	assigned func(s *Step, values numeric.Interval)
}

// fire runs body after the statements of a clock, unless that cannot happen.
func (p interpreter) fire(clock int, body func()) {
	c := &p.in.Clocks[clock]
	p.Branch(c.When, func() {
		if !p.mayRing(c) {
			return
		}
		for _, r := range p.in.Rewards {
			if amount := r.Per[clock]; amount != nil {
				p.Of(amount)
			}
		}
		p.run(c.Then)
		body()
	}, func() {})
}

// mayRing assumes what holds when a running clock comes due, and reports whether that can be.
func (p interpreter) mayRing(c *Clock) bool {
	if c.Rate != nil { // a rate never ties with the event that ends the history
		return p.Of(c.Rate).High > 0 && p.Confine(c.Rate, numeric.Positive) &&
			(p.in.Until == nil || p.Assume(p.in.Until, false))
	}
	if c.After == nil {
		return true
	}
	// The delay was computed in an earlier state, in which the "when" held too but not the facts since.
	delay, fastest := p.Of(c.After), 1.0
	if c.Speed != nil {
		fastest = p.Of(c.Speed).High
	}
	return delay.Low < math.Inf(1) && !(delay.Low > fastest*p.in.latest())
}

// latest is a time just after the horizon, since a comparison there has the value that it has just afterwards.
func (in *Instance) latest() float64 { return in.At*(1+1e-9) + math.SmallestNonzeroFloat64 }

func (p interpreter) run(steps []Step) {
	for i := range steps {
		switch s := &steps[i]; s.Kind {
		case Restart:
		case Branch:
			p.branch(s)
		case Loop:
			index, count := p.Turns(s.Value, s.Last)
			p.forget(s.Then) // an earlier turn may have changed them
			if count.High > 0 {
				p.Scope(func() { p.Bind(s.Slot, index, func() { p.run(s.Then) }) })
			}
		default:
			values := p.stored(s)
			if p.assigned != nil {
				p.assigned(s, values)
			}
			p.Set(s.Target, values)
		}
	}
}

func (p interpreter) stored(s *Step) numeric.Interval {
	values, old := p.Of(s.Value), p.Of(s.Target)
	switch s.Kind {
	case Increase:
		return old.Plus(values)
	case Decrease:
		return old.Minus(values)
	case Scale:
		return old.Times(values)
	}
	return values
}

func targetsOf(all ...[]Step) (targets []*lang.Expr) {
	for _, steps := range all {
		EachStep(steps, func(s *Step) {
			if s.Target != nil {
				targets = append(targets, s.Target)
			}
		})
	}
	return targets
}

func (p interpreter) forget(steps []Step) {
	for _, target := range targetsOf(steps) {
		p.Set(target, p.Variable(target.Variable))
	}
}

// branch leaves each target of either arm with the hull of what the two make of it.
func (p interpreter) branch(s *Step) {
	targets := targetsOf(s.Then, s.Else)
	after := make([]numeric.Interval, len(targets))
	for i := range after {
		after[i] = numeric.Empty
	}
	arm := func(steps []Step) func() {
		return func() {
			p.run(steps)
			for i, target := range targets {
				if target.Op == lang.Load {
					after[i] = after[i].Hull(p.Slot(target.Variable, target.Slot))
				}
			}
		}
	}
	p.Branch(s.Value, arm(s.Then), arm(s.Else))
	for i, target := range targets {
		if target.Op == lang.Load {
			p.Set(target, after[i])
		}
	}
	for _, target := range targets {
		if target.Op != lang.Load {
			p.Set(target, numeric.Empty) // which stands for any value of any member
		}
	}
}

// runAll gives the first values and carries out every event, each from any state in the ranges.
func (p interpreter) runAll(fired func(clock int)) {
	for i := range p.in.First {
		p.Scope(func() { p.run(p.in.First[i : i+1]) })
	}
	for clock := range p.in.Clocks {
		p.fire(clock, func() { fired(clock) })
	}
}

// withFlows returns the ranges of assigned values, widened by all that can flow before the horizon.
func (in *Instance) withFlows(assigned Ranges) Ranges {
	ranges, rates, r := maps.Clone(assigned), Ranges{}, assigned.ranger()
	for _, f := range in.Flows {
		rates.Add(in.Variable(f.Slot), r.Of(f.Rate))
	}
	time := numeric.Between(0, in.latest())
	ranges[in.Variable(0)] = time
	for v, rate := range rates {
		ranges.Add(v, assigned.Of(v).Plus(rate.With(0).Times(time)))
	}
	return ranges
}

// sureRanges returns ranges that no history leaves.
func (in *Instance) sureRanges() Ranges {
	// An end that keeps moving becomes infinite. The finite values that are stored even then are the likely true
	// ends, as 4 is for "when: n < 4", so the search starts again from them. Each start can mend one more variable.
	const starts = 3
	var assigned, finite, earlier Ranges
	for range starts {
		assigned, finite = in.closure(finite)
		if maps.Equal(finite, assigned) || maps.Equal(assigned, earlier) {
			break
		}
		earlier = assigned
	}
	return in.withFlows(assigned)
}

// closure widens some ranges of assigned values until no event leads out of them. It also returns the finite
// ends of what is then stored.
func (in *Instance) closure(start Ranges) (assigned, finite Ranges) {
	const mostMoves = 4
	assigned = Ranges{}
	maps.Copy(assigned, start)
	for moves, moved := map[*lang.Variable]int{}, true; moved; {
		next := maps.Clone(assigned)
		finite, moved = Ranges{}, false
		interpreter{in.withFlows(assigned).ranger(), in, func(s *Step, values numeric.Interval) {
			next.Add(s.Target.Variable, values)
			finite.Add(s.Target.Variable, finiteEnds(values))
		}}.runAll(func(int) {})
		for v, values := range next {
			if before := assigned.Of(v); values != before {
				moves[v], moved = moves[v]+1, true
				if moves[v] > mostMoves {
					next[v] = widened(before, values)
				}
			}
		}
		assigned = next
	}
	return assigned, finite
}

func finiteEnds(values numeric.Interval) numeric.Interval {
	ends := numeric.Empty
	for _, x := range [2]float64{values.Low, values.High} {
		if !math.IsInf(x, 0) {
			ends = ends.With(x)
		}
	}
	ends.Whole = values.Whole
	return ends
}

// widened moves each end that has moved on to 0, or else to infinity.
func widened(before, now numeric.Interval) numeric.Interval {
	if now.Low < before.Low {
		now.Low = -beyond(-now.Low)
	}
	if now.High > before.High {
		now.High = beyond(now.High)
	}
	return now
}

func beyond(high float64) float64 {
	if high <= 0 {
		return 0
	}
	return math.Inf(1)
}

// keeps reports whether a condition, once it holds, goes on holding whatever happens but the spared clock.
func (in *Instance) keeps(condition *lang.Expr, sure Ranges, spared int) bool {
	if condition.Contains(lang.Crossing) {
		return false
	}
	unending := *in
	unending.Until = nil
	p, kept := interpreter{Ranger: sure.ranger(), in: &unending}, true
	for _, alternative := range condition.Operands(lang.Or) {
		reads := map[*lang.Variable]bool{}
		alternative.Reads(func(v *lang.Variable) bool { reads[v] = true; return false })
		for clock := range in.Clocks {
			if clock == spared || !writes(in.Clocks[clock].Then, reads) {
				continue
			}
			p.Branch(alternative, func() {
				p.fire(clock, func() { kept = kept && !p.Of(condition).Holds(0) })
			}, func() {})
		}
	}
	return kept
}

func writes(steps []Step, variables map[*lang.Variable]bool) (found bool) {
	EachStep(steps, func(s *Step) { found = found || s.Target != nil && variables[s.Target.Variable] })
	return found
}
