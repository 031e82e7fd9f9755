package estimate

import (
	"math"
	"slices"

	"github.com/mcvalidate/mcvalidate/internal/gsmp"
	"github.com/mcvalidate/mcvalidate/internal/gsmp/splitting"
	"github.com/mcvalidate/mcvalidate/internal/lang"
	"github.com/mcvalidate/mcvalidate/internal/maths/numeric"
	"github.com/mcvalidate/mcvalidate/internal/system"
)

// This file estimates a quantity whose histories end: at a horizon, or only once their "until" holds.

func (p planner) observeHistories() observation {
	return p.observe("histories", pilotReplications, pilotWork, func(h pilot) Replication { return h.Play })
}

// mission plans for histories with a horizon. The description alone then bounds what any way can earn.
func (p planner) mission() Plan {
	o := p.observeHistories()
	sizes := p.Sizes(o.Sighting)
	plan := Plan{Kind: History, Ways: p.fairEvidence(&o, nil), Binary: p.isBinary()}
	plan = p.fairPlan(plan, &o, p.outcomesOfHistories(&o, sizes), nil)
	if !p.isHard(plan) {
		return plan
	}
	plan.Reasons = []string{"plain histories seldom meet what the quantity rests on, or what could change it most"}
	if !p.isPart {
		if whole := p.Parts(); whole.Instance != p.Instance {
			return plan.orBetter(p.composite(whole), "taking the system apart")
		}
	}
	return plan.orBetter(p.splitMission(&o, sizes), "splitting")
}

func (p planner) isBinary() bool { return p.Probability && p.Rewards[0].Kind == system.Final }

// outcomesOfHistories returns those that a sample may miss.
func (p planner) outcomesOfHistories(o *observation, sizes system.Sizes) Span {
	if p.Probability {
		return probabilities
	}
	outcomes := [2]numeric.Interval{numeric.Point(o.reward), numeric.Point(o.length)}
	for r, size := range sizes.Rewards {
		kind := p.Rewards[r].Kind
		step := oneStep(size, min(max(sizes.Stay, o.time/max(o.events, 1)), p.At))
		if kind == system.Final { // the typical final value is in the mean already, and lies somewhere in its range
			step = oneStep(size, 0).Plus(finalStep(size, outcomes[r]))
		}
		scale := 1.0
		if kind == system.Average {
			scale = 1 / o.time
		}
		outcomes[r] = outcomes[r].Plus(step.Scaled(scale))
		if slices.Contains(o.Seldom, true) && !math.IsInf(p.At, 1) {
			outcomes[r] = outcomes[r].Hull(size.History.Scaled(scale))
		}
	}
	return Span{outcomes[0], outcomes[1]}
}

func finalStep(size system.Size, mean numeric.Interval) numeric.Interval {
	typical := size.Level
	if size.Lump.Is(0) {
		typical = mean
	}
	step := size.Level.Minus(typical).With(0)
	if size.Seldom {
		return step
	}
	return finite(step, 0)
}

func (p planner) splitMission(o *observation, sizes system.Sizes) Plan {
	if !p.Features.Additive {
		return refused("splitting needs an outcome that adds up along a history, which an average with until does not")
	}
	if p.Probability && o.reward > 0.5 { // then its opposite is the rare one
		rest := *o
		rest.reward = 1 - o.reward
		plan := p.part(p.Complement()).splitMission(&rest, sizes)
		plan.Complement = true
		return plan
	}
	// A leg gives totals, and an average is one over the horizon.
	var scales, largest splitting.Row
	for r, size := range sizes.Rewards {
		scales[r], largest[r] = 1, size.History.Size()
		if p.Rewards[r].Kind == system.Average {
			scales[r] = 1 / p.At
		}
		if p.Probability {
			largest[r] = 1 / scales[r]
		}
	}
	target := target{kind: History, legs: []splitting.Leg{{}}, largest: largest, events: o.events, seen: o.Sighting}
	target.unitLength = len(p.Rewards) == 1
	if target.unitLength {
		scales[splitting.Length] = 1
	}
	target.join = func(rows []splitting.Row) (float64, float64) {
		return rows[0][splitting.Reward] * scales[0], rows[0][splitting.Length] * scales[1]
	}
	return p.split(target)
}

// untilEnd plans for histories with no horizon, which may be far too long to play.
func (p planner) untilEnd() Plan {
	if p.plain || p.Features.Certain || !p.Features.Additive || !p.outlasts(longHistory) {
		plan, ends := p.wholeHistories()
		if ends || p.plain || !p.Features.Additive {
			return plan
		}
		return plan.orBetter(p.acrossRegimes(), "joining its regimes")
	}
	plan := refused("a history has very many events before its until holds")
	plan.cost = never
	if !p.isPart {
		plan = plan.orBetter(p.competingRisks(), "taking the system apart")
	}
	if !plan.trusted() {
		plan = plan.orBetter(p.acrossRegimes(), "joining its regimes")
	}
	if plan.trusted() && plan.cost < playable && p.outlasts(int(plan.cost)) {
		return plan
	}
	if !p.outlasts(playable) || !p.canEnd() { // the second is a mistake, which a history will report
		whole, _ := p.wholeHistories()
		return whole.orBetter(plan, "splitting")
	}
	if plan.Play == nil {
		return p.hopeless(History, plan.Reasons)
	}
	return plan
}

// A history with so many events is long, and one with more than playable is too long for a sample of them.
const longHistory, playable = 500, 2_000_000

// outlasts reports whether most histories have more than some number of events, or than a few for each clock.
func (p planner) outlasts(events int) bool {
	const eachClock = 50
	h, majority := p.newPilot("length"), 2
	if events <= longHistory {
		majority = 5
	}
	longer, shorter := 0, 0
	for max(longer, shorter) < majority {
		h.Start()
		if h.Run(p.At, max(events, eachClock*len(p.Clocks))) == gsmp.Paused {
			longer++
		} else {
			shorter++
		}
	}
	return longer > shorter
}

// canEnd is also true where the search may have missed a narrow window of a drawn value.
func (p planner) canEnd() (ends bool) {
	testsDraw := func(w system.Way) bool { return w.Possible && w.Continuous && !w.Expr.Contains(lang.Crossing) }
	if slices.ContainsFunc(p.Ways, testsDraw) {
		return true
	}
	p.newSearch("end", nil).From(nil, func(w splitting.Witness) bool {
		ends = ends || w.Ending == gsmp.UntilHolds
		return !ends
	})
	return ends
}

// hopeless is the plan where no estimator serves. Its doubt is the last reason.
func (p planner) hopeless(kind Kind, reasons []string) Plan {
	nothing := func(Stream) Replication { return func() (float64, float64) { return 0, 0 } }
	doubt := reasons[0]
	if len(reasons) > 1 {
		doubt += ", and " + reasons[len(reasons)-1]
	}
	return Plan{Kind: kind, Play: nothing, Reasons: reasons, Doubt: doubt, Allowed: emptySpan, cost: never}
}

// wholeHistories finds the size of each seldom way by forcing a history through it, and playing that to its end.
// It reports whether all such histories ended.
func (p planner) wholeHistories() (plan Plan, allEnd bool) {
	o := p.observeHistories()
	plan = Plan{Kind: History, Binary: p.isBinary()}
	if p.Features.Certain || plan.Binary {
		plan.Ways = p.fairEvidence(&o, nil)
		return p.fairPlan(plan, &o, probabilities, nil), true
	}
	sizes := p.Sizes(o.Sighting)
	outcomes, search := p.outcomesOfHistories(&o, sizes), p.newSearch("ways", &o)
	h, limit := search.History(), p.patience(&o)
	allEnd = true
	search.From(nil, func(w splitting.Witness) bool {
		if !allEnd || !w.NewWay && h.Events > followedEvents {
			return allEnd
		}
		_ = h.Try(func() {
			search.Release()
			if allEnd = h.Run(never, limit) == gsmp.UntilHolds; allEnd {
				reward, length := h.Outcome()
				outcomes = o.withIfNoticeable(outcomes, w, reward, length, p.Probability)
			}
		})
		return allEnd
	})
	plan.Ways = p.fairEvidence(&o, search)
	plan = p.fairPlan(plan, &o, outcomes, nil)
	if !allEnd {
		const reason = "after some unlikely events a history goes on far longer than any other, or for ever"
		plan.Open = Sides{reason, reason}
		if size := sizes.Rewards; len(size) == 1 && size[0].Level.Low >= 0 && size[0].Lump.Low >= 0 {
			plan.Open.Below = ""
		}
	}
	return plan, allEnd
}

// followedEvents is the work after which only the witnesses of new ways are played on, and not those of new states.
const followedEvents = 1_000_000

// patience is how many events a witness is given to come back or to end.
func (p planner) patience(o *observation) int {
	const fewest, timesTypical = 200_000, 30
	return min(max(fewest, timesTypical*int(o.mostEvents), timesTypical*len(p.Clocks)), gsmp.MaxEvents/2)
}

func (o *observation) withIfNoticeable(outcomes Span, w splitting.Witness, reward, length float64, share bool) Span {
	if noticeable(w, reward-o.ratio()*length, o.size(share)) {
		return outcomes.with(reward, length)
	}
	return outcomes
}
