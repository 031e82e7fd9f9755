package estimate

import (
	"math"

	"github.com/mcvalidate/mcvalidate/internal/gsmp"
	"github.com/mcvalidate/mcvalidate/internal/gsmp/stategraph"
	"github.com/mcvalidate/mcvalidate/internal/maths/numeric"
)

// This file plays histories and cycles with their true chances: on the quickest engine that can, and with
// conditional Monte Carlo (Asmussen and Glynn 2007, chapter V) where a pilot finds that it pays.

// hard is the difficulty from which splitting is tried: that of a probability of about 1%.
const hard = 100

// fairPlan completes a plan for histories, or for cycles from a regeneration state.
func (p planner) fairPlan(plan Plan, o *observation, outcomes Span, renewsIn gsmp.State) Plan {
	plan.Certain, plan.EventsEach = p.Features.Certain, o.events
	plan.periodic = p.mayBePeriodic(o)
	if plan.Certain {
		plan.Allowed = emptySpan
		plan.Reasons = append(plan.Reasons, "the system has no chance in it, so one replication gives the value")
	} else {
		plan.allow(outcomes, o)
		plan.cost = (o.events + 1) * o.difficulty(p.Probability, plan.Allowed)
	}
	onGraph := p.graphSuits(o, renewsIn)
	plan.Play = p.plainly(renewsIn, onGraph)
	switch {
	case p.plain:
		plan.Reasons = append(plan.Reasons, "the method is plain, which uses no variance reduction")
	case !plan.Certain && !plan.Binary && plan.Doubt == "":
		p.smooth(&plan, renewsIn, onGraph)
	}
	return plan.signed(o)
}

// mayBePeriodic reports whether the system reads the time, or always had a fixed delay or a crossing under way.
func (p planner) mayBePeriodic(o *observation) bool { return !o.unscheduled || p.Features.ReadsTime }

// isHard reports whether a fair plan leaves enough to gain for another to be tried.
func (p planner) isHard(plan Plan) bool {
	return !p.plain && !plan.Certain && (!plan.trusted() || plan.cost > hard*(plan.EventsEach+1))
}

// signed turns both sides of a ratio over if its divisor is negative.
func (p Plan) signed(o *observation) Plan {
	if o.length >= 0 {
		return p
	}
	play := p.Play
	p.Allowed, p.Open = Span{p.Allowed.Reward.Negated(), p.Allowed.Length.Negated()}, Sides{p.Open.Above, p.Open.Below}
	p.Play = func(stream Stream) Replication {
		replicate := play(stream)
		return func() (float64, float64) {
			reward, length := replicate()
			return -reward, -length
		}
	}
	return p
}

// withHistory gives each worker a history on the general engine.
func (p planner) withHistory(play func(*gsmp.History, Stream) Replication) Player {
	return func(stream Stream) Replication {
		h := gsmp.New(p.Instance, stream, p.tables)
		return p.counted(h, stream.Counts(), play(h, stream))
	}
}

// counted has a replication tell its stream which events happen, and how much work they are.
func (p planner) counted(h *gsmp.History, counts *gsmp.Counts, replicate Replication) Replication {
	for bit, event := range p.watchedEvents() {
		if event != nil {
			h.OnEvent(event, func() { counts.Seen |= 1 << bit })
		}
	}
	return func() (float64, float64) {
		before := h.Events
		reward, length := replicate()
		counts.Events += h.Events - before
		return reward, length
	}
}

func (p planner) newGraph(stream Stream, renewsIn gsmp.State) *stategraph.Graph {
	return stategraph.New(p.Instance, stream, p.tables, renewsIn, p.watchedEvents())
}

// graphSuits reports whether the system keeps to so few states that a state graph plays it faster.
func (p planner) graphSuits(o *observation, renewsIn gsmp.State) bool {
	// A graph's countdowns gather rounding, which must stay far below what makes two times differ.
	const mostEventsEach, trialEvents, mostLearnt = 2000, 20_000, 500
	hasSchedule := len(renewsIn) > p.ownSize()-len(p.Clocks)
	if o.events > mostEventsEach || p.Features.Certain || hasSchedule || !stategraph.Suits(p.Instance) {
		return false
	}
	stream := p.lab.NewStream()
	graph := p.newGraph(stream, renewsIn)
	stream.Start("state graph")
	learnt, counts := 0, stream.Counts() // in the second half of the trial
	for i, last := 0, int64(0); i < trialEvents && counts.Events < min(trialEvents, 10*last+trialEvents/20); i++ {
		before := graph.Learnt
		if graph.Play(); graph.Learnt > before {
			last = counts.Events
		}
		learnt += (graph.Learnt - before) * int(indicator(counts.Events > trialEvents/2))
	}
	return learnt <= mostLearnt
}

// plainly plays whole histories, or cycles from a regeneration state.
func (p planner) plainly(renewsIn gsmp.State, onGraph bool) Player {
	if onGraph {
		return func(stream Stream) Replication { return p.newGraph(stream, renewsIn).Play }
	}
	return p.withHistory(func(h *gsmp.History, _ Stream) Replication {
		if renewsIn == nil {
			return h.Play
		}
		h.RenewIn(renewsIn)
		return func() (float64, float64) {
			h.Begin(renewsIn)
			h.FinishCycle()
			return h.Earned()
		}
	})
}

// A smoothing is another way to play a replication, with the same mean. Its player is nil where it does not apply.
type smoothing struct {
	technique Technique
	play      Player
	needs     string
}

// smoothings lists them, the most promising first.
func (p planner) smoothings(renewsIn gsmp.State, onGraph bool) []smoothing {
	byGraph := func(offer func(*stategraph.Graph) Replication) Player {
		if !onGraph || offer(p.newGraph(p.lab.NewStream(), renewsIn)) == nil {
			return nil
		}
		return func(stream Stream) Replication { return offer(p.newGraph(stream, renewsIn)) }
	}
	return []smoothing{
		{MeanHoldingTimes, byGraph((*stategraph.Graph).DiscreteTime), "a small Markov chain with no at"},
		{SurvivalWeighting, byGraph((*stategraph.Graph).ImplicitCapture), "a small system that a chance can end"},
		{IntegratedHazard, p.integratingHazards(renewsIn), "an event with a rate and a fixed amount per"},
	}
}

func (p planner) integratingHazards(renewsIn gsmp.State) Player {
	if h, _ := gsmp.IntegratingRates(p.Instance, p.lab.NewStream(), p.tables); h == nil {
		return nil
	}
	return func(stream Stream) Replication {
		h, run := gsmp.IntegratingRates(p.Instance, stream, p.tables)
		if renewsIn == nil {
			return p.counted(h, stream.Counts(), func() (float64, float64) {
				h.Start()
				run()
				return h.Outcome()
			})
		}
		h.RenewIn(renewsIn)
		return p.counted(h, stream.Counts(), func() (float64, float64) {
			h.Begin(renewsIn)
			run()
			return h.Earned()
		})
	}
}

// smooth gives a plan the first smoothing that a pilot finds better than the plain way.
func (p planner) smooth(plan *Plan, renewsIn gsmp.State, onGraph bool) {
	for _, s := range p.smoothings(renewsIn, onGraph) {
		switch name := string(s.technique); {
		case s.play == nil:
			plan.Reasons = append(plan.Reasons, name+" needs "+s.needs)
		case !p.lab.Improves(plan.Play, s.play):
			plan.Reasons = append(plan.Reasons, name+" gained nothing in a pilot, or would leave no chance at all")
		default:
			plan.Technique, plan.Play = s.technique, s.play
			plan.Reasons = append(plan.Reasons, name+" reached a precision sooner in a pilot")
			return
		}
	}
}

// probabilities are the outcomes of a history whose quantity is one.
var probabilities = Span{numeric.Between(0, 1), numeric.Point(1)}

var never = math.Inf(1)
